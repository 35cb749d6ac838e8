lfrgen_library(analysis
  SOURCES autocorrelation.cpp statistics.cpp triangles.cpp
  PUBLIC lfrgen_graph)
