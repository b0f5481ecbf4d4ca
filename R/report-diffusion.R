#' @param study List from `report_study()`.
#' @noRd
report_diffusion <- function(study) {
  wave <- study$wave %||% first_wave(study$part, study$index$period)
  panel <- study$part[study$part$date >= wave[1L] & study$part$date <= wave[2L], ]
  # The flags of each fit are in the tables.
  comparison <- suppressWarnings(compare_diffusion(panel), classes = "epispread_warning")
  best <- take_rows(comparison, comparison$rank %in% 1L)
  wins <- sort(table(best$model), decreasing = TRUE)
  values <- augment(comparison)
  values <- take_rows(values, values$model == best$model[match(values$region, best$region)])
  unfitted <- failures(comparison)
  unfitted <- take_rows(unfitted, !unfitted$region %in% best$region & !duplicated(unfitted$region))
  c(
    html_text(
      if (is.null(study$wave)) "The first wave runs" else "The chosen wave runs", " from ",
      min(panel$date), " to ", max(panel$date), ". The best model is ",
      names(wins)[1L], if (nrow(best) > 1L) paste(" in", wins[1L], "of", nrow(best), "regions"),
      ". A curve that levels off below the last total has reached more than 100%."
    ),
    html_figure(plot_curves(values, "daily"), "New cases and the best model in each region"),
    html_table(list(
      Region = best$region, Model = best$model, Peak = format(best$peak_date),
      "Final size" = best$final_size, "Reached, %" = 100 * best$share_reached, Flags = best$flags
    ), "The best model in each region"),
    explain_flags(best$flags),
    html_details("Show all models", html_table(list(
      Region = comparison$region, Model = comparison$model, "R\u00b2" = comparison$r.squared,
      "\u03c1\u00b2" = comparison$rho2, "BIC (RSS)" = comparison$bic_rss, AIC = comparison$AIC,
      BIC = comparison$BIC, Flags = comparison$flags
    ), "All models, best first; R\u00b2 is of cumulative and \u03c1\u00b2 of new cases", c(
      "R\u00b2" = 5L, "\u03c1\u00b2" = 2L, "BIC (RSS)" = 1L, AIC = 1L, BIC = 1L
    ))),
    html_notes(sprintf("%s has no fit: %s.", unfitted$region, sub("[.]$", "", unfitted$reason)))
  )
}

#' @param flags Character vector of comma-separated flags.
#' @noRd
explain_flags <- function(flags) {
  used <- intersect(names(flag_meanings), unlist(strsplit(flags, ", ", fixed = TRUE)))
  if (length(used) > 0L) {
    html_notes(paste0("Flags. ", paste0(used, ": ", flag_meanings[used], collapse = "; "), "."))
  }
}

#' The dates of the first wave of all regions together
#'
#' A wave has ended once the two-week sum of cases has fallen below half of its peak and then
#' doubled again; it ends at the trough between. A peak under a thousandth of the highest is noise.
#'
#' @param panel Checked panel (data frame).
#' @param period Whole number of days.
#' @noRd
first_wave <- function(panel, period) {
  dates <- sort(unique(panel$date))
  cases <- drop(rowsum(panel$cases, as.double(panel$date), na.rm = TRUE))
  span <- max(14L %/% period, 1L)
  level <- trailing_sums(cases, span)
  peak <- cummax(level)
  fallen <- which(level < peak / 2 & peak > max(level) / 1000 & peak >= 100)[1L]
  later <- if (!is.na(fallen)) level[fallen:length(level)]
  risen <- which(later > 2 * cummin(later) & later > peak[fallen] / 50)[1L]
  if (is.na(risen)) {
    return(range(dates))
  }
  dates[c(1L, fallen - 1L + which.min(later[seq_len(risen)]) - span %/% 2L)]
}
