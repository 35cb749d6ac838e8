include(CMakePackageConfigHelpers)

# The public library. Everything but the functions of its headers is hidden inside it. The target
# has a name of its own, since to Ninja "lfrgen" is the program's file.
add_library(lfrgen_shared SHARED $<TARGET_OBJECTS:lfrgen_api>)
add_library(lfrgen::lfrgen ALIAS lfrgen_shared)
target_link_libraries(lfrgen_shared PRIVATE lfrgen_pipeline)
target_compile_features(lfrgen_shared PUBLIC cxx_std_20)
target_include_directories(lfrgen_shared INTERFACE
  $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(lfrgen_shared PROPERTIES OUTPUT_NAME lfrgen EXPORT_NAME lfrgen
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
foreach(header lfrgen.hpp samples.hpp stream.hpp graph/error.hpp)
  configure_file(pipeline/api/${header} include/lfrgen/${header} COPYONLY)
endforeach()
foreach(header core/support/api_types.hpp core/support/error.hpp)
  configure_file(${header} include/lfrgen/${header} COPYONLY)
endforeach()

add_custom_command(OUTPUT lfrgen.1 lfrgen.bash
  COMMAND lfrgen_cli --manual > lfrgen.1
  COMMAND lfrgen_cli --completion > lfrgen.bash
  DEPENDS lfrgen_cli)
add_custom_target(manual ALL DEPENDS lfrgen.1 lfrgen.bash)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/lfrgen)
write_basic_package_version_file(lfrgenConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS lfrgen_cli)
install(TARGETS lfrgen_shared EXPORT lfrgen)
install(EXPORT lfrgen NAMESPACE lfrgen:: FILE lfrgenConfig.cmake DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/lfrgenConfigVersion.cmake DESTINATION ${package_dir})
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/lfrgen TYPE INCLUDE)
install(FILES ${PROJECT_BINARY_DIR}/lfrgen.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/lfrgen.bash
  DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME lfrgen)
install(DIRECTORY configs DESTINATION ${CMAKE_INSTALL_DATADIR}/lfrgen)
install(DIRECTORY docs examples TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_CONTACT "The lfrgen authors")
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "The lfrgen program, its C++ library and its CMake package.")
  include(CPack)
endif()
