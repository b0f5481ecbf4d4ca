# The filter I - a W, where a is rho or lambda. A "filter" list holds links in the form that C
# takes: scaled, sorted, and with the regions numbered so that W is a narrow band matrix.

# The filter of the user's weights, matched to the data's `regions` in their natural order.
align_weights <- function(weights, regions, call) {
  links <- unclass(as_spatial_weights(weights))
  links$regions <- links$regions %||% regions_by_position(links$n, regions, call)
  check_same_regions(links, regions, call)
  links <- renumber_links(links, sort(regions, method = "radix"))
  if (length(links$weight) == 0L) {
    abort_epi("No region of {.arg data} has a neighbour in {.arg data}.", call = call)
  }
  filter <- renumber_links(links, links$regions[band_order(links)])
  filter$raw <- filter$weight
  filter$weight <- scaled_weights(filter)
  filter
}

# Report the regions that only the data or only the weights have.
check_same_regions <- function(links, regions, call) {
  unknown <- setdiff(regions, links$regions)
  unused <- setdiff(links$regions, regions)
  if (length(unknown) > 0L && (length(unused) > 0L || !links$partial)) {
    abort_epi(c(
      "Some regions of {.arg data} are unknown to {.arg weights}: {some_of(unknown)}.",
      i = if (length(unused) > 0L) "Only {.arg weights} has: {some_of(unused)}.",
      i = "Correct the names, or add islands with {.code spatial_weights(x, regions = )}."
    ), class = "epispread_unknown_region", call = call)
  }
  if (length(unknown) > 0L) {
    warn_epi(c(
      "Regions that are in no pair of {.arg weights} are treated as islands: {some_of(unknown)}.",
      i = "To confirm this, list all the regions in {.code spatial_weights(x, regions = )}."
    ), class = "epispread_islands")
  }
  if (length(unused) > 0L) {
    warn_epi(c(
      "Some regions of {.arg weights} are not in {.arg data}: {some_of(unused)}.",
      i = "Their links are left out{if (links$standardise) ' and the rows standardised again'}."
    ), class = "epispread_unused_region")
  }
}

# Spatial weights from any input, with a message if that rescales a `listw` object.
as_spatial_weights <- function(weights) {
  if (is_spatial_weights(weights)) {
    return(weights)
  }
  built <- spatial_weights(weights)
  if (inherits(weights, "listw") && !isTRUE(all.equal(built$weight, scaled_weights(built)))) {
    inform_epi(c(
      "The rows of {.arg weights} are scaled to sum to 1.",
      i = "Use {.code spatial_weights(x, standardise = FALSE)} to keep them as they are."
    ))
  }
  built
}

# The data's regions as names for `n` unnamed weights, with a warning.
regions_by_position <- function(n, regions, call) {
  advice <- "Name them with {.code spatial_weights(x, regions = )}."
  if (n != length(regions)) {
    abort_epi(c(
      "{.arg weights} has {n} unnamed regions, but {.arg data} has {length(regions)}.",
      i = advice
    ), call = call)
  }
  warn_epi(c(
    "{.arg weights} has no region names, so its rows are matched by position: {some_of(regions)}.",
    i = advice
  ), class = "epispread_unnamed_weights")
  regions
}

# Keep the links among `regions`, numbered in that order and sorted as C needs them.
renumber_links <- function(links, regions) {
  place <- match(links$regions, regions)
  links[c("n", "regions")] <- list(length(regions), regions)
  links[c("to", "from")] <- list(place[links$to], place[links$from])
  take_links(links, order(links$from, links$to, na.last = NA))
}

# An order of the regions that keeps neighbours close (Cuthill and McKee 1969). Factorising a matrix
# of bandwidth b takes n b^2 operations, and on a map b is about sqrt(n).
band_order <- function(links) {
  n <- links$n
  if (length(links$to) > n^2 / 4) {
    return(seq_len(n))
  }
  ends <- factor(c(links$to, links$from), seq_len(n))
  adjacent <- split(as.integer(c(links$from, links$to)), ends)
  .Call(C_r_band_order, adjacent, order(lengths(adjacent)))
}

# W times each cross-section of a double vector or matrix in which the region changes fastest.
apply_weights <- function(filter, x) {
  .Call(C_r_spatial_lag, filter, x)
}

# The dense matrix (I - a W)^-1.
filter_inverse <- function(filter, a) {
  .Call(C_r_spatial_inverse, filter, a, thread_count())
}

# The dense matrix W (I - a W)^-1.
spatial_multiplier <- function(filter, a) {
  apply_weights(filter, filter_inverse(filter, a))
}

# Whether one eigendecomposition costs less than a band factorisation at each step of a search.
prefers_eigenvalues <- function(filter) {
  filter$n <= 200L || max(abs(filter$to - filter$from)) > filter$n / 4
}

# The eigenvalues of W, which may be complex.
weights_eigenvalues <- function(filter) {
  raw <- dense_weights(filter, filter$raw)
  symmetric <- identical(raw, t(raw))
  dense <- dense_weights(filter)
  # Scaling the rows of a symmetric matrix leaves it similar to this symmetric one.
  if (symmetric) dense <- sqrt(dense * t(dense))
  eigen(dense, symmetric = symmetric, only.values = TRUE)$values
}

# The function log|I - a W|, and an interval around 0 on which I - a W is invertible. With
# `eigenvalues` (Ord 1975) the interval is 1 over their extreme real parts. Without, it is the part
# of that interval which the largest row sum guarantees.
filter_determinant <- function(filter, eigenvalues) {
  bound <- max(row_totals(filter))
  if (!eigenvalues) {
    log_det <- function(a) .Call(C_r_spatial_log_det, filter, a, thread_count())
    return(list(log_det = log_det, range = c(-1, 1) / bound))
  }
  values <- weights_eigenvalues(filter)
  # Links that form no cycle have only zero eigenvalues, which set no limit.
  extremes <- if (max(Mod(values)) > 1e-8 * bound) range(Re(values)) else c(-bound, bound)
  list(log_det = function(a) colSums(log(Mod(1 - outer(values, a)))), range = 1 / extremes)
}
