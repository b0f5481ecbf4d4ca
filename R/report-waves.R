# The section on the waves of all regions together, with curves for the latest that has peaked.
report_waves <- function(study) {
  found <- waves(study$total)
  last <- found[nrow(found), ]
  peaked <- vapply(seq_len(nrow(found)), function(i) {
    rows <- study$total$date >= found$start[i] & study$total$date <= found$end[i]
    series <- panel_series(take_rows(study$total, rows), study$index$period)
    i < nrow(found) || length(series$y) > 4L && !"unidentified" %in% names(series_flags(series))
  }, logical(1L))
  fitted <- max(which(peaked), if (!any(peaked)) 1L)
  span <- study$wave %||% c(found$start[fitted], found$end[fitted])
  plot <- autoplot(found) + ggplot2::facet_null() + ggplot2::labs(y = NULL)
  opening <- "The data contain one wave. It "
  if (nrow(found) > 1L) {
    opening <- paste0(
      "The data contain ", nrow(found), " waves. The latest began from a low around ",
      day_name(last$start, study), ", "
    )
  }
  peak <- if (peaked[nrow(found)]) {
    paste("peaked around", day_name(last$peak, study))
  } else {
    "has not clearly peaked, so its final size cannot be estimated yet"
  }
  finding <- paste0(opening, "has had ", big_number(last$cases), " cases, and ", peak, ".")
  caption <- paste0("The waves: cases by ", study$unit, if (study$width > 1L) ", mean of 7 days")
  c(
    html_text(finding, class = "finding"),
    if (peaked[nrow(found)] && !last$complete && has_halved(study, last)) {
      html_part(say_final_size(study), "Its final size")
    },
    html_figure(plot, caption),
    html_details(
      "Show the diffusion curves of each region",
      html_part(report_curves(study, span), "The table of curves")
    )
  )
}

# Whether a row of `waves()` has fallen to half its peak. Until then, a curve can mistake a plateau
# for the end of the wave.
has_halved <- function(study, wave) {
  level <- smooth_counts(zero_missing(study$total$cases), study$index$period)$level
  level[length(level)] < level[match(wave$peak, study$total$date)] / 2
}

# A paragraph on the final size of the last wave by a Richards curve, if that is identified.
say_final_size <- function(study) {
  fits <- or_reason(fit_diffusion(
    study$total, "richards",
    family = "negbin", wave = "last", autocorrelation = TRUE
  ))
  fit <- needed(fits)[[1L]]
  terms <- silently(tidy(fit, conf.int = TRUE, natural = TRUE), warnings = TRUE)
  size <- unlist(terms[terms$term == "final_size", c("estimate", "conf.low", "conf.high")])
  in_doubt <- any(c("unidentified", "shape") %in% names(fit$flags))
  if (!anyNA(size) && !in_doubt && final_size(fit) > max(fit$series$y)) {
    figures <- big_number(signif(size, 3L))
    html_text(
      "If the wave follows a Richards curve, which can fall more slowly than it rose, it ends ",
      "near ", figures[1L], " cases (95% interval ", figures[2L], " to ", figures[3L],
      "). Real waves often last longer than the curve predicts."
    )
  }
}

# The cases that a region needs in a wave for its curves to be worth reading.
least_for_curve <- 200

# The comparison of curves of Furlan and Mortarino (2021), between the two dates of `span`.
report_curves <- function(study, span) {
  panel <- study$part[study$part$date >= span[1L] & study$part$date <= span[2L], ]
  sizes <- rowsum(panel$cases, panel$region, na.rm = TRUE)[, 1L]
  panel <- panel[panel$region %in% names(which(sizes >= least_for_curve)), ]
  if (nrow(panel) == 0L) leave_out("No region has ", least_for_curve, " cases in the wave.")
  # A cycle of 6 to 8 periods is a week only if they are days.
  models <- setdiff(silently(supported_models(panel)), if (study$width == 1L) "dmp_seasonal")
  if (!is.null(study$curves)) models <- intersect(study$curves, models)
  if (length(models) == 0L) leave_out("The data do not allow any of the chosen curves.")
  # The flags of each fit are in the tables.
  comparison <- silently(compare_diffusion(panel, models), warnings = TRUE)
  best <- take_rows(comparison, comparison$rank %in% 1L)
  wins <- sort(table(best$model), decreasing = TRUE)
  known <- !grepl("unidentified", best$flags, fixed = TRUE)
  unfitted <- failures(comparison)
  unfitted <- take_rows(unfitted, !unfitted$region %in% best$region & !duplicated(unfitted$region))
  reasons <- sub("[.]$", "", unfitted$reason)
  comparison$region <- unname(study$names[comparison$region])
  comparison$model <- unname(curve_titles[comparison$model])
  attr(comparison, "fits") <- stats::setNames(attr(comparison, "fits"), curve_titles[models])
  c(
    html_text(
      "Growth curves are fitted by least squares to each region's cumulative cases from ",
      day_name(min(panel$date), study), " to ", day_name(max(panel$date), study), in_largest(study),
      ". A region needs at least ", least_for_curve, " cases in that time. The curves are ranked ",
      "by BIC, which here favours those with more parameters, because the residuals are ",
      "autocorrelated. The best is \"", curve_titles[[names(wins)[1L]]], "\"",
      if (nrow(best) > 1L) paste(" in", wins[1L], "of", nrow(best), "regions"), ".",
      if ("dmp" %in% models) " In a curve of dynamic potential, the number of people at risk grows."
    ),
    html_table(list(
      Region = unname(study$names[best$region]), Curve = unname(curve_titles[best$model]),
      Peak = replace(format(best$peak_date), !known, NA),
      "Final size" = replace(best$final_size, !known, NA),
      "Reached so far, %" = replace(100 * best$share_reached, !known, NA), Flags = best$flags
    ), "The best curve in each region"),
    explain_flags(best$flags),
    render_html(coef_table(comparison), "The curves, as in Table 2 of Furlan and Mortarino (2021)"),
    html_notes(sprintf("%s has no fit: %s.", study$names[unfitted$region], reasons))
  )
}

curve_titles <- c(
  logistic = "Logistic", gbm_rect = "Bass with a shock", bemmaor_rect = "Bemmaor with a shock",
  dmp = "Dynamic potential", dmp_seasonal = "Dynamic potential, weekly",
  dmp_tests = "Dynamic potential, tests", sird = "SIRD"
)

# A note on the meaning of each flag in some comma-separated `flags`.
explain_flags <- function(flags) {
  used <- intersect(names(flag_meanings), unlist(strsplit(flags, ", ", fixed = TRUE)))
  if (length(used) > 0L) {
    html_notes(paste0("Flag \"", used, "\": ", flag_meanings[used], "."))
  }
}
