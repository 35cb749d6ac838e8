find_package(Catch2 2 REQUIRED)

add_executable(lfrgen_tests
  support.cpp
  analysis/analysis_test.cpp
  core/formats_test.cpp core/storage_test.cpp
  havel_hakimi/degrees_test.cpp
  lfr/checker.cpp lfr/generate_test.cpp
  pipeline/pipeline_test.cpp
  randomization/distribution_test.cpp randomization/engines_test.cpp randomization/kernel_test.cpp)
target_link_libraries(lfrgen_tests PRIVATE lfrgen_pipeline hwy::hwy Catch2::Catch2WithMain)
target_compile_options(lfrgen_tests PRIVATE $<IF:$<CONFIG:Release>,-O1,-O0> -Wno-conversion -Wno-missing-field-initializers)

foreach(tag graph formats havel_hakimi analysis pipeline property statistical)
  add_test(NAME ${tag} COMMAND lfrgen_tests "[${tag}]")
endforeach()
add_test(NAME lfr COMMAND lfrgen_tests "[lfr]~[property]")
add_test(NAME randomization COMMAND lfrgen_tests "[randomization]~[statistical]")
