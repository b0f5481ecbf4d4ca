# Links are weights in sparse form: a list of the number of regions `n`, their names `regions` (or
# NULL), and parallel vectors for which W[to, from] = weight.

# Apply the argument `regions`: name unnamed links, or add islands to named ones.
name_links <- function(links, regions, call) {
  if (is.null(regions)) {
    return(links)
  }
  regions <- region_names(regions, "regions", call)
  if (is.null(links$regions)) {
    if (length(regions) != links$n) {
      abort_argument(regions, paste(links$n, "names, one for each row of `x`"), "regions", call)
    }
  } else {
    regions <- unique(regions)
    place <- match(links$regions, regions)
    if (anyNA(place)) {
      abort_epi(
        "{.arg x} has regions unknown to {.arg regions}: {some_of(links$regions[is.na(place)])}.",
        class = "epispread_unknown_region", call = call
      )
    }
    links[c("to", "from", "n")] <- list(place[links$to], place[links$from], length(regions))
  }
  links$regions <- regions
  links
}

# Refuse links that are not weights, and drop those of weight zero.
check_links <- function(links, call) {
  labels <- links$regions %||% paste("region", seq_len(links$n))
  refuse <- function(bad, problem, advice) {
    if (any(bad)) {
      shown <- utils::head(which(bad), 5L)
      pairs <- paste(labels[links$from[shown]], "to", labels[links$to[shown]])
      pairs <- some_of(pairs, total = sum(bad))
      abort_epi(c("{problem}: {pairs}.", i = advice), call = call)
    }
  }
  if (anyDuplicated(labels)) {
    twice <- some_of(unique(labels[duplicated(labels)]))
    abort_epi("The weights name a region more than once: {twice}.", call = call)
  }
  refuse(!is.finite(links$weight), "Some weights are missing or infinite", "Use 0 for no link.")
  refuse(links$weight < 0, "Some weights are negative", "Weights must be 0 or more.")
  refuse(links$weight >= largest_value, "Some weights are too large", "Rescale them.")
  refuse(
    links$to == links$from & links$weight != 0, "The weights have a non-zero diagonal",
    "A region cannot be its own neighbour: set {.code diag(x) <- 0}, or remove these pairs."
  )
  refuse(
    duplicated(link_cells(links)), "Some pairs occur more than once",
    "Give one weight for each pair: weights cannot change with the date."
  )
  links <- take_links(links, links$weight != 0)
  if (length(links$weight) == 0L) abort_epi("No region has a neighbour.", call = call)
  links
}

# The position of each link in the matrix W, or in its transpose.
link_cells <- function(links, transpose = FALSE) {
  if (transpose) links$from + links$n * (links$to - 1) else links$to + links$n * (links$from - 1)
}

# Keep, or reorder, the links that `which` indexes.
take_links <- function(links, which) {
  parts <- c("to", "from", "weight")
  links[parts] <- lapply(links[parts], `[`, which)
  links
}

# Make every link run both ways, with the larger of its two weights.
both_ways <- function(links) {
  links[c("to", "from")] <- list(c(links$to, links$from), c(links$from, links$to))
  links$weight <- rep(links$weight, 2L)
  links <- take_links(links, order(-links$weight))
  take_links(links, !duplicated(link_cells(links)))
}

# The weights of the links as they enter W: over their row's sum if `links$standardise`.
scaled_weights <- function(links) {
  if (links$standardise) links$weight / row_totals(links)[links$to] else links$weight
}

# The sum of the weights in each row, which is 0 for an island.
row_totals <- function(links) {
  as.vector(rowsum(c(links$weight, numeric(links$n)), c(links$to, seq_len(links$n))))
}

# The links as a dense matrix, with the values `weight`.
dense_weights <- function(links, weight = links$weight) {
  dense <- matrix(0, links$n, links$n)
  dense[link_cells(links)] <- weight
  dense
}
