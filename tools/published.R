# Write the two vignettes whose data cannot ship, and which so hold only text, tables and pictures.
make_published <- function() {
  set_up(packages = c("covid19italy", "knitr"))
  install_epispread()
  page <- new.env()
  page$snapshot <- regional_snapshot
  page$paper_series <- paper_series
  page$reference <- function(name) {
    utils::read.csv(file.path("tests", "testthat", "reference", paste0(name, ".csv")))
  }
  write_vignette("published.Rmd", page)
  # The page prints the code that downloads the tiers, and is computed from the tests' copy of them.
  tiers_file <- test_data("covariates", "italy-tiers.csv")
  page$read.csv <- function(url) utils::read.csv(tiers_file)
  page$orders_file <- test_data("covariates", "oxford-us-states.csv.gz")
  if (file.exists(tiers_file)) {
    write_vignette("red-zones.Rmd", page)
  } else {
    say("vignettes/red-zones.Rmd stays as it is: it needs the tiers in EPISPREAD_TEST_DATA.")
  }
  draw_readme_figure()
}

# Knit the file `name` of tools/ into vignettes/, running its code in the environment `page`.
write_vignette <- function(name, page) {
  output <- file.path("vignettes", name)
  text <- knitr::knit(text = readLines(file.path("tools", name)), quiet = TRUE, envir = page)
  writeLines(gsub("\n{3,}", "\n\n", text), output)
  pictures <- dir(pattern = "^red-zones-.*[.]png$")
  file.rename(pictures, file.path("vignettes", pictures))
  say("Wrote ", output)
}

# The regional file as it was published on a day: the tests' copy if there is one, or a download.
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

# The cumulative series of the diffusion paper. The paper took a few values for three regions from
# the press. Without the tests' file, which approximates them, only the other two can be rebuilt.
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
