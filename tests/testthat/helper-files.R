# A temporary file of lines, or of raw bytes, in `folder`.
text_file <- function(content, name = "counts.csv", folder = tempfile(), encoding = "UTF-8") {
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  if (!is.raw(content)) {
    text <- enc2utf8(paste0(content, "\n", collapse = ""))
    content <- iconv(list(charToRaw(text)), "UTF-8", encoding, toRaw = TRUE)[[1L]]
  }
  writeBin(content, file.path(folder, name))
  file.path(folder, name)
}

read_quietly <- function(...) suppressMessages(read_panel(...))

# An invented long file, and the panel that every re-saved form of it must give.
long_lines <- c(
  "region,date,cases,deaths",
  "Z\u00fcrich,2020-03-12,1200,3", "Z\u00fcrich,2020-03-13,987,5",
  "Bern,2020-03-12,15,0", "Bern,2020-03-13,12034,1"
)

expect_long_panel <- function(file, ...) {
  expected <- epi_panel(data.frame(
    region = rep(c("Z\u00fcrich", "Bern"), each = 2L), date = as.Date("2020-03-12") + 0:1,
    cases = c(1200, 987, 15, 12034), deaths = c(3, 5, 0, 1)
  ))
  testthat::expect_identical(read_quietly(file, ...), expected)
}

# An invented regional file in the Protezione Civile's layout, for one day of March 2020.
dpc_lines <- function(day, names = c("P.A. Bolzano", "P.A. Trento", "Friuli Venezia Giulia"),
                      codes = c("21", "22", "06")) {
  c(
    "data,stato,codice_regione,denominazione_regione,lat,long,deceduti,totale_casi,tamponi,note",
    sprintf(
      "2020-03-%02dT18:00:00,ITA,%s,%s,46.1234,11.5678,%d,%d,%d,", day, codes, names, day,
      day^2 * 1:3, day * 100L
    )
  )
}

packed_file <- function(lines, open) {
  path <- tempfile()
  connection <- open(path, "wb")
  writeLines(lines, connection, useBytes = TRUE)
  close(connection)
  path
}
