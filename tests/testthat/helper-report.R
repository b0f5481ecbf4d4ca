study_of <- function(panel, ...) report_study(panel, list(...), NULL)

# Daily counts that change by a factor each week, in regions of the given last levels.
growing_panel <- function(weekly, levels = rep(1000, length(weekly)), days = 84) {
  mean <- exp(outer((seq_len(days) - days) / 7, log(weekly))) * rep(levels, each = days)
  counts_panel(matrix(with_seed(1, stats::rnbinom(length(mean), 200, mu = mean)), days))
}

expect_says <- function(html, ...) {
  testthat::expect_match(paste(html, collapse = " "), paste0(...), fixed = TRUE)
}
