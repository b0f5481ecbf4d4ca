# Effects for regions and dates are taken out in effects.c, which needs the rows on a grid.

# The grid of some rows, which are sorted by region and date. `region` and `date` are vectors with a
# value for each of the `rows`, or `NULL` for no such effects.
effect_grid <- function(rows, region = NULL, date = NULL) {
  ends <- if (is.null(region)) rows else cumsum(rle(region)$lengths)
  list(offsets = c(0L, ends), step = if (is.null(date)) integer(rows) else date_steps(date))
}

# Number the distinct dates from 0.
date_steps <- function(date) {
  day <- as.double(date)
  match(day, sort(unique(day))) - 1L
}

# The grid of a design's date effects, if it has them, and with `regional` of its regions' too.
design_grid <- function(design, regional) {
  effect_grid(
    length(design$rows),
    region = if (regional) row_regions(design),
    date = if (design$dated) .subset(design$source$panel$date, design$rows)
  )
}

# The grid of the effects that a fit has, on some of its `rows`.
fit_grid <- function(fit, rows = TRUE) {
  keys <- take_rows(frame_keys(fit), rows)
  region <- if (fit$source$model$pooling == "fixed") keys$region
  effect_grid(nrow(keys), region, if (has_date_effects(fit)) keys$date)
}

# What the effects leave of the columns of a matrix, with zeros where that is only rounding error.
beyond_effects <- function(grid, x) {
  .Call(C_r_beyond_effects, grid, x)
}

# Each row's leverage in a regression on the effects alone.
grid_leverage <- function(grid) {
  .Call(C_r_effects_leverage, grid)
}
