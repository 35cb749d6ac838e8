find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

# Our warnings are too strict for nanobind's own sources.
set(CMAKE_COMPILE_WARNING_AS_ERROR OFF)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS bindings.cpp)
target_link_libraries(_core PRIVATE lfrgen_api)

install(TARGETS _core LIBRARY DESTINATION lfrgen)
install(TARGETS lfrgen_cli RUNTIME DESTINATION ${SKBUILD_SCRIPTS_DIR})
