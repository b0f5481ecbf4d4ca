# Check the arguments that say how files are written, and return them as the readers' `settings`.
# `epi_panel()` sets `as_is`, as it converts nothing, and `by_default` if it was not given
# `cumulative`. `read_panel()` sets `dated`, as its table must have dates.
read_settings <- function(sheet, encoding, decimal, date_order, call) {
  if (is.numeric(sheet)) check_number(sheet, min = 1, whole = TRUE, call = call)
  if (!is.null(sheet) && !is.numeric(sheet)) check_string(sheet, call = call)
  if (!is.null(encoding)) check_string(encoding, call = call)
  if (!is.null(decimal)) decimal <- check_choice(decimal, c(".", ","), call = call)
  date_order <- check_choice(date_order, date_orders, call = call)
  list(
    sheet = sheet, encoding = encoding, decimal = decimal, date_order = date_order, call = call,
    as_is = FALSE, by_default = FALSE, dated = FALSE
  )
}

# Read files into tables, one for all the files that share a header. A table has the file's columns,
# then `.file` and `.line`. Columns whose type is in any doubt are left as text for
# `convert_numbers()`.
read_tables <- function(file, settings) {
  call <- settings$call
  if (is.data.frame(file)) {
    check_frame(file, names(file)[1L], call = call)
    return(list(frame_table(file, "the data", call)))
  }
  sources <- load_sources(file, call)
  kinds <- vapply(sources, file_kind, "")
  binary <- kinds != "text"
  tables <- Map(function(bytes, label, kind) {
    if (kind == "parquet") read_parquet(bytes, label, call) else read_sheet(bytes, label, settings)
  }, sources[binary], names(sources)[binary], kinds[binary])
  if (!all(binary)) {
    texts <- decode_sources(sources[!binary], settings$encoding, call)
    rm(sources)
    headers <- substr(texts, 1L, regexpr("\n", texts, fixed = TRUE, useBytes = TRUE))
    groups <- split(texts, match(headers, headers))
    tables <- c(unlist(lapply(groups, read_delimited, call), recursive = FALSE), tables)
  }
  tables <- Filter(nrow, unname(tables))
  if (length(tables) == 0L) abort_epi("{some_of(file)} has a header but no rows.", call = call)
  tables
}

# The table of a data frame that messages call `label`.
frame_table <- function(data, label, call) {
  columns <- lapply(plain_frame(data), function(x) {
    if (inherits(x, "POSIXt")) {
      return(as.POSIXct(x))
    }
    if (is.factor(x)) as.character(x) else from_date_class(x, call)
  })
  new_table(columns, names(data), label, seq_len(nrow(data)))
}

# The table of a parquet file.
read_parquet <- function(bytes, label, call) {
  check_installed("nanoparquet", "read parquet files", call)
  with_temporary(bytes, function(path) {
    size <- read_strictly(nanoparquet::read_parquet_info(path), label, call)
    check_size(as.double(size$num_rows), paste("The length of", label), call)
    frame_table(read_strictly(nanoparquet::read_parquet(path), label, call), label, call)
  })
}

# A table without its blank rows, repeated headers and empty unnamed columns.
# `file` and `line` give each row's origin; one string stands for the file of all.
new_table <- function(columns, header, file, line) {
  header <- data.table::fcoalesce(trim_text(header), "")
  columns <- lapply(columns, function(x) {
    if (is.character(x)) x <- trim_text(x, empty = NA)
    if (inherits(x, "Date")) .Date(as.double(unclass(x))) else x
  })
  is_blank <- function(x, name) if (is.character(x)) is.na(x) | x == name else is.na(x)
  blank <- which(is_blank(columns[[1L]], header[1L]))
  for (j in seq_along(columns)) blank <- blank[is_blank(columns[[j]][blank], header[j])]
  used <- nzchar(header)
  used[!used] <- !vapply(columns[!used], function(x) all(is.na(x)), NA)
  if (!is.factor(file)) file <- rep(factor(file), length(line))
  origin <- list(.file = file, .line = line)
  table <- drop_row_numbers(new_frame(c(stats::setNames(columns, header)[used], origin)))
  names(table)[!nzchar(names(table))] <- "unnamed"
  if (length(blank) > 0L) take_rows(table, -blank) else table
}

