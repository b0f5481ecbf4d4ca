#' Write a report on a regional epidemic
#'
#' Writes one self-contained HTML page: the data and their repairs; Models 1 and 3 with selection by
#' AIC, for documented cases and for all infections; beta over time; diffusion curves for one wave;
#' and forecasts of cases and deaths. What the data cannot support is left out, with a sentence that
#' says why. Of more than 24 regions, the 24 with the most cases are shown.
#'
#' It needs the rmarkdown package and pandoc.
#'
#' @param x A panel (data frame), or what [read_panel()] reads: files, a folder or a URL.
#' @param output String: the path of the page to write.
#' @param lag Whole number of periods for the spread models. The default, `NULL`, is 5 days, as in
#'   the tables of Weltevrede (2020), or 1 period if the panel is not daily.
#' @param wave Two dates (`Date`s, or strings such as `"2020-09-01"`): the first and last day of the
#'   wave for the diffusion curves. The default, `NULL`, is the first wave of all regions together.
#' @param title String.
#' @param ... Passed to [read_panel()].
#' @return The path of the page, invisibly.
#' @examplesIf requireNamespace("rmarkdown", quietly = TRUE) && rmarkdown::pandoc_available()
#' \donttest{
#' panel <- simulate_panel(regions = 2, days = 90, seed = 1)
#' page <- epi_report(panel, tempfile(fileext = ".html"), title = "A simulated epidemic")
#' file.size(page)
#' }
#' @export
epi_report <- function(x, output = "epispread-report.html", lag = NULL, wave = NULL,
                       title = "Regional epidemic report", ...) {
  call <- environment()
  check_given(x, "a panel or the path of a file")
  check_string(output)
  check_string(title)
  if (!is.null(lag)) check_lag(lag)
  if (dir.exists(output) || !dir.exists(dirname(output)) || file.access(dirname(output), 2L) < 0L) {
    abort_epi("Cannot write {.path {output}}: {.arg output} must be a file in a writable folder.")
  }
  check_installed("rmarkdown", "write a report")
  if (!rmarkdown::pandoc_available("2.0")) {
    abort_epi(c("A report needs pandoc.", i = "On Debian: {.code sudo apt-get install pandoc}."))
  }
  study <- report_study(x, lag, check_wave(wave), call, ...)
  folder <- tempfile("report")
  dir.create(folder)
  on.exit(unlink(folder, recursive = TRUE))
  page <- with_context(render_report(study, title, folder), "Cannot write the report.")
  if (!file.copy(page, output, overwrite = TRUE)) abort_epi("Cannot write {.path {output}}.")
  invisible(normalizePath(output))
}

#' @param wave Two dates, or `NULL`.
#' @param call Environment of the function to blame.
#' @noRd
check_wave <- function(wave, call = caller_env()) {
  if (is.null(wave)) {
    return(NULL)
  }
  if (length(wave) != 2L) abort_argument(wave, "two dates", "wave", call)
  wave <- check_date(wave, several = TRUE, "wave", call)
  if (wave[1L] >= wave[2L]) abort_epi("{.arg wave} must end after it starts.", call = call)
  wave
}

#' What all sections of a report work from
#' @param x A panel (data frame), or paths.
#' @param lag Whole number or `NULL`.
#' @param wave Date vector or `NULL`.
#' @param call Environment of the function to blame.
#' @param ... Passed to `read_panel()`.
#' @noRd
report_study <- function(x, lag, wave, call, ...) {
  if (is.character(x)) {
    reading <- with_notes(read_panel(x, ...))
  } else {
    check_class(x, "data.frame", "a panel or the path of a file", call = call)
    is_panel <- all(panel_columns %in% names(x)) && inherits(x$date, "Date")
    reading <- with_notes(if (is_panel && ...length() == 0L) as_panel(x) else read_panel(x, ...))
  }
  cleaning <- with_notes(suppressMessages(clean_panel(reading$value)))
  panel <- cleaning$value
  if (!is.null(wave) && !any(panel$date >= wave[1L] & panel$date <= wave[2L])) {
    span <- paste(range(panel$date), collapse = " to ")
    abort_epi("{.arg wave} lies outside the data, {span}.", call = call)
  }
  index <- panel_index(panel)
  size <- rowsum(panel$cases, rep(seq_along(index$size), index$size), na.rm = TRUE)
  shown <- index$regions[sort(utils::head(order(-size), most_regions))]
  list(
    panel = panel, index = index, shown = shown, part = panel[panel$region %in% shown, ],
    lag = lag %||% if (index$period == 1L) 5L else 1L, wave = wave,
    unit = period_name(index$period),
    source = if (is.character(x)) some_of(basename(x), 3L), notes = c(reading$notes, cleaning$notes)
  )
}

#' Knit the template in a scratch folder, and return the page's path
#' @param study List from `report_study()`.
#' @param title String.
#' @param folder String: an empty folder.
#' @noRd
render_report <- function(study, title, folder) {
  builders <- list(
    lead = report_lead, data = report_data, within = report_within, between = report_between,
    undocumented = report_undocumented, rolling = report_rolling, diffusion = report_diffusion,
    forecast = report_forecast, fatality = report_fatality
  )
  sections <- map_progress(builders, function(build) {
    paste(html_part(build(study)), collapse = "\n")
  }, "Writing the report")
  file.copy(system.file("report", c("report.Rmd", "page.html"), package = "epispread"), folder)
  format <- rmarkdown::output_format(rmarkdown::knitr_options(), rmarkdown::pandoc_options(
    "html5",
    args = c(
      "--standalone", "--toc", "--template", file.path(folder, "page.html"),
      "--metadata", paste0("title:", one_line(title))
    )
  ))
  rmarkdown::render(
    file.path(folder, "report.Rmd"), format,
    envir = list2env(list(sections = sections), parent = baseenv()), quiet = TRUE
  )
}
