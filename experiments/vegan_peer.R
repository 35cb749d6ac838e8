# vegan_peer.R MATRIX SAMPLES THREADS: times oecosimu with the C-score and NODF, and prints CSV.
suppressMessages(library(vegan))
words <- commandArgs(trailingOnly = TRUE)
matrix <- as.matrix(read.table(words[1]))
both <- function(x) c(nestedchecker(x)$C.score, nestednodf(x)$statistic[["NODF"]])
# Five trades for each row or column, whichever are fewer, are the custom between two samples.
thin <- 5 * min(dim(matrix))
seconds <- system.time(
  oecosimu(matrix, both, "curveball", nsimul = as.integer(words[2]), thin = thin, burnin = thin,
           parallel = as.integer(words[3]))
)[["elapsed"]]
cat(sprintf("edges,seconds\n%d,%f\n", sum(matrix), seconds))
