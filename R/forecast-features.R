# What the regression knows at each date. It works on a root of the counts, over each region's
# highest level so far, so that regions and years of any size are alike. Nothing on a date depends
# on later counts: a row is what a forecast from that date would have seen. Matrices are dates by
# regions.

# A matrix lagged by `k` rows, in which the first row stands for those before it.
rows_back <- function(x, k) {
  x[pmax(seq_len(nrow(x)) - k, 1L), , drop = FALSE]
}

# The recent root mean square of each column, with a tenth of the weight on the latest row.
roughness <- function(x) {
  squares <- t(x^2)
  for (i in seq_len(ncol(squares))[-1L]) {
    squares[, i] <- squares[, i - 1L] + (squares[, i] - squares[, i - 1L]) / 10
  }
  sqrt(t(squares) + 1e-5)
}

# The mean of earlier years around each date, also for a year ahead; `NA` where there is none. The
# `year` and the `width` (standard deviation) of the Gaussian kernel are in periods.
earlier_years <- function(x, year, width) {
  n <- nrow(x)
  reach <- season_reach(year, width)
  smooth <- cbind(x, 1)
  kernel <- stats::dnorm(-reach:reach, sd = width)
  padded <- rbind(smooth, matrix(0, reach + ceiling(year), ncol(smooth)))
  smooth <- delayed(padded, kernel)
  sums <- matrix(0, n + ceiling(year), ncol(smooth))
  for (k in seq_len(n %/% year + 1L)) {
    back <- round(k * year) - reach
    rows <- seq_len(max(nrow(sums) - back, 0L))
    sums[rows + back, ] <- sums[rows + back, ] + tuning$year_memory^k * smooth[rows, ]
  }
  sums[, -ncol(sums), drop = FALSE] / sums[, ncol(sums)]
}

# The periods that a kernel reaches to either side: 2.5 widths, and at most a quarter of a year.
season_reach <- function(year, width) {
  min(ceiling(2.5 * width), floor(year / 4))
}

# The state of every region on every date: its root, scale, level, seasons and last changes.
count_states <- function(counts, period) {
  year <- year_length(period)
  time <- seq_len(nrow(counts))
  known <- !is.na(counts)
  filled <- data.table::nafill(data.table::nafill(asplit(counts, 2L), "locf"), "nocb")
  counts[] <- zero_missing(unlist(filled)) + 1
  dimnames(counts) <- NULL
  root <- counts^tuning$root
  decay <- tuning$scale_decay^(time / year)
  recent <- (root + rows_back(root, 1L) + rows_back(root, 2L)) / 3
  highest <- matrix(apply(recent / decay, 2L, cummax), length(time)) * decay
  # A count far above all before it is its own scale, but for a tenth.
  scale <- pmax(highest, root / 1.1, tuning$least_scale^tuning$root)
  poisson <- (tuning$root * root / scale)^2 / counts
  weight <- known / (poisson + tuning$rough^2)
  change <- function(from, to) (rows_back(root, from) - rows_back(root, to)) / scale / (to - from)
  widths <- c(season = tuning$season_width * 7 / period, holiday = tuning$holiday_width)
  seasons <- lapply(widths, earlier_years, x = root, year = year)
  # The season counts once a year has passed, and the level in part after half a year.
  seen <- apply(known, 2L, cumsum) - 0 * root
  list(
    known = known, root = root, scale = scale, level = root / scale, poisson = poisson, year = year,
    weight = weight / pmax(rowSums(weight), 1e-9), seasons = seasons,
    reach = season_reach(year, max(widths)), seasonal = pmin(pmax((seen / year - 1) * 12, 0), 1),
    tried = pmin(pmax(2 * seen / year - 1, 0), 1),
    changes = list(last = change(0L, 1L), before = change(1L, 2L), earlier = change(2L, 4L))
  )
}

