#' Write a report on a regional epidemic
#'
#' Gives a first overview of an epidemic as one self-contained HTML page, which can also be read on
#' a phone. The top of the page says whether cases are growing and how fast, whether their level is
#' unusual, which regions have the most, what is expected next, and how accurate that forecast has
#' been. It needs the knitr package.
#'
#' Only `x` is required. If a file can be read in more than one way, the error names the argument
#' of [read_panel()] that settles it, such as `where`; add that argument to this call. For the
#' reproduction number R, also give `generation`.
#'
#' The rest of the page has a sortable table of all regions, and sections on the forecast, the
#' waves, the sources of spread, spatial correlation, fatality and the quality of the data. The
#' tables of Weltevrede (2020) and of Furlan and Mortarino (2021) open on a click. A part that the
#' data cannot support is replaced by a sentence that says why. If there are more than 24 regions,
#' those tables, the test of the forecast, and the tables of fatality and of totals cover the 24
#' with the most cases.
#'
#' @section How the summary at the top is computed:
#' * A problem with the data that could change the answers, such as a column whose role was guessed,
#'   is shown in a box above them. It is also raised as a warning.
#' * The counts are those of the source, summed over all regions, before any cleaning.
#' * The direction, the growth rate and R come from `reproduction_number(method = "smooth")`. Cases
#'   are called rising or falling if the 95% interval of the growth rate excludes 0. No direction is
#'   given if the last counts lie far from the trend, or have twice moved against it.
#' * In daily and weekly data, the trend leaves out counts that dip on a holiday: on one of the
#'   `holidays`, at the turn of the year, or at a time when the earlier years dipped too. The
#'   forecast leaves out those of the last four weeks.
#' * The trend of the total leaves out regions that have lately begun or ceased to report.
#' * If the data have `versions`, the level, the trend and the forecast use the counts that
#'   [nowcast_incidence()] expects once the late reports are in. Otherwise, any last dates that look
#'   incomplete are left out.
#' * Last dates on which fewer than four fifths of the usual regions have reported are left out.
#'
#' @param x A panel (data frame), or what [read_panel()] reads: files, a folder or a URL.
#' @param output String: the path of the page to write.
#' @param lag Whole number of periods: the lag of the spread regressions. The default, `NULL`, is 5
#'   days, as in the tables of Weltevrede (2020), or 1 period if the panel is not daily.
#' @param wave Two dates (`Date`s, or strings such as `"2020-09-01"`): the first and last day of the
#'   wave to which the `curves` are fitted. The default, `NULL`, is the latest wave that has peaked
#'   in the total of all regions.
#' @param title String: the heading of the page.
#' @param ... Passed to [read_panel()].
#' @param source String: whom to credit for the data. By default this is the publisher if the data
#'   have the COVID-19 format of the Protezione Civile, the New York Times, Johns Hopkins University
#'   or the ECDC, and otherwise the name of the file.
#' @param generation The disease's generation interval, as in [reproduction_number()]. Without it,
#'   the page gives R only for those four formats, with the interval of early COVID-19.
#' @param shapes Polygons or coordinates of the regions, as in [map_regions()], for the map and for
#'   the neighbours in the spatial model; or `NULL`.
#' @param holidays Date vector, or strings: public holidays on which few cases are reported; or
#'   `NULL`.
#' @param curves Character vector: the curves to compare in each region with at least 200 cases in
#'   the wave. Choose from `"logistic"`, `"gbm_rect"`, `"bemmaor_rect"`, `"dmp"`, `"dmp_seasonal"`,
#'   `"dmp_tests"` and `"sird"` (see [compare_diffusion()]). `"all"` fits all that the data allow,
#'   as Furlan and Mortarino (2021) do, and takes far longer.
#' @inheritParams forecast_incidence
#' @return The path of the page, invisibly.
#' @examplesIf requireNamespace("knitr", quietly = TRUE)
#' panel <- simulate_panel(regions = 2, days = 90, seed = 1)
#' page <- epi_report(panel, tempfile(fileext = ".html"), title = "A simulated epidemic")
#' file.size(page)
#' @export
epi_report <- function(x, output = "epispread-report.html", lag = NULL, wave = NULL,
                       title = "Regional epidemic report", ..., source = NULL, generation = NULL,
                       shapes = NULL, versions = NULL, holidays = NULL,
                       curves = c("logistic", "dmp")) {
  call <- environment()
  check_given(x, "a panel or the path of a file")
  check_string(output)
  check_string(title)
  if (!is.null(lag)) check_lag(lag)
  if (dir.exists(output) || !dir.exists(dirname(output)) || file.access(dirname(output), 2L) < 0L) {
    abort_epi("Cannot write {.path {output}}: {.arg output} must be a file in a writable folder.")
  }
  if (!is.null(source)) check_string(source)
  if (!is.null(generation)) generation_weights(generation, call)
  if (!is.null(shapes)) check_class(shapes, "data.frame", "sf polygons or a data frame")
  check_installed("knitr", "write a report")
  settings <- list(
    lag = lag, wave = check_wave(wave), source = source, generation = generation, shapes = shapes,
    versions = versions, holidays = if (!is.null(holidays)) check_date(holidays, several = TRUE),
    curves = if (!identical(curves, "all")) check_among(curves, names(curve_titles)),
    call = match.call()
  )
  study <- report_study(x, settings, call, ...)
  page <- with_context(render_report(study, title), "Cannot write the report.")
  context <- paste0("Cannot write ", output, ".")
  with_context(writeLines(enc2utf8(page), output, useBytes = TRUE), context)
  invisible(normalizePath(output))
}

