lfrgen_room(abcd PUBLIC lfrgen_model)
target_include_directories(lfrgen_abcd SYSTEM PRIVATE ${NANOFLANN_INCLUDE_DIR})
