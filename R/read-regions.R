# Which columns of a long table name its regions.

# The column of regions, with a coarser one if its names need it; or `NULL` for a single series.
# `date` is the column of dates, or `NULL` if a row is a whole region.
decide_region <- function(table, columns, date, settings) {
  free <- free_columns(columns, c(settings$roles, date), settings)
  free$named <- free$key %in% column_aliases$region
  places <- take_rows(free, free$named | free$place & (free$kind == "text" | free$label))
  if (identical(places$named, TRUE)) {
    return(settle_role("region", places$column, whole_name))
  }
  places$size <- vapply(table[places$column], data.table::uniqueN, 0L)
  cells <- function(columns) count_cells(table, c(date, columns))
  named <- take_rows(places, places$named)
  coarsest <- named$column[order(named$key != "region", named$column != "region", named$size)][1L]
  if (nrow(named) > 0L && cells(coarsest) == nrow(table)) {
    return(named_region(table, named, coarsest, settings))
  }
  finest <- finest_place(table, places)
  if (length(finest) > 0L && cells(finest[1L]) > cells(NULL)) {
    return(settle_role("region", finest, "it names the smallest areas in the table"))
  }
  if (nrow(named) > 0L) {
    return(settle_role("region", coarsest, whole_name))
  }
  guess_region(table, free, date, settings)
}

# The `coarsest` of the `named` columns, which already gives each row its own region and date. It is
# refused if another of them divides the rows in a different way.
named_region <- function(table, named, coarsest, settings) {
  differs <- vapply(named$column, function(x) {
    count_cells(table, c(coarsest, x)) > named$size[named$column == coarsest]
  }, NA)
  if (any(differs) && name_key(coarsest) != "region") {
    refuse_rivals(table, "region", c(coarsest, named$column[differs]), settings)
  }
  settle_role("region", coarsest, whole_name)
}

# The finest of the `places`, with the parent that its names need; or `NULL` if there are none.
finest_place <- function(table, places) {
  if (nrow(places) == 0L) {
    return(NULL)
  }
  is_code <- function(x) mean(grepl("\\d{2}|^\\d$|^[A-Z]{2,3}$", known_text(x))) > 0.5
  coded <- vapply(table[places$column], is_code, NA) %in% TRUE
  # A name is preferred to a code that is hardly finer.
  finest <- order(-places$size * ifelse(coded, 0.5, 1), !places$named)[1L]
  coarser <- places$size < places$size[finest]
  parents <- places$column[coarser][order(coded[coarser])]
  place <- places$column[finest]
  c(place, Find(function(parent) needs_parent(table, place, parent), parents))
}

# A column of labels that gives each row of a `date` its own region, with a warning; or `NULL`.
guess_region <- function(table, free, date, settings) {
  dates <- count_cells(table, date)
  if (dates %in% c(1L, nrow(table))) {
    return(NULL)
  }
  labels <- take_rows(free, free$kind == "text" | free$kind == "whole" & !free$some_measure)
  strata <- is_stratum_name(labels$key) | grepl(kind_words, labels$key)
  parting <- Filter(function(column) {
    size <- data.table::uniqueN(table[[column]])
    # Regions come back on most dates, as serial numbers and counts do not.
    size * dates <= 2 * nrow(table) &&
      count_cells(table, c(date, column, settings$options$sum_over)) == nrow(table)
  }, setdiff(labels$column[!strata][order(labels$kind[!strata])], status_column(table, 2L)))
  if (length(parting) > 0L) {
    summed <- remedy(list(sum_over = parting), "If its values are subgroups to add up", 9)
    reason <- "it distinguishes the rows of each date"
    guess_role("region", parting[1L], parting[-1L], reason, list(summed))
  }
}
