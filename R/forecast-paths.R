# Sample paths of a forecast, which src/paths.h describes, and their sums.

# The paths from which the quantiles of a sum are taken.
summed_paths <- 2000L

# A function of a region's number that draws its paths from a `forecast_distribution()`, as a matrix
# of steps by paths, in cases. Call it for every region in turn, so that a seed gives the same paths
# however they are summed.
path_drawer <- function(distribution, paths) {
  past <- distribution$past
  df <- tuning$tail_df
  common <- list(
    mixture = stats::rnorm(length(past$fading) * paths), lasting = stats::rnorm(paths),
    tails = sqrt(df / stats::rchisq(paths, df)), tail_df = df
  )
  levels <- stats::pt(.Call(C_r_path_shocks), df)
  function(region) {
    .Call(C_r_draw_paths, common, list(
      errors = past$errors[past$rows, region], weights = past$weights[past$rows, region],
      fading = past$fading, persistent = distribution$persistent[, region],
      counts = count_quantiles(distribution, levels, region), whole = distribution$whole,
      # The extremes of small counts are sampling noise, so such regions do not share their tails.
      own_tails = mean(distribution$median[, region]) < tuning$few_cases
    ))
  }
}

# Add to a `forecast_request()` how its counts are summed and sampled: the `width` of a sum in
# periods, the `steps` to forecast, `by`, `paths`, `seed`, and whether paths are `drawn`.
with_sums <- function(request, panel, period, by, paths, seed, call = caller_env()) {
  index <- panel_index(panel)
  width <- 1L
  if (!is.null(period)) {
    own <- period_name(index$period)
    period <- check_choice(period, union(own, if (index$period == 1) "week"), call = call)
    if (period != own) width <- 7L
  }
  if (!is.null(by) && check_string(by, call = call) != "Total") {
    check_frame(panel, by, call = call)
    if (!is_regional(panel[[by]], index) || anyNA(panel[[by]])) {
      abort_epi("To sum by {.field {by}}, it must have one value for each region.", call = call)
    }
  }
  steps <- request$horizon * width
  most_paths <- 1e8 %/% (steps * length(index$regions))
  check_number(paths, min = 0, max = most_paths, whole = TRUE, call = call)
  if (!is.null(seed)) check_number(seed, whole = TRUE, call = call)
  c(request, list(
    width = width, steps = steps, by = by, paths = paths, seed = seed,
    drawn = width > 1L || !is.null(by) || paths > 0
  ))
}

# The quantiles, paths or sums that a request from `with_sums()` asks of the `distribution` of one
# `column` of a `recent_series()`.
forecast_frame <- function(distribution, series, column, request, call = caller_env()) {
  panel <- series$panel
  index <- series$index
  warn_if_not_counts(distribution, request)
  # A plot shows what was reported, but a path goes on from the nowcast.
  observed <- if (request$paths > 0) panel[[column]] else reported_counts(panel, column)
  history <- list(region = panel$region, date = panel$date, observed = observed)
  label <- paste0("New ", column, if (request$width > 1L) " in a week")
  if (!request$drawn) {
    counts <- count_quantiles(distribution, request$quantiles) * distribution$case
    predicted <- split_by_region(counts, index$regions)
    return(series_forecast(series, predicted, request, history, label, call))
  }
  groups <- forecast_groups(series, request$by, call)
  predicted <- with_seed(request$seed, {
    draw <- path_drawer(distribution, path_count(request))
    lapply(summed_draws(draw, groups, request, distribution$whole), `*`, distribution$case)
  })
  population <- panel[["population"]][index$last]
  if (!is.null(population)) population <- c(rowsum(population, groups))
  if (request$paths > 0) request$quantiles <- seq_len(request$paths)
  frame <- new_forecast(
    predicted, request, series$origin[match(levels(groups), groups)], index$period * request$width,
    population, summed_history(history, series, groups, request$width), label, call
  )
  attr(frame, "failures") <- series$failures
  if (request$paths == 0) {
    return(frame)
  }
  case <- forecast_unit(levels(groups), request$scale, population, call)
  structure(as_paths(frame), case = as.list(stats::setNames(case, levels(groups))))
}

