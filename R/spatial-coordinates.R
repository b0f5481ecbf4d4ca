# Links from `region_positions()`, to the nearest regions or by inverse distance.
links_from_positions <- function(positions, method, k, power, cutoff, call) {
  n <- length(positions$x)
  if (n < 2L) abort_epi("Spatial weights need at least two regions.", call = call)
  nearest <- check_choice(method, c("nearest", "distance"), call = call) == "nearest"
  k <- k %||% if (nearest) min(4L, n - 1L) else n - 1L
  check_number(k, min = 1, max = n - 1, whole = TRUE, call = call)
  check_number(power, min = 0, open = TRUE, call = call)
  if (nearest && power != 1) {
    warn_epi("{.arg power} is not used unless you set {advise(method = 'distance')}.")
  }
  check_number(cutoff, min = 0, open = TRUE, infinite = TRUE, call = call)
  links <- stack_frames(lapply(seq_len(n), function(i) {
    distance <- distances_from(positions, i)
    distance[i] <- NA_real_
    from <- order(distance)[seq_len(k)]
    from <- from[distance[from] <= cutoff]
    list(to = rep(i, length(from)), from = from, distance = distance[from])
  }))
  together <- unique(links$to[links$distance == 0])
  if (!nearest && length(together) > 0L) {
    abort_epi(c(
      "Inverse distance is infinite between regions that share a position.",
      x = "They are: {some_of((positions$regions %||% seq_len(n))[together])}."
    ), call = call)
  }
  weight <- if (nearest) rep(1, nrow(links)) else links$distance^-power
  list(n = n, regions = positions$regions, to = links$to, from = links$from, weight = weight)
}
