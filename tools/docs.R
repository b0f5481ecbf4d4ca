make_document <- function() {
  set_up(packages = c("pkgbuild", "pkgload", "roxygen2"))
  roxygen2::roxygenise(load_code = function(path) {
    load_checkout(path, helpers = FALSE, attach_testthat = FALSE)
  })
}

make_site <- function() {
  set_up("pandoc", "pkgdown", optional = names(declared("Suggests")))
  install_epispread()
  pkgdown::build_site(install = FALSE, preview = FALSE)
  say("The site is ", file.path(getwd(), "site", "index.html"))
}