# Split a matrix that has equally many rows for each of the `regions`, in order, into a named list.
split_by_region <- function(x, regions) {
  size <- nrow(x) %/% length(regions)
  lapply(stats::setNames(seq_along(regions) - 1L, regions), function(before) {
    x[before * size + seq_len(size), , drop = FALSE]
  })
}

# Warn of a request that makes sense only for counts, and of shares whose intervals reach 1.
warn_if_not_counts <- function(distribution, request) {
  unit <- distribution$unit
  asked <- c(
    by = !is.null(request$by), scale = request$scale == "rate",
    period = request$width > 1L && unit == "share"
  )
  if (unit != "count" && any(asked)) {
    warn_epi(c(
      "The panel holds {unit}s or other fractions, and {.arg {names(which(asked))}} {?is/are} for
       counts.",
      i = "Values are added up, or divided by the population, as if they were cases."
    ), class = "epispread_not_counts")
  }
  if (unit == "share" && any(count_quantiles(distribution, 0.975) >= distribution$most)) {
    warn_epi(c(
      "No value is above 1, so the values were taken for shares, and the forecast stops at 1.",
      i = "If they are rates that can exceed 1, multiply them by 1,000 first."
    ))
  }
}

# The paths that a request draws.
path_count <- function(request) {
  if (request$paths > 0) request$paths else summed_paths
}

# Turn a forecast frame whose levels number the paths into a frame of paths.
as_paths <- function(frame) {
  names(frame)[names(frame) == "quantile_level"] <- "sample_id"
  new_result(frame, c("epi_paths", "data.frame"))
}

# A factor of the sum that each region belongs to.
forecast_groups <- function(series, by, call) {
  regions <- series$index$regions
  if (is.null(by)) {
    return(factor(regions, regions))
  }
  check_in_step(series$panel, series$index, "A sum", call)
  if (nrow(series$failures) > 0L) warn_epi("The sums leave out {some_of(series$failures$region)}.")
  labels <- if (by == "Total") {
    rep(by, length(regions))
  } else {
    code_text(series$panel[[by]][series$index$last])
  }
  factor(labels, sort(unique(labels), method = "radix"))
}

# The summed paths of each of the regions' `groups`, or their quantiles, which may be `rounded`.
# `draw` gives a region's paths by its number.
summed_draws <- function(draw, groups, request, rounded = FALSE) {
  force(draw)
  block <- rep(seq_len(request$horizon), each = request$width)
  sums <- stats::setNames(as.list(numeric(nlevels(groups))), levels(groups))
  last <- !duplicated(groups, fromLast = TRUE)
  for (region in seq_along(groups)) {
    g <- as.integer(groups[region])
    sums[[g]] <- sums[[g]] + unname(rowsum(draw(region), block))
    if (last[region] && request$paths == 0) {
      sums[[g]] <- path_quantiles(sums[[g]], request$quantiles)
      if (rounded) sums[[g]] <- round(sums[[g]])
    }
  }
  sums
}

# The observed counts of each group, in sums of `width` periods that end at the origin.
summed_history <- function(history, series, groups, width) {
  index <- series$index
  origin <- rep(series$origin, index$size)
  back <- periods_between(history$date, origin, index$period) %/% width
  group <- rep(groups, index$size)
  key <- as.integer(group) - nlevels(groups) * back
  sums <- rowsum(cbind(history$observed, 1), key)
  first <- match(sort(unique(key)), key)
  whole <- sums[, 2L] == width * tabulate(groups)[group[first]]
  take_rows(list(
    region = as.character(group[first]), observed = unname(sums[, 1L]),
    date = add_periods(origin[first], -back[first] * width, index$period)
  ), whole)
}
