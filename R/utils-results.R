# Mark a result with the version of its stored layout, and give it `class` as its whole class. A
# plain data frame becomes an `epi_frame`, which knits as a table.
new_result <- function(x, class = oldClass(x)) {
  attr(x, "format_version") <- 1L
  class(x) <- if (identical(class, "data.frame")) c("epi_frame", class) else class
  x
}
