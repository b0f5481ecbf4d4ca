#' Download Italy's COVID-19 counts
#'
#' Downloads the daily COVID-19 counts of the Dipartimento della Protezione Civile (licence CC BY
#' 4.0) into R's cache folder, for [read_panel()]. A download replaces the cached copy only if it is
#' complete and can be read as a panel. If it fails and there is a cached copy, that is returned
#' with a warning.
#'
#' @param level String: `"regions"`, `"provinces"` or `"national"`.
#' @param commit String: the hash of a commit in the source's Git repository, to get the file as it
#'   was published then. Such a file never changes, so it is downloaded only once. `NULL` gets the
#'   latest file.
#' @param cache String: the folder to keep the file in.
#' @param repository String: the base URL of the repository's raw files. Change it to use a mirror.
#' @return A string: the path of the file.
#' @examples
#' # With a network: read_panel(download_italy()). Here a folder stands in for the repository.
#' mirror <- tempfile()
#' folder <- file.path(mirror, "master", "dati-regioni")
#' dir.create(folder, recursive = TRUE)
#' writeLines(
#'   c("data,denominazione_regione,totale_casi", "2020-03-01,Molise,0", "2020-03-02,Molise,3"),
#'   file.path(folder, "dpc-covid19-ita-regioni.csv")
#' )
#' read_panel(download_italy(cache = tempfile(), repository = paste0("file://", mirror)))
#' @export
download_italy <- function(level = c("regions", "provinces", "national"), commit = NULL,
                           cache = tools::R_user_dir("epispread", "cache"),
                           repository = "https://raw.githubusercontent.com/pcm-dpc/COVID-19") {
  call <- environment()
  stems <- c(regions = "regioni", provinces = "province", national = "andamento-nazionale")
  stem <- stems[[check_choice(level, names(stems))]]
  check_string(cache)
  check_string(repository)
  if (!is.null(commit) && !(rlang::is_string(commit) && grepl("^[0-9a-fA-F]{7,40}$", commit))) {
    abort_argument(commit, "a hash of 7 to 40 hexadecimal digits", "commit", call)
  }
  path <- file.path(cache, paste0("dpc-", stem, "-", commit %||% "latest", ".csv"))
  if (!is.null(commit) && file.exists(path)) {
    return(path)
  }
  address <- sprintf(
    "%s/%s/dati-%s/dpc-covid19-ita-%3$s.csv", sub("/+$", "", repository), commit %||% "master", stem
  )
  tryCatch(replace_download(address, path, call), epispread_error = function(error) {
    if (!file.exists(path)) stop(error)
    warn_epi(c(
      "The download failed, so the copy of {format(file.mtime(path), '%Y-%m-%d')} is used.",
      x = "{conditionMessage(error)}"
    ))
  })
  path
}

# Download beside `path`, check the file, and only then move it into place.
replace_download <- function(address, path, call) {
  dir.create(dirname(path), showWarnings = FALSE, recursive = TRUE)
  partial <- tempfile("download-", dirname(path))
  on.exit(unlink(partial))
  if (!suppressWarnings(file.create(partial))) {
    abort_epi("Cannot write in {.path {dirname(path)}}. Choose another {.arg cache}.", call = call)
  }
  read_strictly(writeBin(fetch_url(address, call), partial), address, call)
  tryCatch(
    suppressWarnings(suppressMessages(read_panel(partial, format = "dpc"))),
    epispread_error = function(error) {
      abort_epi(c(
        "{address} did not give a complete Protezione Civile file.",
        x = "{conditionMessage(error)}"
      ), call = call)
    }
  )
  read_strictly(file.rename(partial, path), address, call)
}
