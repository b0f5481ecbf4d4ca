#' Draw the README's picture by running the README's own example
draw_readme_figure <- function() {
  lines <- readLines("README.md")
  start <- match("```r", lines)
  code <- lines[(start + 1L):(start + match("```", lines[-seq_len(start)]) - 1L)]
  plot <- eval(parse(text = code), new.env()) + ggplot2::theme_minimal()
  file <- file.path("man", "figures", "README-forecast.png")
  ggplot2::ggsave(file, plot, width = 9, height = 2.6, dpi = 110, bg = "white")
  say("Wrote ", file)
}
