find_package(benchmark REQUIRED)

add_executable(lfrgen-probe calibration_probe.cpp paper_probes.cpp probe.cpp speed_probes.cpp verify_probe.cpp)
target_link_libraries(lfrgen-probe PRIVATE lfrgen_pipeline)

add_executable(lfrgen-microbenchmarks microbenchmarks.cpp)
target_link_libraries(lfrgen-microbenchmarks PRIVATE lfrgen_randomization benchmark::benchmark)
