#' Where a region's cases come from
#'
#' Splits each region's cases into three parts: those that follow from earlier cases in the same
#' region, those that follow from earlier cases in other regions (imports), and the baseline, which
#' follows from neither. Give it a panel, or a spread model that you have fitted.
#'
#' For a panel it fits a negative binomial model of the cases on those of the week before (of the
#' period before, if they are not daily), with weekday effects for daily counts. Each region has a
#' random effect on its baseline and on its imports. Regions that stop reporting early are left out,
#' with a message. [epi_report()] fits the same model, but only to the last half year of daily
#' counts, or the last 104 longer periods.
#'
#' The split describes a model, and does not trace infections, so treat it as rough. A season or a
#' wave that all regions share is partly attributed to imports, and can be almost wholly so by a
#' model with `autocorrelation = TRUE`. `vignette("accuracy")` measures this. In a least-squares fit
#' the baseline includes the intercept, the controls and any fixed effects, and a part can be
#' negative.
#'
#' `by = "total"` also gives the dominant eigenvalue of the next-generation matrix. Element (r, c)
#' of that matrix is the expected number of cases in region r that follow from one case in region c,
#' averaged over the fitted dates. If the eigenvalue is above 1, cases grow. If it is below 1, they
#' would die out without the baseline, and it is roughly the share of cases that is due to spread.
#'
#' @param fit A panel (data frame) of two or more regions, a spread fit, or a list of fits by
#'   region.
#' @param by String: `"date"` for a row for each region and date, `"region"` for each region,
#'   `"source"` for each region and source region, or `"total"` for one row.
#' @return A data frame. Except by source, it has the numbers of cases `observed`, `baseline`, `own`
#'   and `imported`, after `region` and `date` where those apply. The total adds the `eigenvalue`.
#'   By date it has the class `epi_sources`, which `autoplot()` draws. By source it has `region`,
#'   `source` and `cases`, with the region itself among its sources.
#' @examples
#' panel <- simulate_panel(seed = 1)
#' spread_sources(panel, by = "region")
#' autoplot(spread_sources(panel))
#'
#' # The sources under a model of your own
#' fit <- fit_spread(panel, spread_model(between = ~1, pooling = "pooled", family = "negbin"))
#' spread_sources(fit, by = "total")
#' head(spread_sources(fit, by = "source"))
#' @export
spread_sources <- function(fit, by = c("date", "region", "source", "total")) {
  call <- environment()
  by <- check_choice(by)
  check_given(fit, "a panel or a fit from `fit_spread()`")
  panel <- if (is.data.frame(fit)) observed_counts(fit, totals = FALSE)
  if (!is.null(panel)) fit <- fit_sources_model(reporting_together(panel), call)
  check_class(fit, c("spread_fit", "spread_fits"), "a panel or a fit from `fit_spread()`")
  fitted <- running_fits(fit, call)
  first <- min(fitted_keys(fitted)$date)
  run <- new_run(fitted, first, max(fitted$panel$date), replay = TRUE, call = call)
  flows <- switch(by,
    source = "cases",
    total = "per case",
    "none"
  )
  regions <- run$grid$regions
  if (flows != "none") check_size(length(regions)^2, "A table of all pairs of regions", NULL)
  sources <- .Call(C_r_epidemic_sources, run, flows)
  keys <- fitted_keys(fitted, only_asked = TRUE)
  grids <- c(list(observed = run$y * run$unit), sources[c("baseline", "own", "imported")])
  parts <- lapply(grids, `[`, grid_cells(run$grid, keys))
  if (!is.null(panel)) signal_sources(lapply(parts, sum), panel)
  by_region <- function(x) c(rowsum(x, keys$region, reorder = FALSE))
  frame <- new_frame(switch(by,
    date = c(keys, parts),
    region = c(list(region = unique(keys$region)), lapply(parts, by_region)),
    source = flow_table(sources$flows, regions, fitted$asked),
    total = c(lapply(parts, sum), list(eigenvalue = dominant_eigenvalue(sources$flows, run)))
  ))
  new_result(frame, c(if (by == "date") "epi_sources", "data.frame"))
}

# The columns `region`, `source` and `cases` of the `flows` (sources by targets) into the regions
# that were `asked` for.
flow_table <- function(flows, regions, asked) {
  cells <- which(flows != 0 & by_column(regions %in% asked, length(regions)), arr.ind = TRUE)
  list(region = regions[cells[, 2L]], source = regions[cells[, 1L]], cases = flows[cells])
}

# The dominant eigenvalue of the next-generation matrix, from a run's `flows` per case. Arnoldi's
# method projects the matrix on a Krylov basis, which is exact up to 100 regions, and beyond that
# best for the largest eigenvalue.
dominant_eigenvalue <- function(flows, run) {
  rates <- t(flows) / pmax(rowSums(run$modelled), 1)
  projected <- .Call(C_r_krylov_projection, rates, 100L)
  max(Mod(eigen(projected, only.values = TRUE)$values))
}

#' @param object A result of `spread_sources()` by date (data frame).
#' @param regions Character vector: the regions to draw. By default all, up to the 24 largest.
#' @param ... Not used.
#' @rdname spread_sources
#' @export
autoplot.epi_sources <- function(object, regions = NULL, ...) {
  warn_unused(...)
  parts <- c(Imported = "imported", `Own spread` = "own", Baseline = "baseline")
  check_frame(object, c("region", "date", "observed", parts))
  shown <- regions_to_draw(object$region, regions, object$observed)
  data <- take_rows(object, object$region %in% shown)
  by_part <- lapply(parts, function(part) c(data[c("region", "date")], list(cases = data[[part]])))
  long <- stack_frames(by_part, "part")
  long$part <- factor(long$part, names(parts))
  width <- ggplot2::resolution(as.double(data$date), zero = FALSE)
  ggplot2::ggplot(long, ggplot2::aes(.data$date)) +
    ggplot2::geom_col(ggplot2::aes(y = .data$cases, fill = .data$part), width = width) +
    observed_points("observed", data) +
    ggplot2::scale_fill_manual(values = c(series_colours[2:1], "grey75")) +
    facet_series() +
    drawn_caption(shown) +
    ggplot2::labs(x = NULL, y = "New cases (points: observed)", fill = NULL)
}
