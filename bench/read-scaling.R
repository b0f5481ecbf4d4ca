# How read_panel()'s time and memory grow with the regions and the days of a long CSV file.
# Run with: Rscript bench/read-scaling.R

#' CPU seconds and peak megabytes of R's heap, in a fresh process
#' @param file String: the file to read.
read_cost <- function(file) {
  callr::r(function(file) {
    loadNamespace("epispread")
    before <- sum(gc(reset = TRUE)[, 2L])
    seconds <- function() sum(system.time(epispread::read_panel(file))[1:2])
    first <- seconds()
    usage <- gc()
    c(seconds = min(first, seconds(), seconds()), megabytes = sum(usage[, ncol(usage)]) - before)
  }, list(file))
}

#' The cost of reading a file of simulated counts, in order of date as publishers write them
#' @param regions,days Whole numbers.
simulated_cost <- function(regions, days) {
  file <- tempfile(fileext = ".csv")
  on.exit(unlink(file))
  n <- regions * days
  data.table::fwrite(data.frame(
    date = rep(as.Date("2020-01-01") + seq_len(days), each = regions),
    region = sprintf("R%04d", seq_len(regions)), cases = stats::rpois(n, 300),
    deaths = stats::rpois(n, 5), population = 1e5 + seq_len(regions),
    mobility = round(stats::rnorm(n), 4L)
  ), file)
  read_cost(file)
}

set.seed(1)
sizes <- data.frame(regions = c(300, 3000, 3000), days = c(1000, 100, 1000))
costs <- t(mapply(simulated_cost, sizes$regions, sizes$days))
growth <- t(costs[3L, ] / t(costs))
colnames(growth) <- c("time_growth", "memory_growth")
cat("Growth is the cost of the last row over that of each row; the target is at most 13.\n")
print(cbind(sizes, costs, growth), digits = 3L, row.names = FALSE)