# The user's `wave` as two dates in order, or `NULL`.
check_wave <- function(wave, call = caller_env()) {
  if (is.null(wave)) {
    return(NULL)
  }
  if (length(wave) != 2L) abort_argument(wave, "two dates", "wave", call)
  wave <- check_date(wave, several = TRUE, "wave", call)
  if (wave[1L] >= wave[2L]) abort_epi("{.arg wave} must end after it starts.", call = call)
  wave
}

# The lines of the page. Each builder turns a `report_study()` into the HTML of one section.
render_report <- function(study, title) {
  builders <- list(
    "Which regions need attention?" = report_regions, "What comes next?" = report_forecast,
    "How far has this wave come?" = report_waves, "Where do cases come from?" = report_sources,
    "Do neighbours move together?" = report_spatial, "How many are dying?" = report_fatality,
    "How do cases follow earlier cases?" = report_thesis,
    "How good are the data?" = report_data
  )
  sections <- map_progress(builders, function(build) html_part(build(study)), "Writing the report")
  ids <- c(
    "regions", "forecast", "waves", "sources", "neighbours", "deaths", "spread", "data"
  )
  headings <- sprintf("<h2 id=\"%s\">%s</h2>", ids, names(builders))
  body <- c(
    report_lead(study),
    "<nav aria-label=\"Sections\">", sprintf("<a href=\"#%s\">%s</a>", ids, names(builders)),
    "</nav>",
    unlist(Map(c, headings, sections), use.names = FALSE),
    "<h2>How was this page made?</h2>", html_text(
      "The spread models are those of Weltevrede (2020, MSc thesis, Tilburg University), after ",
      "Adda (2016, Quarterly Journal of Economics 131), and the count model is that of Held, ",
      "H\u00f6hle and Hofmann (2005, Statistical Modelling 5). The curves are from Furlan and ",
      "Mortarino (2021, Emerging Science Journal 5), and the adjusted fatality ratio from ",
      "Nishiura et al. (2009, PLoS ONE 4). R is computed from the trend of the counts, as in ",
      "Wallinga and Lipsitch (2007, Proceedings of the Royal Society B 274). ",
      "Made with epispread ", format(utils::packageVersion("epispread")), ".",
      class = "about"
    ),
    html_calls(study)
  )
  template <- readLines(system.file("report", "page.html", package = "epispread"))
  page <- as.list(template)
  page[template == "$title$"] <- escape_html(one_line(title))
  page[template == "$body$"] <- list(body)
  unlist(page)
}

# The call that made the page, and the one that repeats the reading of its data.
html_calls <- function(study) {
  # do.call() puts values in a call where a user would have typed their names.
  parts <- lapply(as.list(study$call)[-1L], function(part) {
    if (is.language(part) || is.atomic(part) && length(part) <= 20L) part else quote(`<value>`)
  })
  made <- deparse1(as.call(c(quote(epi_report), parts)))
  read <- if (!is.null(study$spec)) c("", "# The data were read as:", reading_call(study$spec))
  paste0("<pre>", escape_html(paste(c(made, read), collapse = "\n")), "</pre>")
}
