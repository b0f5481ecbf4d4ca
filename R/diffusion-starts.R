# Starting values are drawn block by block: the curve (or each factor of a dynamic potential) and
# each part of the intervention. A block turns points of the unit cube into coefficients on the
# scale of the series at hand.

# The blocks of a model's `curve` and `parts`: lists of a `kind` and the `rows` of its coefficients.
model_blocks <- function(model) {
  own <- switch(model$curve,
    dmp = list(list(kind = "bass", rows = 2:3), list(kind = "bass", rows = 4:5)),
    bass = list(list(kind = "bass", rows = 2:3)),
    bemmaor = list(list(kind = "bemmaor", rows = c(2:3, length(model$terms)))),
    richards = list(list(kind = "richards", rows = c(2:3, length(model$terms)))),
    list(list(kind = "sigmoid", rows = 2:3))
  )
  sizes <- lengths(part_terms[model$parts])
  ends <- length(curve_terms[[model$curve]]) + cumsum(sizes)
  parts <- lapply(seq_along(sizes), function(i) {
    list(kind = model$parts[i], rows = ends[[i]] - sizes[[i]] + seq_len(sizes[[i]]))
  })
  list(curve = own, parts = parts)
}

# Starting values for one block from the unit points `u`; both have a row for each coefficient.
draw_block <- function(block, u, scale, problem) {
  switch(block$kind,
    sigmoid = ,
    richards = ,
    bass = ,
    bemmaor = draw_curve(block$kind, u, scale),
    rectangular = {
      days <- draw_days(u[1:2, , drop = FALSE], block$rows[2:3], scale, problem)
      rbind(log_uniform(u[3L, ], 0.4, 2.5) - 0.99, days)
    },
    exponential = rbind(
      log_uniform(u[3L, ], 0.2, 5) - 0.99, scale$day(u[1L, ]),
      log_uniform(u[2L, ], 1 / scale$span, 30 / scale$width)
    ),
    changepoint = rbind(1.5 * u[2L, ] - 0.5, scale$day(u[1L, ]), 1.5 * u[3L, ] - 0.5),
    seasonal = {
      # Periods are spread evenly in frequency, as the minima are.
      from <- max(problem$lower[block$rows[1L]], scale$span / length(problem$y))
      to <- min(problem$upper[block$rows[1L]], max(scale$span, from))
      sizes <- u[2:3, , drop = FALSE] - 0.49
      if (isTRUE(block$strong)) sizes <- sinh(20 * rbind(sizes[1L, ], abs(sizes[2L, ])))
      rbind(1 / (1 / to + u[1L, ] * (1 / from - 1 / to)), sizes / 10)
    },
    3 * u - 1.2
  )
}

# Starting values for a curve with a drawn rate, whose midpoint lies in or near the series.
draw_curve <- function(kind, u, scale) {
  rate <- log_uniform(u[1L, ], 1 / scale$span, 25 / scale$width)
  place <- 1.3 * u[2L, ] - 0.15
  middle <- scale$day(place) + 2 * scale$width * (pmin(place, 0) + pmax(place - 1, 0))
  if (kind == "sigmoid") {
    return(rbind(middle, 1 / rate, deparse.level = 0L))
  }
  if (kind == "richards") {
    return(rbind(middle, 1 / rate, log_uniform(u[3L, ], 0.05, 10), deparse.level = 0L))
  }
  power <- if (kind == "bemmaor") log_uniform(u[3L, ], 0.2, 50)
  odds <- exp(pmax(pmin(rate * middle, 250), -5))
  # Below odds of 1 the curve is concave from the start, which needs a negative q.
  p <- rate / (if (is.null(power)) odds else pmax(1 + (odds - 1) / power, 0.1))
  rbind(p, rate - p, power, deparse.level = 0L)
}

# Starting values for the first and last days of a rectangular shock, inside the bounds in `rows`.
draw_days <- function(u, rows, scale, problem) {
  lower <- problem$lower[rows]
  upper <- pmin(problem$upper[rows], pmax(scale$span, lower))
  gap <- scale$span / length(problem$y) / 2
  within <- function(u, from, to) from + scale$day(u) / scale$span * (to - from)
  a <- within(pmin(u[1L, ], u[2L, ]), lower[1L], min(upper[1L], upper[2L] - gap))
  b <- within(pmax(u[1L, ], u[2L, ]), max(lower), upper[2L])
  rbind(a, pmax(b, a + gap), deparse.level = 0L)
}

# `count` starts for each column of `seeds`, with `blocks` taken from the Sobol sequence after the
# `skip` points that earlier rounds have used.
redraw <- function(search, seeds, blocks, count, skip = 0L) {
  sizes <- vapply(blocks, function(block) length(block$rows), 1L)
  u <- sobol_points(sum(sizes), count * ncol(seeds), skip)
  starts <- seeds[, rep(seq_len(ncol(seeds)), each = count), drop = FALSE]
  for (i in seq_along(blocks)) {
    own <- u[sum(sizes[seq_len(i - 1L)]) + seq_len(sizes[i]), , drop = FALSE]
    starts[blocks[[i]]$rows, ] <- draw_block(blocks[[i]], own, search$scale, search$problem)
  }
  starts
}

# Exchange the two factors of a dynamic potential in each column of `seeds`. The square root halves
# a factor's early growth rate, so a factor that moves under it needs a higher rate to keep its
# shape, and one that leaves it a lower rate.
swap_factors <- function(seeds) {
  rescale <- function(pair, by) {
    rate <- pair[1L, ] + pair[2L, ]
    p <- by * rate * (pair[1L, ] / rate)^by
    rbind(p, by * rate - p)
  }
  swapped <- function(by) {
    moved <- seeds
    moved[2:3, ] <- rescale(seeds[4:5, , drop = FALSE], by)
    moved[4:5, ] <- rescale(seeds[2:3, , drop = FALSE], 1 / by)
    moved
  }
  cbind(swapped(1), swapped(1.5))
}
