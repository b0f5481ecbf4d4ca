# From tables to a panel, for `read_panel()` and `epi_panel()`: describe the columns, decide their
# roles, build the panel and check it. What is decided on the way becomes the panel's spec.

# The arguments that name columns. The totals are for a table that has both forms of a count.
role_arguments <- c(panel_roles, total_columns, "as_of")

# The panel of `sources`, a list of lists of tables, named by the count that wide ones hold. `given`
# are the user's arguments, `settings` is from `read_settings()`, and `input` is what the user gave.
interpret <- function(sources, given, settings, input) {
  settings$screened <- inherits(input, "epi_panel")
  attempt <- function(arguments) assemble_panel(sources, arguments, settings)
  heard <- new.env()
  # The sources are read inside the handlers, as the choice of a sheet leaves a note too.
  panel <- withCallingHandlers(
    attempt(given),
    epispread_note = function(note) {
      heard[[note$kind]] <- c(heard[[note$kind]], list(note$entry))
      invokeRestart("answered", NULL)
    },
    epispread_question = function(question) {
      invokeRestart("answered", tried_advice(question$remedies, given, attempt))
    }
  )
  # The repairs of a panel that was passed in come before those of this reading.
  log <- rbind(if (settings$screened) attr(input, "repairs"), attr(panel, "repairs"))
  if (settings$screened && identical(c(panel), c(input))) {
    return(new_panel(restore_panel(panel, input), log))
  }
  panel <- new_panel(panel, log)
  attr(panel, "panel_spec") <- new_spec(as.list(heard), panel, sources, given, settings)
  with_record(panel)
}

# One reading of `sources` with the arguments `given`.
assemble_panel <- function(sources, given, settings) {
  call <- settings$call
  settings$options <- panel_options(given, call)
  settings$options$cumulative_stated <- settings$options$cumulative_stated && !settings$by_default
  settings$roles <- check_roles(given[intersect(role_arguments, names(given))], call)
  settings$count_rows <- "cases" %in% names(given) && is.null(given[["cases"]])
  settings$format <- given[["format"]] %||% "auto"
  parts <- unlist(unname(Map(function(tables, count) {
    settings[["count"]] <- if (nzchar(count)) count
    unlist(lapply(tables, read_layout, settings), recursive = FALSE)
  }, sources, rlang::names2(sources))), recursive = FALSE)
  format <- names(parts)[1L]
  facts <- attr(parts[[1L]], "facts")
  options <- settings$options
  options[names(facts)] <- facts
  options$public <- format %in% names(public_readers())
  options$screened <- settings$screened
  options$numbered_weeks <- options$numbered_weeks && options$weeks == "auto"
  tell_pipeline("note", kind = "format", entry = list(format = format, parts = length(parts)))
  panel <- build_panel(combine_parts(parts, call), options, call)
  if (format == "jhu" && "recovered" %in% names(panel)) panel <- end_recoveries(panel)
  if (options$screened) panel else screen_counts(settle_unit(panel, options), options)
}

# A panel that knows if it holds rates or shares, by its values or by its column's name.
settle_unit <- function(panel, options) {
  column <- options$columns_of[["cases"]]
  unit <- panel_unit(panel)
  renamed <- !is.null(column) && column != "cases"
  if (unit == "count" && renamed && name_meanings(column)$rate) unit <- "rate"
  # Cleaning shares counts out into fractions, but a panel that was written out has whole totals.
  if (unit != "count" && !is.null(options$columns_of[["cum_cases"]])) {
    totals <- panel$cum_cases[panel_index(panel)$last]
    if (isTRUE(all(abs(totals - round(totals)) < 1e-6))) unit <- "count"
  }
  if (unit != "count") {
    inform_epi("The values of {.field {column %||% 'cases'}} are {unit}s or other fractions, and
                not counts.", class = "epispread_rates")
  }
  with_unit(panel, unit)
}

# A table with standard names, and the facts of `table_facts` that its reading found out.
as_part <- function(data, roles, ...) {
  date <- roles[["date"]]
  numbered <- length(date) == 1L && grepl(" and ", date) && unit_of_name(date) %in% "week"
  totals <- startsWith(names(roles), "cum_") & !sub("^cum_", "", names(roles)) %in% names(roles)
  names(roles)[totals] <- sub("^cum_", "", names(roles)[totals])
  versioned <- "as_of" %in% names(roles)
  facts <- list(columns_of = roles, versioned = versioned, numbered_weeks = numbered)
  structure(data, facts = utils::modifyList(facts, list(...)))
}

# One data frame from those of several files.
combine_parts <- function(parts, call) {
  kinds <- paste(names(parts), vapply(parts, function(part) {
    paste(intersect(c("parent", "county", "cum_cases"), names(part)), collapse = " ")
  }, ""))
  kinds[names(parts) == "jhu"] <- "jhu"
  if (length(unique(kinds)) > 1L) {
    files <- vapply(parts[!duplicated(kinds)], function(part) as.character(part$.file[1L]), "")
    abort_epi("{files} are different kinds of file. Read each kind on its own.", call = call)
  }
  data <- if (length(parts) > 1L) stack_parts(parts) else parts[[1L]]
  if (names(parts)[1L] == "dpc" && "parent" %in% names(data)) data <- tidy_provinces(data)
  if (nrow(data) == 0L) abort_epi("No row of {.arg file} belongs to a region.", call = call)
  data
}

# Stack files whose keys may have been read with different types.
stack_parts <- function(parts) {
  for (column in unique(unlist(lapply(parts, names)))) {
    held <- which(vapply(parts, function(part) column %in% names(part), NA))
    classes <- vapply(parts[held], function(part) class(part[[column]])[1L], "")
    if (length(unique(classes)) > 1L && !all(classes %in% c("logical", "numeric", "integer"))) {
      for (i in held) parts[[i]][[column]] <- code_text(parts[[i]][[column]])
    }
  }
  stack_frames(unname(parts))
}
