study_of <- function(panel, ...) report_study(panel, list(...), NULL)

# Daily counts that change by a factor each week, in regions of the given last levels.
growing_panel <- function(weekly, levels = rep(1000, length(weekly)), days = 84) {
  mean <- exp(outer((seq_len(days) - days) / 7, log(weekly))) * rep(levels, each = days)
  counts_panel(matrix(with_seed(1, stats::rnbinom(length(mean), 200, mu = mean)), days))
}

expect_says <- function(html, ...) {
  testthat::expect_match(paste(html, collapse = " "), paste0(...), fixed = TRUE)
}

# The study of three simulated regions by "day", "week" or "month". Each is made once.
simulated_study <- local({
  studies <- list()
  function(unit) {
    studies[[unit]] <<- studies[[unit]] %||% study_of(switch(unit,
      day = simulate_panel(3, 60, seed = 1),
      week = counts_panel(seasonal_counts(0.45), period = 7),
      month = monthly_panel(seasonal_counts(1)[4 * 1:9, ])
    ))
    studies[[unit]]
  }
})

# The `html` and the `plot` of a part of the report, with its caption in place of the slow image.
without_image <- function(build, study) {
  drawn <- NULL
  keep <- function(plot, caption, themed = TRUE) {
    drawn <<- plot
    paste0(if (themed) "Figure: " else "Map: ", caption)
  }
  environment(build) <- list2env(list(html_figure = keep), parent = environment(build))
  list(html = build(study), plot = drawn)
}

# What a reader sees of some HTML: a line for each paragraph, and for each row of a table.
page_text <- function(html) {
  text <- trimws(gsub("<[^>]*>", "", gsub("</t[dh]>", " | ", html)))
  text[nzchar(text)]
}

# Compare the text of some HTML with its snapshot.
expect_page <- function(html) {
  expect_lines(strwrap(as_ascii(page_text(html)), 95, exdent = 2))
}
