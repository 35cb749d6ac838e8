find_package(Catch2 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(lfrgen_tests support.cpp arcs.cpp teams.cpp lfr/checker.cpp lfr/random_sets.cpp lfr/room.cpp ${sources})
target_link_libraries(lfrgen_tests PRIVATE lfrgen_api TBB::tbb hwy::hwy nlohmann_json::nlohmann_json Catch2::Catch2WithMain ${STXXL_LIBRARY})
lfrgen_cold_code(lfrgen_tests)
target_compile_options(lfrgen_tests PRIVATE $<$<NOT:$<CONFIG:Release>>:-O0> -Wno-conversion -Wno-missing-field-initializers)
target_precompile_headers(lfrgen_tests PRIVATE catch.hpp <filesystem> <set> <fmt/format.h>)

add_subdirectory(extension)

if(LFRGEN_MPI)
  add_executable(lfrgen-large-exchange EXCLUDE_FROM_ALL mpi/large_exchange.cpp)
  target_link_libraries(lfrgen-large-exchange PRIVATE lfrgen_mpi_team)
endif()

foreach(tag core formats havel_hakimi analysis pipeline property statistical)
  add_test(NAME ${tag} COMMAND lfrgen_tests "[${tag}]")
endforeach()
add_test(NAME lfr COMMAND lfrgen_tests "[lfr]~[property]~[statistical]")
add_test(NAME randomization COMMAND lfrgen_tests "[randomization]~[statistical]")
# The longest start first.
set_tests_properties(statistical lfr randomization PROPERTIES COST 1000)
