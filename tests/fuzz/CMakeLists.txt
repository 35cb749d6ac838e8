add_custom_target(fuzzers)
foreach(parser detection edgelist counted metis mtx binary thrill gml graphml gexf pajek dimacs matrix
    sif adjlist values communities options classic)
  add_executable(fuzz-${parser} parser_fuzzer.cpp)
  target_compile_definitions(fuzz-${parser} PRIVATE LFRGEN_FUZZED="${parser}")
  target_link_libraries(fuzz-${parser} PRIVATE lfrgen_pipeline)
  target_link_options(fuzz-${parser} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz-${parser})
endforeach()
