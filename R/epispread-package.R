#' @section Where to start:
#' Read your counts with `panel <- clean_panel(read_panel("cases.csv"))`. A *panel* is a data frame
#' with one row for each region and date. Then ask your question:
#'
#' * Is it growing? [`reproduction_number(panel, method = "smooth")`][reproduction_number]
#' * What comes next? [`forecast_incidence(panel)`][forecast_incidence]
#' * Did the measure work? [`policy_effect(panel, "measure")`][policy_effect]
#' * Where do cases come from? [`spread_sources(panel, by = "region")`][spread_sources]
#' * How large will the wave be? [fit_diffusion()], as in
#'   `fit_diffusion(panel, "richards", family = "negbin", autocorrelation = TRUE, wave = "last")`
#'
#' For a disease other than COVID-19, give the first and the third call its `generation` interval.
#' For weekly or monthly counts, give the forecast a `horizon` of at most 4.
#'
#' [epi_report()] writes a web page on a file or a panel, and [thesis_chapter] is an R Markdown
#' template to write your own text in. `vignette("epispread")` shows each of these at work.
#'
#' @section Options:
#' `options(epispread.threads = 4)` sets the number of threads, which does not change any result.
#' The default is 2, or 1 if the environment variable `OMP_NUM_THREADS` is 1, and `OMP_THREAD_LIMIT`
#' caps it. A process that is forked after the package was loaded, as in [parallel::mclapply()],
#' uses one.
#'
#' @section Conditions:
#' Errors have class `epispread_error`, warnings `epispread_warning` and messages
#' `epispread_message`.
#'
#' @section Stored results:
#' Panels, models and results that you store with [saveRDS()] open in every later release. For that
#' purpose they have the attribute `format_version`, which is 1. Plain tables, such as those of
#' [tidy()] and [anova()], do not need it.
#'
#' @useDynLib epispread, .registration = TRUE, .fixes = "C_"
#' @importFrom rlang %||% .data caller_arg caller_env
#' @importFrom tools R_user_dir
#' @importFrom stats coef fitted logLik nobs predict residuals vcov
"_PACKAGE"

#' An R Markdown template for a thesis chapter
#'
#' The template *Thesis chapter* is an empirical chapter on your case counts, with models, tables,
#' figures and a draft of the text. It knits to HTML, PDF and Word, and needs the bookdown package.
#'
#' To open it in RStudio, choose *File > New File > R Markdown > From Template*. Elsewhere, use
#' [rmarkdown::draft()], as in the example. Until you set `file`, it runs on simulated data.
#'
#' A section that your data do not allow is replaced by a sentence that says why, and a warning
#' about a fit is printed in its section. Warnings about reading and cleaning the data go only to
#' the R console, so read it after each knit. The first tables use least squares, as the thesis of
#' Weltevrede (2020) does. Take confidence intervals from the count model that follows them.
#'
#' @section Parameters:
#' Set these under `params` in the document's header, or give them to `rmarkdown::render()`. Paths
#' are relative to the document's folder.
#'
#' * `file` is the path of your case counts, in any layout that [read_panel()] reads.
#' * `read` is a list of further arguments for [read_panel()]. If reading stops with an error that
#'   names an argument, put it here. In the header, write it as
#'   `read: !r list(where = list(age = "all"), until = "2021-07-31")`.
#' * `lag` is the number of periods (days, weeks or months) by which earlier cases are lagged in the
#'   regressions. By default it is 3 for daily counts, and otherwise 1.
#' * `covariates` is the path of a second file with columns to add by region, date or both, such as
#'   the population or a measure. It is read by [read_covariates()].
#' * `policy` is the name of a numeric column, in either file, that records a measure such as a
#'   stay-at-home order. It must be 0 where the measure is not in force. See [policy_effect()].
#' * `generation` is the mean and standard deviation of the days from one infection to the next, and
#'   `delay` of the days from an infection to its report. Only the section on the measure uses them.
#'   The defaults are for early COVID-19, so change them for any other disease.
#' * `pairs` is the path of a list or matrix of borders, which [read_pairs()] reads. Two regions are
#'   neighbours if their pair is listed with a value other than 0. Without this file, a region's
#'   neighbours are the four nearest. That needs columns of longitude and latitude, except for the
#'   regions of Italy and the contiguous states of the US.
#'
#' @seealso [epi_report()] for a finished page, and [coef_table()] for the tables.
#' @examplesIf interactive() && requireNamespace("bookdown", quietly = TRUE)
#' chapter <- file.path(tempdir(), "chapter.Rmd")
#' rmarkdown::draft(chapter, "thesis-chapter", package = "epispread", edit = FALSE)
#' counts <- system.file("extdata", "simulated-weekly.csv.gz", package = "epispread")
#' rmarkdown::render(chapter, params = list(file = counts, read = list(sum_over = "age_group")))
#' @name thesis_chapter
NULL

#' @importFrom generics tidy
#' @export
generics::tidy

#' @importFrom generics glance
#' @export
generics::glance

#' @importFrom generics augment
#' @export
generics::augment

#' @importFrom generics forecast
#' @export
generics::forecast

#' @importFrom ggplot2 autoplot
#' @export
ggplot2::autoplot
