# The path of a real public file. Such files are not part of the package.
real_file <- function(...) {
  folder <- Sys.getenv("EPISPREAD_TEST_DATA")
  testthat::skip_if(folder == "", "EPISPREAD_TEST_DATA is not set")
  file.path(folder, ...)
}

# Published figures and best known optima.
reference_table <- function(name) {
  utils::read.csv(testthat::test_path("reference", name))
}
