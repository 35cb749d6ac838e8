# The program with one more model and one more command: a file and a line in the catalog for each.
# The linker takes this catalog in place of the library's.
set(original ${PROJECT_SOURCE_DIR}/pipeline/commands/catalog.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${original})
file(READ ${original} catalog)
string(REPLACE "/* end of commands */" "X(kHubs)" catalog "${catalog}")
string(REPLACE "/* end of models */" "X(kIslands)" catalog "${catalog}")
file(GENERATE OUTPUT catalog.cpp CONTENT "${catalog}")

add_executable(lfrgen-extended ${PROJECT_SOURCE_DIR}/cli/main.cpp
  ${CMAKE_CURRENT_BINARY_DIR}/catalog.cpp hubs_command.cpp islands_model.cpp)
target_link_libraries(lfrgen-extended PRIVATE lfrgen_commands)
lfrgen_cold_code(lfrgen-extended)
