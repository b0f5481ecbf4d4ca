# vignettes/published.Rmd holds only text and tables, so that it builds offline. This writes it.
make_published <- function() {
  set_up(packages = c("covid19italy", "knitr"))
  install_epispread()
  page <- new.env()
  page$snapshot <- regional_snapshot
  page$paper_series <- paper_series
  page$reference <- function(name) {
    utils::read.csv(file.path("tests", "testthat", "reference", paste0(name, ".csv")))
  }
  output <- file.path("vignettes", "published.Rmd")
  source <- readLines(file.path("tools", "published.Rmd"))
  text <- knitr::knit(text = source, quiet = TRUE, envir = page)
  writeLines(gsub("\n{3,}", "\n\n", text), output)
  say("Wrote ", output)
  draw_readme_figure()
}

#' The regional file as it was published on a day: the tests' copy if there is one, or a download
#' @param day String.
regional_snapshot <- function(day) {
  commits <- c(
    "2020-05-03" = "140c8a826ce00dc4f5ac66512ced4e19ee8a44a2",
    "2020-07-17" = "a3b2030cf23807f5c3032f0d3286616ecc6219eb",
    "2020-08-09" = "3c4b021046d0679103efc9cb3e12c310a8c689b1"
  )
  file <- test_data("dpc", paste0("regions-", day, ".csv"))
  if (!file.exists(file)) file <- epispread::download_italy(commit = commits[[day]])
  epispread::read_panel(file)
}

#' The cumulative series of the diffusion paper
#'
#' The paper took a few values for three regions from the press. Without the tests' file, which
#' approximates them, only the other two regions can be rebuilt.
paper_series <- function() {
  file <- test_data("five-regions.csv")
  if (file.exists(file)) {
    return(utils::read.csv(file))
  }
  panel <- regional_snapshot("2020-05-03")
  panel <- panel[panel$region %in% c("PIE", "TOS") & panel$cum_cases > 0, ]
  counts <- c("cases", "deaths", "recovered", "tests")
  data.frame(
    region = panel$region, date = format(panel$date),
    stats::setNames(panel[paste0("cum_", counts)], counts)
  )
}
