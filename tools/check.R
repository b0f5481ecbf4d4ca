# Run R CMD check --as-cran on all but the tests, which `make test` runs.
make_check <- function() {
  set_up(
    c("pandoc", "qpdf", "checkbashisms"), c("knitr", "rmarkdown"),
    optional = names(declared("Suggests"))
  )
  manual <- has_program(c("pdflatex", "makeindex", "tidy"))
  if (!manual) say("The PDF and HTML manuals are not checked: that takes LaTeX and HTML Tidy")
  clean <- check_tarball(
    build_tarball(vignettes = TRUE), file.path("build", "check", "epispread.Rcheck"),
    c("--as-cran", "--no-tests", if (!manual) "--no-manual")
  )
  conclude(sum(clean), sum(!clean))
}

# Whether R CMD check finds nothing about a source package.
# `folder`: where the check leaves its logs, a path that ends in "epispread.Rcheck".
# `options`: those of R CMD check.
# `settings`: environment variables, which override the usual ones.
check_tarball <- function(tarball, folder, options, settings = character()) {
  usual <- c(
    NOT_CRAN = "true",
    # The default font for code is in no small LaTeX installation.
    R_RD4PDF = "times,hyper",
    `_R_CHECK_FORCE_SUGGESTS_` = "false",
    # These two ask servers on the internet.
    `_R_CHECK_CRAN_INCOMING_REMOTE_` = "false", `_R_CHECK_SYSTEM_CLOCK_` = "false",
    R_PROFILE_USER = offline_profile()
  )
  command <- r_cmd("check", options, "-o", empty_folder(dirname(folder)), tarball)
  finished <- run(command, c(usual, settings))
  findings <- tools::check_packages_in_dir_details(logs = file.path(folder, "00check.log"))
  serious <- findings$Status %in% c("ERROR", "WARNING", "NOTE", "FAILURE")
  findings <- findings[serious & !expected_note(findings), ]
  for (i in seq_len(nrow(findings))) say(findings$Status[i], " in checking ", findings$Check[i])
  nrow(findings) == 0L && finished
}

# The path of a start-up file that gives R an empty local repository. Even without its remote
# checks, R CMD check looks in the repositories for circular dependencies.
offline_profile <- function() {
  repository <- empty_folder()
  file.create(file.path(empty_folder(file.path(repository, "src", "contrib")), "PACKAGES"))
  address <- paste0("file://", repository)
  repositories <- c(CRAN = address, BioCsoft = address, BioCann = address, BioCexp = address)
  profile <- tempfile()
  writeLines(deparse(call("options", repos = repositories)), profile)
  profile
}

# Which findings are notes about the machine, not about the package.
# `findings`: data frame of `Status` and `Output`, one row a check.
expected_note <- function(findings) {
  expected <- paste(
    sep = "|",
    "^Maintainer: ", "^New submission$", "^Skipping checking math rendering", "^$"
  )
  only_expected <- vapply(strsplit(findings$Output, "\n"), function(lines) {
    all(grepl(expected, lines))
  }, logical(1L))
  uninstalled <- grepl("^Packages? suggested but not available[^:]*:[^:]*$", findings$Output)
  findings$Status == "NOTE" & (only_expected | uninstalled)
}
