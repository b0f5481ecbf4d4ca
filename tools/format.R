# styler needs newer versions of purrr and vctrs than Debian has, and those break Debian's dplyr. So
# it has a library of its own, and is loaded only in a process of its own.
styler_library <- file.path("build", "styler")

# What is needed to run styler and may come from the system.
styler_packages <- c("callr", "magrittr", "R.cache", "roxygen2", "rprojroot", "withr")

# Format the source files, or those whose paths match FILES.
make_format <- function() {
  set_up("clang-format", styler_packages)
  set_up_styler()
  files <- grep(Sys.getenv("FILES"), source_files(), value = TRUE)
  if (length(files) == 0L) stop("FILES matches no source file.")
  c_files <- grep("^src/.*[.][ch]$", files, value = TRUE)
  if (length(c_files) > 0L) run_quietly(c("clang-format", "-i", c_files))
  changed <- run_styler(files, rewrite = TRUE)
  writeLines(sprintf("Formatted %s", names(which(changed))))
  writeLines(sprintf("styler cannot parse %s", names(which(is.na(changed)))))
  !anyNA(changed)
}

# Whether the R files among `files` are as styler would write them.
check_r_format <- function(files) {
  changed <- run_styler(files, rewrite = FALSE)
  unformatted <- names(changed)[!changed %in% FALSE]
  writeLines(sprintf("%s is not formatted: run `make format`", unformatted))
  length(unformatted) == 0L
}

# Whether C files are as clang-format would write them.
check_c_format <- function(files) {
  length(files) == 0L || run(c("clang-format", "--dry-run", "--Werror", files))
}

# Install styler in its library, with whatever it needs in a newer version than the system has.
set_up_styler <- function() {
  installed <- function() nzchar(system.file(package = "styler", lib.loc = styler_library))
  if (!installed()) {
    dir.create(styler_library, recursive = TRUE, showWarnings = FALSE)
    install_from_source("styler", normalizePath(styler_library))
  }
  if (!installed()) stop("styler could not be installed.")
}

# Whether styler changes each R file, or `NA` where it fails. As it is slow, files are left out
# whose checksum this version of it has passed before.
run_styler <- function(files, rewrite) {
  files <- grep("[.]R$", files, value = TRUE)
  passed <- file.path("build", "formatted", utils::packageVersion("styler", styler_library))
  dir.create(passed, recursive = TRUE, showWarnings = FALSE)
  stamps <- file.path(passed, tools::md5sum(files))
  new <- !file.exists(stamps)
  if (!any(new)) {
    return(stats::setNames(logical(), character()))
  }
  callr::r(
    style_files, list(files[new], stamps[new], rewrite),
    libpath = c(normalizePath(styler_library), .libPaths())
  )
}

# The part of `run_styler()` in styler's process, which creates the stamp of each file that passes.
style_files <- function(files, stamps, rewrite) {
  styler::cache_deactivate(verbose = FALSE)
  changed <- parallel::mclapply(seq_along(files), function(i) {
    changed <- styler::style_file(files[i], dry = if (rewrite) "off" else "on")$changed
    if (isFALSE(changed)) file.create(stamps[i])
    changed
  })
  stats::setNames(vapply(changed, function(x) if (is.logical(x)) x else NA, NA), files)
}