# The change of the "season" or "holiday" `kind` from `from` periods after each date to `to` periods
# after it. `from = NULL` starts from the date's own count.
seasonal_change <- function(states, kind, to, from = 0L) {
  at <- function(ahead) {
    # Further ahead than this, last year's counts would not all be known yet.
    years <- ceiling(max(ahead - floor(states$year) + states$reach, 0) / states$year)
    rows <- pmax(seq_len(nrow(states$root)) + ahead - round(years * states$year), 1L)
    states$seasons[[kind]][rows, , drop = FALSE]
  }
  zero_missing(at(to) - if (is.null(from)) states$root else at(from)) * states$seasonal /
    states$scale
}

# The terms that do not depend on the horizon: those `common` to all regions, those of a region's
# `own` departure from them, and those of the errors' `size`.
state_terms <- function(states) {
  pool <- function(x) rowSums(states$weight * x)
  regional <- c(states$changes, list(
    level = states$tried * (states$level - tuning$usual_level),
    gap = seasonal_change(states, "season", 0L, NULL),
    usual = seasonal_change(states, "holiday", 0L, -1L)
  ))
  common <- lapply(regional, pool)
  own <- Map(`-`, regional, common)
  growth <- (2 * common$last + common$before) / 3
  rise <- pmax(growth, 0)
  level <- pool(states$level)
  noise <- roughness(own$last - own$before)
  shared_noise <- drop(roughness(cbind(common$last - common$before)))
  reliability <- function(noise) 1 / (1 + (noise / tuning$rough)^2)
  centred <- level - tuning$usual_level
  list(
    common = cbind(
      do.call(cbind, common),
      rise = rise, rise_by_level = rise * common$level,
      fall_by_level = pmin(growth, 0) * common$level,
      high = pool(states$tried) * pmax(level - tuning$high_level, 0),
      clear = common$last * reliability(shared_noise)
    ),
    own = as_columns(c(own, list(
      clear = own$last * reliability(noise), clear_before = own$before * reliability(noise),
      level_in_rise = own$level * rise, last_by_level = own$last * centred,
      level_by_level = own$level * centred
    )), length(noise)),
    size = as_columns(list(
      one = 1, noise = log(noise + tuning$rough / 4),
      shared_noise = log(shared_noise + tuning$rough / 4),
      poisson = log(states$poisson + (tuning$rough / 4)^2), level = states$level, rise = sqrt(rise),
      fall = sqrt(pmax(-growth, 0)), last = sqrt(abs(states$changes$last)), tried = states$tried
    ), length(noise)),
    centred = centred, noise = noise, date_weight = sqrt(level) * reliability(shared_noise / 1.5)
  )
}

# A matrix of `cells` rows, from matrices of dates by regions, vectors by date and single values.
as_columns <- function(columns, cells) {
  values <- unlist(lapply(columns, rep_len, cells), use.names = FALSE)
  matrix(values, cells, dimnames = list(NULL, names(columns)))
}

# All terms at one horizon, with the `change` to be predicted and its `weight`, 0 where unknown.
horizon_terms <- function(states, terms, horizon) {
  n <- nrow(states$root)
  ahead <- pmin(seq_len(n) + horizon, n)
  kinds <- c(season = "season", holiday = "holiday")
  seasons <- lapply(kinds, seasonal_change, states = states, to = horizon)
  pooled <- lapply(seasons, function(x) rowSums(states$weight * x))
  usable <- seq_len(n) + horizon <= n & seq_len(n) > 2L
  cells <- length(states$root)
  season_by_level <- pooled$season * terms$centred
  season_size <- list(season = sqrt(abs(pooled$season)), onset = pmax(pooled$season, 0))
  list(
    common = cbind(terms$common, do.call(cbind, pooled), season_by_level),
    own = cbind(terms$own, as_columns(Map(`-`, seasons, pooled), cells)),
    size = cbind(terms$size, as_columns(season_size, cells)),
    change = (states$root[ahead, , drop = FALSE] - states$root) / states$scale,
    weight = states$weight * states$known[ahead, , drop = FALSE] * usable *
      tuning$row_memory^((n - seq_len(n)) / states$year)
  )
}
