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
