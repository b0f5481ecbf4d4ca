# A column `x` of a sorted panel as a matrix, with a row for each of `size` periods that end on
# `last` and a column for each region. Cells without a row of the panel are `NA`. By default `x` is
# the rows' numbers, with which several columns can be laid out alike. `off_step` takes a date that
# lies between two of the matrix as the "later" one, the "earlier" one or "neither".
panel_matrix <- function(panel, index, last, size, x = seq_len(nrow(panel)), off_step = "later") {
  periods_back <- periods_between(panel$date, last, index$period)
  step <- size - switch(off_step,
    later = floor(periods_back),
    earlier = ceiling(periods_back),
    neither = replace(periods_back, periods_back %% 1 != 0, NA)
  )
  inside <- which(step >= 1 & step <= size)
  region <- rep.int(seq_along(index$size), index$size)
  cells <- matrix(x[NA_integer_], size, length(index$size))
  cells[cbind(step[inside], region[inside])] <- x[inside]
  cells
}
