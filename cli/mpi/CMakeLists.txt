# Nothing else links to MPI, and only a call for these targets builds them.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI 3.0 REQUIRED COMPONENTS CXX GLOBAL)

add_library(lfrgen_mpi_team OBJECT mpi_team.cpp)
target_link_libraries(lfrgen_mpi_team PUBLIC lfrgen_core MPI::MPI_CXX)

add_executable(lfrgen_mpi main.cpp)
target_link_libraries(lfrgen_mpi PRIVATE lfrgen_commands lfrgen_mpi_team)
set_target_properties(lfrgen_mpi PROPERTIES OUTPUT_NAME lfrgen-mpi POSITION_INDEPENDENT_CODE OFF)
