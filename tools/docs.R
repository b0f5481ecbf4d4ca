# Regenerate NAMESPACE and man/.
make_document <- function() {
  set_up(packages = c("pkgbuild", "pkgload", "roxygen2"))
  roxygen2::roxygenise(load_code = function(path) {
    load_checkout(path, helpers = FALSE, attach_testthat = FALSE)
  })
}

# Build the pkgdown site in site/.
make_site <- function() {
  set_up("pandoc", "pkgdown", optional = names(declared("Suggests")))
  install_epispread()
  # pkgdown would look the package up in the public repositories, and stop without a network.
  options(pkgdown.internet = FALSE)
  pkgdown::build_site(install = FALSE, preview = FALSE)
  mend_site_links()
  say("The site is ", file.path(getwd(), "site", "index.html"))
}

# Point the README's links, which name files of the source, to the pages made from them.
mend_site_links <- function() {
  home <- file.path("site", "index.html")
  lines <- gsub("\"vignettes/([a-z-]+)[.]Rmd\"", "\"articles/\\1.html\"", readLines(home))
  writeLines(lines, home, useBytes = TRUE)
  page <- file.path(empty_folder(file.path("site", "bench")), "README.html")
  run_quietly(c(
    "pandoc", "--from=gfm", "--standalone", "--metadata=pagetitle:Benchmarks", "-o", page,
    file.path("bench", "README.md")
  ))
}
