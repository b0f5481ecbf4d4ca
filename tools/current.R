# Run the tests on the current release of every import. Users install those, while `make test`
# prefers Debian's older builds.
make_test_current <- function() {
  set_up("pandoc", c("pkgbuild", "pkgload", "testthat"), optional = names(declared("Suggests")))
  library <- file.path(getwd(), "build", "current")
  use_library(library)
  # An old dplyr does not run on the vctrs that a current ggplot2 brings.
  install_current(c(names(declared("Imports")), "dplyr"), library)
  # These cannot be suggested, as they do not install beside Debian's dplyr.
  install_from_source(lacking(names(declared("Config/Needs/test-current"))), library)
  load_checkout()
  counts <- run_tests(test_files())
  conclude(counts[["passed"]], counts[["failed"]], counts[["skipped"]])
}

# Install the current release of packages, and of what they need, where an older one would load.
# `library`: the folder to install in, which is first among the libraries.
install_current <- function(packages, library) {
  index <- utils::available.packages(repos = repositories())
  if (nrow(index) == 0L) stop("R's repository cannot be reached.")
  packages <- intersect(packages, rownames(index))
  version <- function(package) format(utils::packageVersion(package))
  current <- package_version(index[packages, "Version"])
  outdated <- function() packages[vapply(packages, version, "") < current]
  install_from_source(outdated(), library)
  if (length(outdated()) > 0L) stop("No current release of ", toString(outdated()), " installs.")
  say("Testing with ", toString(paste(packages, vapply(packages, version, ""))))
}
