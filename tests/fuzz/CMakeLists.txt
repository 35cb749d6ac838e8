add_executable(lfrgen-fuzzer parser_fuzzer.cpp)
target_link_libraries(lfrgen-fuzzer PRIVATE lfrgen_pipeline)
target_link_options(lfrgen-fuzzer PRIVATE -fsanitize=fuzzer)
