# Photograph the top of the report that the README's own example writes.
draw_readme_figure <- function() {
  browser <- Filter(nzchar, Sys.which(c("chromium", "chromium-browser", "google-chrome")))
  if (length(browser) == 0L) {
    say("The README's picture stays as it is: it needs Chromium.")
    return(TRUE)
  }
  lines <- readLines("README.md")
  start <- match("library(epispread)", lines)
  code <- lines[start:(start + match("```", lines[-seq_len(start)]) - 1L)]
  file <- file.path(getwd(), "man", "figures", "README-report.png")
  home <- setwd(tempdir())
  on.exit(setwd(home))
  page <- eval(parse(text = code), new.env())
  run_quietly(c(
    browser[[1L]], "--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1100,900",
    paste0("--screenshot=", file), paste0("file://", page)
  ))
  say("Wrote ", file)
}
