# `make coverage` and `make mutate` work on copies of the package, and leave the checkout as it is.

# Copy a package's sources to a new folder, without compiled files, and return its path.
copy_sources <- function(folder, from = ".") {
  folder <- empty_folder(folder)
  file.copy(file.path(from, setdiff(dir(from), c("build", "site"))), folder, recursive = TRUE)
  unlink(dir(file.path(folder, "src"), "[.](o|so)$", full.names = TRUE))
  folder
}

# Compile the C files of a copy that have no object file yet, link them, and say if that worked.
# `settings`: lines for make, such as "CFLAGS = -O0".
compile_copy <- function(folder, settings = character(), log = tempfile()) {
  if (!file.exists(file.path(folder, "src", "Makevars"))) {
    in_folder(folder, run_quietly("./configure"))
  }
  makevars <- tempfile()
  writeLines(settings, makevars)
  in_folder(file.path(folder, "src"), run(
    r_cmd("SHLIB", "-o", "epispread.so", dir(pattern = "[.]c$")), c(R_MAKEVARS_USER = makevars), log
  ))
}

# Copy the checkout and compile the copy, or stop with the compiler's messages.
compiled_copy <- function(folder, settings = character()) {
  folder <- copy_sources(folder)
  log <- tempfile()
  if (!compile_copy(folder, settings, log)) {
    writeLines(readLines(log))
    stop("The package does not compile.")
  }
  folder
}

# Load a compiled copy, and return its namespace.
load_copy <- function(folder) {
  load_checkout(folder, compile = FALSE, helpers = FALSE)
}
