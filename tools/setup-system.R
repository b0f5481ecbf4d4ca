# What the targets need besides R packages, and the package that has it under each manager.
system_packages <- rbind(
  compiler = c(apt = "r-base-dev", dnf = "R-devel", brew = "gcc"),
  gsl = c("libgsl-dev", "gsl-devel", "gsl"),
  pandoc = c("pandoc", "pandoc", "pandoc"),
  git = c("git", "git", "git"),
  qpdf = c("qpdf", "qpdf", "qpdf"),
  checkbashisms = c("devscripts", "devscripts-checkbashisms", "checkbashisms"),
  `clang-format` = c("clang-format", "clang-tools-extra", "clang-format"),
  `clang-tidy` = c("clang-tidy", "clang-tools-extra", "llvm"),
  clang = c("clang-19", "clang", "llvm"),
  mingw = c("gcc-mingw-w64-x86-64-win32", "mingw64-gcc", "mingw-w64")
)

# Whether a tool, named as in the rows of `system_packages`, is installed.
has_tool <- function(tool) {
  switch(tool,
    compiler = has_program(r_config("CC")[1L]),
    gsl = has_program("gsl-config") || nzchar(Sys.getenv("GSL_LIBS")),
    clang = length(c23_clang()) > 0L,
    mingw = has_program(mingw_gcc),
    has_program(tool)
  )
}

# The cross-compiler for 64-bit Windows.
mingw_gcc <- "x86_64-w64-mingw32-gcc"

# The name of a clang that knows C23, which takes version 18 or later, or `character()`.
c23_clang <- function() {
  knows_c23 <- function(clang) {
    run(c(clang, "-std=gnu23", "-fsyntax-only", "-x", "c", nullfile()), log = FALSE)
  }
  utils::head(Filter(knows_c23, c("clang", "clang-19")), 1L)
}

# Install the tools that are missing, or stop with the command that does.
need_tools <- function(tools) {
  absent <- Filter(Negate(has_tool), c("compiler", "gsl", tools))
  if (length(absent) > 0L && apt_ready()) {
    # One at a time, so that a package which this system lacks does not stop the others.
    for (package in system_packages[absent, "apt"]) apt_install(package)
  }
  absent <- Filter(Negate(has_tool), absent)
  if (length(absent) > 0L) {
    managers <- c(apt = "sudo apt-get", dnf = "sudo dnf", brew = "brew")
    found <- Filter(has_program, names(managers))
    commands <- vapply(if (length(found) > 0L) found[1L] else names(managers), function(name) {
      paste(c(" ", managers[[name]], "install", unique(system_packages[absent, name])),
        collapse = " "
      )
    }, "")
    stop("Missing: ", toString(absent), ". Install with\n", paste(commands, collapse = "\n"))
  }
}

# Run apt-get as root, with the arguments in `...`.
apt_get <- function(...) {
  sudo <- if (Sys.info()[["effective_user"]] != "root") "sudo"
  run_quietly(c(
    sudo, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-o", "DPkg::Lock::Timeout=300", ...
  ))
}

# Whether apt is there and may be used; the first call refreshes its lists.
apt_ready <- local({
  ready <- NULL
  function() {
    if (is.null(ready)) {
      root <- Sys.info()[["effective_user"]] == "root"
      ready <<- has_program("apt-get") && (root || has_program("sudo") && may_sudo())
      if (ready) attempt(apt_get("update"))
    }
    ready
  }
})

# Whether the user can act as root, asking for a password only at a terminal.
may_sudo <- function() {
  say("Some packages are missing, and apt-get needs sudo to install them")
  run(c("sudo", if (!isatty(stdin())) "-n", "true"))
}

# Install Debian packages, and show any error without stopping.
apt_install <- function(packages) {
  if (length(packages) > 0L) {
    say("Installing with apt-get: ", paste(packages, collapse = " "))
    attempt(apt_get("install", "--yes", "--no-install-recommends", packages))
  }
}