# Tables from texts that share their first line. One `fread()` call reads them all.
read_delimited <- function(texts, call) {
  layout <- find_layout(texts[[1L]], names(texts)[1L], call)
  if (layout$line > 1L && length(texts) > 1L) {
    return(unlist(lapply(split(texts, seq_along(texts)), read_delimited, call), recursive = FALSE))
  }
  top <- sprintf("^(?:[^\n]*+\n){%d}", layout$line)
  bodies <- sub(top, "", texts, perl = TRUE, useBytes = TRUE)
  sizes <- vapply(bodies, function(x) length(grepRaw("\n", x, fixed = TRUE, all = TRUE)), 0L)
  check_size(sum(sizes), paste("The length of", some_of(names(texts))), call)
  origin <- new_frame(list(
    .file = rep(factor(names(texts)), sizes), .line = sequence(sizes, from = layout$line + 1L)
  ))
  body <- if (length(bodies) > 1L) paste(bodies, collapse = "") else bodies[[1L]]
  columns <- read_columns(body, layout, nrow(origin), strict = TRUE)
  if (is.null(columns)) {
    records <- split_records(body, layout, origin, call)
    origin <- take_rows(origin, records$rows)
    columns <- read_columns(paste0(records$text, "\n", collapse = ""), layout, nrow(origin))
  }
  if (is.null(columns)) {
    abort_epi("Cannot split {some_of(names(texts))} into columns. Check its quotes.", call = call)
  }
  table <- new_table(columns, layout$header, origin$.file, origin$.line)
  list(structure(table, sep = layout$sep))
}

# The columns of a delimited `body`, or `NULL` unless it has just the expected `rows` and the
# columns of `layout`. With `strict`, a warning from `fread()` is a failure too.
read_columns <- function(body, layout, rows, strict = FALSE) {
  if (rows == 0L) {
    return(rep(list(logical()), length(layout$header)))
  }
  read <- function(...) {
    data.table::fread(
      text = body, sep = layout$sep, dec = ".", header = FALSE, skip = 0L, na.strings = "NA",
      integer64 = "double", keepLeadingZeros = TRUE, logical01 = FALSE, encoding = "UTF-8",
      stringsAsFactors = FALSE, data.table = FALSE, showProgress = FALSE, verbose = FALSE,
      nThread = min(thread_count(), data.table::getDTthreads()), ...
    )
  }
  state <- new.env()
  # Leaving `fread()` at a warning would keep it from cleaning up.
  note_warning <- function(warning) {
    state$warned <- strict
    invokeRestart("muffleWarning")
  }
  data <- withCallingHandlers(tryCatch(read(), error = function(e) NULL), warning = note_warning)
  if (isTRUE(state$warned) || !identical(dim(data), c(rows, length(layout$header)))) {
    return(NULL)
  }
  doubtful <- unname(which(vapply(data, is_doubtful, NA)))
  if (length(doubtful) > 0L) {
    data[doubtful] <- suppressWarnings(read(select = doubtful, colClasses = "character"))
  }
  lapply(data, function(x) if (is.character(x)) restore_text(x, layout$quoted) else x)
}

# Whether typing may have changed a column: times move to UTC, `NA` can be a code, 1.200 can be
# twelve hundred, and a code of 16 digits loses its last.
is_doubtful <- function(x) {
  if (is.logical(x) || inherits(x, "POSIXt")) {
    return(!is.logical(x) || all(is.na(x)))
  }
  grouped <- function(x) !any(abs(x) >= 1000 & x != round(x) | x != round(x, 3L), na.rm = TRUE)
  is.double(x) && (known_range(x)[2L] >= 1e15 ||
    grouped(utils::head(x, 1000L)) && grouped(x) && any(abs(x) < 1000, na.rm = TRUE))
}

# Undo doubled quotes, and keep a bare `NA` among short codes: Naples, Namibia.
# In a file that is `quoted`, a bare `NA` is missing.
restore_text <- function(x, quoted) {
  distinct <- unique(x)
  if (any(grepl("\"\"", distinct, fixed = TRUE))) x <- gsub("\"\"", "\"", x, fixed = TRUE)
  if (!quoted && anyNA(distinct) && !"NA" %in% distinct) {
    others <- distinct[!is.na(distinct) & nzchar(distinct)]
    if (length(others) == 0L || mean(grepl("^[A-Z]{2}$", others)) > 0.5) x[is.na(x)] <- "NA"
  }
  x
}

# Drop the row names that `write.csv()` puts in a first column without a header.
drop_row_numbers <- function(data) {
  first <- data[[1L]]
  numbered <- names(data)[1L] %in% c("", "X", "V1", "...1") && is.numeric(first) &&
    isTRUE(all(first == round(first) & first >= 0)) && !anyDuplicated(first)
  if (numbered && all(c("region", "date") %in% name_key(names(data)))) data[-1L] else data
}
