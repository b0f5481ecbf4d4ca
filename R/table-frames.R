# The rows of a data frame that a document shows.
most_rows <- 60L

# Knit the first rows of a data frame as a table.
#' @rawNamespace S3method(knitr::knit_print, epi_frame, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, diffusion_comparison, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_backtest, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_counterfactual, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_event_study, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_fatality, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_forecast, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_infections, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_paths, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_reproduction, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_sources, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_waves, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, spread_roll, knit_frame)
#' @rawNamespace S3method(knitr::knit_print, epi_panel, knit_frame)
knit_frame <- function(x, options = NULL, ...) {
  if (nrow(x) == 0L || ncol(x) == 0L) {
    return(knitr::normal_print(x))
  }
  note <- if (nrow(x) > most_rows) {
    paste0("The first ", most_rows, " of ", big_number(nrow(x)), " rows.")
  }
  knit_layout(frame_layout(take_rows(x, seq_len(min(nrow(x), most_rows))), note %||% ""), options)
}

# Knit a fit, or fits by region, as a table of coefficients.
#' @rawNamespace S3method(knitr::knit_print, curve_fit, knit_fit)
#' @rawNamespace S3method(knitr::knit_print, epi_fits, knit_fit)
#' @rawNamespace S3method(knitr::knit_print, epi_policy_effect, knit_fit)
#' @rawNamespace S3method(knitr::knit_print, spatial_fit, knit_fit)
#' @rawNamespace S3method(knitr::knit_print, spread_fit, knit_fit)
knit_fit <- function(x, options = NULL, ...) {
  if (length(x) == 0L) knitr::normal_print(x) else knit_layout(coef_table(Estimate = x), options)
}

# Knit a test as one row, with its name and its alternative beneath.
#' @rawNamespace S3method(knitr::knit_print, epi_htest, knit_test)
knit_test <- function(x, options = NULL, ...) {
  figures <- c(as.list(c(x$statistic, x$parameter)), list(p.value = x$p.value))
  note <- paste0(x$method, ". Alternative: ", x$alternative, ".")
  knit_layout(frame_layout(figures, note), options)
}

# Lay out a data frame, with one format for each column of numbers.
frame_layout <- function(columns, note) {
  columns <- as.list(columns)
  labels <- !vapply(columns, function(column) is.numeric(column) && is.null(dim(column)), TRUE)
  # An estimate and its limits are read together.
  together <- intersect(c("estimate", "averted", "conf.low", "conf.high"), names(columns)[!labels])
  cells <- do.call(cbind, Map(function(column, name, label) {
    text <- if (label) {
      if (is.null(dim(column))) paste(column) else apply(column, 1L, toString)
    } else if (name %in% together) {
      format_figure(column, 3L, unlist(columns[together]))
    } else {
      format_measure(column, name, 3L)
    }
    if (is.atomic(column) && is.null(dim(column))) replace(text, is.na(column), "") else text
  }, columns, names(columns), labels))
  new_layout(cells, labels, centred = FALSE, note = note)
}

# Table 2 of Furlan and Mortarino (2021): each region's measures, with a column for each model.
comparison_layout <- function(x, measures, call) {
  check_frame(x, c("region", "model", "rank", "flags"), call = call)
  fits <- unlist(attr(x, "fits"), recursive = FALSE)
  counts <- any(vapply(fits, inherits, TRUE, "curve_counts"))
  coarse <- any(vapply(fits, function(fit) isTRUE(fit$series$period > 1), NA))
  usual <- c("r.squared", if (counts) "BIC" else "bic_rss", "rho2")
  names(usual) <- c("R\u00b2", "BIC", if (coarse) "R\u00b2 of new cases" else "Daily R\u00b2")
  available <- names(Filter(is.numeric, as.list(x)))
  measures <- choose_labelled(measures %||% usual, available, "measures", call)
  regions <- unique(x$region)
  models <- intersect(c(names(attr(x, "fits")), x$model), x$model)
  body <- matrix("", length(regions) * length(measures), length(models))
  colnames(body) <- models
  for (i in seq_along(measures)) {
    name <- measures[[i]]
    digits <- if (name == "r.squared") 5L else 3L
    text <- format_measure(x[[name]], sub("bic_rss", "BIC", name), digits)
    if (name %in% c("BIC", "bic_rss")) text <- paste0(text, ifelse(x$rank %in% 1L, "*", ""))
    rows <- (match(x$region, regions) - 1L) * length(measures) + i
    body[cbind(rows, match(x$model, models))] <- text
  }
  first <- seq_len(nrow(body)) %% length(measures) == 1L %% length(measures)
  region <- ifelse(first, rep(regions, each = length(measures)), "")
  labels <- cbind(Region = region, Measure = names(measures))
  flags <- lapply(strsplit(x$flags, ", ", fixed = TRUE), intersect, serious_flags)
  flagged <- split(rep(x$region, lengths(flags)), as.character(unlist(flags)))
  where <- vapply(flagged, function(x) some_of(unique(x), 8L), "")
  cautions <- sprintf("In %s, %s.", where, flag_meanings[names(flagged)])
  note <- c("* The region's lowest BIC.", cautions)
  new_layout(
    cbind(labels, body), seq_len(ncol(body) + 2L) <= 2L,
    joined = which(!c(first[-1L], TRUE)), note = paste(note, collapse = " ")
  )
}
