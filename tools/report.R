# Write the HTML report on the file in DATA, or else on the Italian regions.
make_report <- function() {
  file <- path.expand(Sys.getenv("DATA"))
  if (nzchar(file) && !grepl("://", file, fixed = TRUE) && !file.exists(file)) {
    stop("DATA names no file or folder: ", file)
  }
  absent <- set_up(
    character(), c("knitr", if (grepl("[.]xlsx?$", tolower(file))) "readxl"),
    optional = if (!nzchar(file)) "covid19italy"
  )
  install_epispread()
  title <- formals(epispread::epi_report)$title
  input <- if (nzchar(file)) {
    say("Reporting on ", file)
    file
  } else if (length(absent) == 0L) {
    say("Reporting on the Italian regions (Protezione Civile, from the covid19italy package)")
    covid19italy::italy_region
  } else {
    say("Reporting on SIMULATED data, as the covid19italy package could not be had")
    title <- "A simulated epidemic"
    system.file("extdata", "simulated.csv", package = "epispread", mustWork = TRUE)
  }
  output <- file.path(getwd(), "build", "report.html")
  arguments <- eval(str2lang(paste0("list(", Sys.getenv("ARGS"), ")")), globalenv())
  if (is.null(arguments[["title"]])) arguments$title <- title
  withCallingHandlers(
    do.call(function(...) epispread::epi_report(input, output, ...), arguments),
    epispread_error = function(error) say("Arguments go in ARGS, as in ARGS='weeks = \"mmwr\"'")
  )
  say("The report is ", output)
}
