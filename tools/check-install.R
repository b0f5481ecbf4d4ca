# Install the package in three ways outside the checkout, and write a report with each.
make_check_install <- function() {
  file <- Sys.getenv("DATA")
  if (!nzchar(file)) file <- test_data("dpc", "regions-2020-08-09.csv")
  if (!file.exists(file)) stop("Name a file of counts: make check-install DATA=file")
  file <- normalizePath(file)
  set_up(c("git", "pandoc"), c("callr", "devtools", "knitr", "remotes", "rmarkdown"))
  say("Building the tarball; the other two routes install the last commit")
  tarball <- build_tarball(vignettes = TRUE)
  clone <- file.path(empty_folder(), "epispread")
  run_quietly(c("git", "clone", ".", clone))
  passed <- run_steps(list(
    "The tarball" = function() {
      install_and_report(file, utils::install.packages, tarball, repos = NULL, type = "source")
    },
    "devtools::install()" = function() {
      install_and_report(file, devtools::install, clone, dependencies = FALSE)
    },
    "remotes::install_git()" = function() {
      url <- paste0("file://", clone)
      install_and_report(file, remotes::install_git, url, git = "external", dependencies = FALSE)
    },
    "Without GSL" = function() refuses_without_gsl(tarball)
  ))
  conclude(sum(passed), sum(!passed))
}

# Install in an empty library by `installer(...)`, then report on a file of counts with only the
# declared packages in sight.
install_and_report <- function(file, installer, ...) {
  library <- empty_folder()
  folder <- empty_folder()
  callr::r(
    function(installer, ...) installer(..., quiet = TRUE), list(installer, ...),
    libpath = c(library, .libPaths()), wd = folder
  )
  file.symlink(report_dependencies(), library)
  callr::r(function(library, file) {
    .libPaths(library, include.site = FALSE)
    epispread::epi_report(file, "report.html")
  }, list(library, file), wd = folder)
  page <- file.path(folder, "report.html")
  cat("Wrote a report of", round(file.size(page) / 1024), "kB\n")
  any(grepl("<img", readLines(page, warn = FALSE), fixed = TRUE))
}

# The folders of the packages that epispread and its report are declared to need.
report_dependencies <- function() {
  direct <- c(names(declared("Imports")), "knitr")
  installed <- utils::installed.packages()
  installed <- installed[!duplicated(rownames(installed)), ]
  indirect <- tools::package_dependencies(direct, installed, c("Depends", "Imports"), TRUE)
  folders <- find.package(unique(c(direct, unlist(indirect))))
  folders[normalizePath(dirname(folders)) != normalizePath(.Library)]
}

# Whether an installation that cannot link GSL stops with the command that installs it.
refuses_without_gsl <- function(tarball) {
  log <- tempfile()
  installed <- run(r_cmd("INSTALL", "-l", empty_folder(), tarball), c(GSL_LIBS = "-labsent"), log)
  writeLines(readLines(log))
  !installed && any(grepl("apt-get install libgsl-dev", readLines(log), fixed = TRUE))
}
