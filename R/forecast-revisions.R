# The latest versions from which late reports are learned.
revision_versions <- 26L

# Raise a series' latest counts by as much as such counts have been revised before. For each age,
# the logarithm of today's count over the one that was published at that age is averaged over the
# recent versions, for each region and shrunk towards all regions.
with_late_reports <- function(series, versions, call = caller_env()) {
  if (is.null(versions)) {
    return(series)
  }
  index <- series$index
  versions <- check_versions(versions, character(), c(index$regions, series$failures$region), call)
  columns <- intersect(names(series$counts), names(versions))
  if (length(columns) == 0L) check_frame(versions, names(series$counts), call = call)
  ages <- scored_steps(index$period)
  dates <- utils::tail(unique(versions$as_of), revision_versions)
  ends <- cummax(as.double(versions$date))[findInterval(dates, versions$as_of)]
  back <- function(date) round(periods_between(date, max(series$origin), index$period))
  for (column in columns) {
    counts <- series$counts[[column]]
    cells <- cbind(nrow(counts) - back(versions$date), match(versions$region, index$regions))
    usable <- cells[, 1L] >= 1 & cells[, 1L] <= nrow(counts) & !is.na(cells[, 2L])
    published <- NA * counts
    sums <- matrix(0, ages, ncol(counts))
    weights <- sums
    for (i in seq_along(dates)) {
      new <- usable & versions$as_of <= dates[i] & versions$as_of > c(-Inf, dates)[i]
      published[cells[new, , drop = FALSE]] <- versions[[column]][new]
      age <- back(.Date(ends[i]))
      rows <- nrow(counts) - age - seq_len(ages) + 1L
      # A count must have had time to be revised.
      if (age >= cycle_length(index$period) + 1L && min(rows) >= 1L) {
        then <- pmax(published[rows, , drop = FALSE], 0)
        change <- log((counts[rows, , drop = FALSE] + 1) / (then + 1))
        weight <- zero_missing(then / (then + tuning$revision_size) * !is.na(change)) *
          tuning$revision_memory^(length(dates) - i)
        limit <- tuning$largest_revision + abs(apply(change, 1L, stats::median, na.rm = TRUE))
        sums <- sums + weight * zero_missing(pmin(pmax(change, -limit), limit))
        weights <- weights + weight
      }
    }
    prior_weight <- tuning$revision_prior_weight
    common <- rowSums(sums) / (rowSums(weights) + prior_weight / 4)
    factor <- exp((sums + prior_weight * common) / (weights + prior_weight))
    latest <- nrow(counts) - seq_len(ages) + 1L
    raised <- counts[latest, ] * factor
    if (all(counts == round(counts), na.rm = TRUE)) raised <- round(raised)
    series$counts[[column]][latest, ] <- raised
  }
  series
}
