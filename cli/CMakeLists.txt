add_library(lfrgen_commands OBJECT commands.cpp console.cpp help.cpp)
target_link_libraries(lfrgen_commands PUBLIC lfrgen_pipeline)
lfrgen_cold_with_precompiled(lfrgen_commands)

add_executable(lfrgen_cli main.cpp)
target_link_libraries(lfrgen_cli PRIVATE lfrgen_commands)
set_target_properties(lfrgen_cli PROPERTIES OUTPUT_NAME lfrgen POSITION_INDEPENDENT_CODE OFF)

if(LFRGEN_MPI)
  add_subdirectory(mpi EXCLUDE_FROM_ALL)
endif()
