# The sum of the distances from some sources, by cppRouting's contraction and PHAST.
# Arguments: an edge list "tail head weight", whether it is directed, the threads, the sources.
arguments <- commandArgs(trailingOnly = TRUE)
suppressMessages(library(cppRouting))
RcppParallel::setThreadOptions(numThreads = as.integer(arguments[3]))
edges <- read.table(arguments[1], colClasses = c("character", "character", "numeric"))
graph <- makegraph(edges, directed = as.logical(arguments[2]))
sources <- arguments[-(1:3)]

contracting <- system.time(hierarchy <- cpp_contract(graph, silent = TRUE))[["elapsed"]]
sweeping <- system.time(
  found <- get_distance_matrix(hierarchy, sources, graph$dict$ref, algorithm = "phast")
)[["elapsed"]]
cat(sprintf("%.0f %f %f\n", sum(found, na.rm = TRUE), contracting, sweeping))
