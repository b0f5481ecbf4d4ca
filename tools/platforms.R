# `make test-platforms` imitates, as far as one machine can, the ways in which others differ.

# CRAN's run of the examples and the tests may take this many seconds.
cran_seconds <- 300

# The environment variables of each job, in a list named by job.
platform_settings <- function() {
  # Compilers for ARM, as on Apple's computers, round a * b + c once where others round it twice.
  fused <- tempfile()
  on_intel <- R.version$arch == "x86_64"
  writeLines(paste("CFLAGS += -ffp-contract=fast", if (on_intel) "-mfma"), fused)
  list(
    fma = c(R_MAKEVARS_USER = fused),
    # The zone is 13 hours and 45 minutes ahead of UTC in its summer.
    locale = c(LC_ALL = "C", R_ENCODING_LOCALES = "UTF-8=C.UTF-8", TZ = "Pacific/Chatham"),
    # R hides the suggested packages, except those that run the tests and build the vignettes.
    bare = c(`_R_CHECK_DEPENDS_ONLY_` = "true"),
    cran = c(NOT_CRAN = "false", EPISPREAD_TEST_DATA = "")
  )
}

# Run R CMD check under the settings of every job, or of those in JOBS, two at a time.
make_test_platforms <- function() {
  set_up("pandoc", c("knitr", "rmarkdown", "testthat"), optional = names(declared("Suggests")))
  settings <- platform_settings()
  jobs <- words(Sys.getenv("JOBS"))
  if (length(jobs) == 0L) jobs <- names(settings)
  if (!all(jobs %in% names(settings))) stop("JOBS must be among ", toString(names(settings)), ".")
  tarball <- build_tarball(vignettes = TRUE)
  outcomes <- parallel::mclapply(jobs, function(job) {
    attempt(check_platform(job, tarball, settings[[job]]))
  }, mc.preschedule = FALSE)
  passed <- vapply(outcomes, isTRUE, NA)
  for (job in jobs[!passed]) say("FAILED: ", job, "; see build/platforms/", job)
  conclude(sum(passed), sum(!passed))
}

# Whether the examples, tests and vignettes pass under the `settings` of one job.
check_platform <- function(job, tarball, settings) {
  folder <- file.path("build", "platforms", job, "epispread.Rcheck")
  # `make check` has analysed the code, and that does not depend on the platform.
  settings <- c(settings, `_R_CHECK_USE_CODETOOLS_` = "false", `_R_CHECK_TIMINGS_` = "0")
  clean <- check_tarball(tarball, folder, "--no-manual", settings)
  counts <- test_counts(folder)
  seconds <- checking_seconds(folder, c("examples", "tests"))
  say(job, ": ", toString(paste(names(counts), counts)), "; ", seconds, " s with the examples")
  in_time <- job != "cran" || seconds < cran_seconds
  clean && counts[["PASS"]] > 0L && counts[["WARN"]] == 0L && in_time
}

# The processor time that R CMD check spent on its `steps`, from lines such as
# "* checking tests ... [93s/95s] OK". R gives the time in minutes from ten minutes on.
checking_seconds <- function(folder, steps) {
  pattern <- sprintf("^[*] checking (%s) [.]{3} \\[([0-9]+)([sm])/", paste(steps, collapse = "|"))
  log <- readLines(file.path(folder, "00check.log"))
  times <- utils::strcapture(
    pattern, grep(pattern, log, value = TRUE), data.frame(step = "", amount = 0, unit = "")
  )
  if (nrow(times) < length(steps)) stop("R CMD check did not time the ", toString(steps), ".")
  sum(times$amount * ifelse(times$unit == "m", 60, 1))
}

# The numbers in testthat's last "[ FAIL 0 | WARN 0 | SKIP 0 | PASS 9 ]" in a check, or zeros.
test_counts <- function(folder) {
  files <- dir(file.path(folder, "tests"), "^testthat[.]Rout", full.names = TRUE)
  log <- unlist(lapply(files, readLines))
  summary <- utils::tail(grep("^\\[ FAIL [0-9]+ ", log, value = TRUE), 1L)
  vapply(c("FAIL", "WARN", "SKIP", "PASS"), function(kind) {
    sum(as.integer(sub(paste0(".*", kind, " ([0-9]+).*"), "\\1", summary)))
  }, integer(1L))
}
