# Packages built from source go in a library of the project's own. One of them may bring a newer
# version of a package that the system has, and there it cannot break the user's other work.

# The folder of the project's own library.
project_library <- function() {
  file.path(getwd(), "build", "library")
}

# Put a library first, for this process and those that it starts; its folder is made if need be.
use_library <- function(library) {
  dir.create(library, recursive = TRUE, showWarnings = FALSE)
  .libPaths(c(library, .libPaths()))
  Sys.setenv(R_LIBS = paste(.libPaths(), collapse = .Platform$path.sep))
}

# Install whatever is missing of what a target needs, and return the `optional` R packages that
# could not be installed.
# `tools`: row names of `system_packages`, besides GSL and a compiler.
# `packages`: R packages to have, besides those that epispread imports.
set_up <- function(tools = character(), packages = character(), optional = character()) {
  need_tools(tools)
  packages <- c(names(declared("Imports")), packages)
  wanted <- unique(c(packages, optional))
  install_built(lacking(wanted))
  install_from_source(lacking(wanted))
  if (length(lacking(packages)) > 0L) {
    stop("These R packages could not be installed: ", toString(lacking(packages)), ".")
  }
  absent <- lacking(optional)
  if (length(absent) > 0L) say("Going on without ", toString(absent), ": could not be installed")
  invisible(absent)
}

# The least versions of the packages in fields of DESCRIPTION, named by package.
declared <- function(fields) {
  entries <- trimws(unlist(strsplit(read.dcf("DESCRIPTION", fields), ",")))
  versions <- ifelse(grepl(">=", entries), gsub(".*>=\\s*|\\s*[)]", "", entries), "0.0")
  stats::setNames(versions, sub("\\s*[(].*", "", entries))
}

# Those of `packages` that are absent, or older than DESCRIPTION allows.
lacking <- function(packages) {
  least <- declared(c("Imports", "Suggests"))
  Filter(function(package) {
    !nzchar(system.file(package = package)) ||
      package %in% names(least) && utils::packageVersion(package) < least[[package]]
  }, packages)
}

# The user's repositories, or R's own default mirror where none is chosen.
repositories <- function() {
  chosen <- getOption("repos")
  unset <- chosen == "@CRAN@"
  if (any(unset)) chosen[unset] <- utils::getCRANmirrors(local.only = TRUE)$URL[1L]
  chosen
}

# Install Debian's builds of `packages`, and of what the ones that it lacks depend on.
install_built <- function(packages) {
  debian_r <- "/usr/lib/R/site-library" %in% .Library.site
  if (length(packages) == 0L || !debian_r || !apt_ready()) {
    return(invisible())
  }
  debian_name <- function(package) sprintf("r-cran-%s", tolower(package))
  offered <- output_of(c("apt-cache", "pkgnames", "r-cran-"))
  delayedAssign("index", utils::available.packages(repos = repositories()))
  repeat {
    unbuilt <- packages[!debian_name(packages) %in% offered]
    needed <- if (length(unbuilt) > 0L) unlist(tools::package_dependencies(unbuilt, index))
    more <- setdiff(lacking(needed), packages)
    if (length(more) == 0L) break
    packages <- c(packages, more)
  }
  apt_install(intersect(debian_name(packages), offered))
}

# Install packages, and what they lack, from R's repository.
install_from_source <- function(packages, library = project_library()) {
  if (length(packages) == 0L) {
    return(invisible())
  }
  say("Installing from R's repository, in ", library, ": ", toString(packages))
  logs <- empty_folder(file.path("build", "install-logs"))
  attempt(utils::install.packages(
    packages, library, repositories(),
    Ncpus = min(parallel::detectCores(), 4L, na.rm = TRUE), quiet = TRUE, keep_outputs = logs
  ))
  if (!all(packages %in% dir(library))) say("The logs of the installations are in ", logs)
}
