# One region with the given counts on consecutive days, or on `days`.
one_region <- function(cases, days = seq_along(cases), ...) {
  data <- data.frame(region = "A", date = as.Date("2020-02-29") + days, cases = cases)
  suppressMessages(epi_panel(data, ...))
}

# The thesis's sample: cleaned, without Campania.
thesis_panel <- function(file = "regions-2020-07-17.csv") {
  panel <- quietly(clean_panel(read_panel(real_file("dpc", file))))
  panel[panel$region != "CAM", ]
}

# The dates of some days of March 2020, counting on beyond its end.
march <- function(days) {
  as.Date("2020-02-29") + days
}

# A plain table of counts on consecutive days of March 2020, from a vector for each named region.
regions_table <- function(...) {
  cases <- list(...)
  data.frame(
    region = rep(names(cases), lengths(cases)), date = march(sequence(lengths(cases))),
    cases = as.double(unlist(cases))
  )
}
