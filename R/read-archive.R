# What the first bytes say that a file is.
file_kind <- function(bytes) {
  start <- paste(bytes[1:4], collapse = "")
  marks <- c(gzip = "1f8b", bzip2 = "425a683", xz = "fd377a58", zip = "504b0304", xls = "d0cf11e0")
  if (identical(bytes[1:4], charToRaw("PAR1")) && any(utils::head(bytes, 200L) == 0)) {
    return("parquet")
  }
  if (identical(bytes[258:262], charToRaw("ustar")) && any(bytes[1:100] == 0)) {
    return("tar")
  }
  c(names(marks)[startsWith(start, marks)], "text")[1L]
}

# The files inside `bytes`, which is itself the only one unless it is compressed or an archive.
# `depth` counts the layers that have been opened.
unpack <- function(bytes, label, limit, call, depth = 0L) {
  kind <- file_kind(bytes)
  if (length(bytes) > limit) abort_too_large(label, call)
  if (kind %in% c("text", "xls", "parquet")) {
    return(stats::setNames(list(bytes), label))
  }
  if (depth > 3L) abort_epi("{label} has too many nested archives. Unpack it first.", call = call)
  members <- switch(kind,
    tar = tar_members(bytes, label, call),
    zip = zip_members(bytes, label, limit, call),
    stats::setNames(list(decompress(bytes, kind, label, limit, call)), label)
  )
  if (is.null(members)) {
    return(stats::setNames(list(bytes), label))
  }
  if (length(members) == 0L) {
    abort_epi("{label} holds no CSV, TSV, Excel or parquet file.", call = call)
  }
  members <- members[order(names(members), method = "radix")]
  labels <- names(members)
  for (i in seq_along(members)) {
    members[[i]] <- unpack(members[[i]], labels[i], limit, call, depth + 1L)
    limit <- limit - sum(lengths(members[[i]]))
  }
  unlist(unname(members), recursive = FALSE)
}

# The contents of a gzip, bzip2 or xz stream, refusing one that is cut short or past `limit`.
decompress <- function(bytes, kind, label, limit, call) {
  # R reads a truncated stream to its break without complaint, so a second one marks the end.
  mark <- charToRaw("end of stream")
  plain <- with_temporary(bytes, function(path) {
    open_file <- list(gzip = gzfile, bzip2 = bzfile, xz = xzfile)[[kind]]
    connection <- open_file(path, "ab")
    writeBin(mark, connection)
    close(connection)
    drain(gzfile(path), label, limit + length(mark), call)
  })
  if (!identical(utils::tail(plain, length(mark)), mark)) abort_damaged(label, call)
  length(plain) <- length(plain) - length(mark)
  plain
}

# Which paths in an archive are data files, and not hidden ones.
is_data_member <- function(names) {
  grepl(data_extensions, names, ignore.case = TRUE, useBytes = TRUE) &
    !grepl("(^|/)(\\.[^/]*$|__MACOSX/)", names, useBytes = TRUE)
}

# The data files of a zip archive, or `NULL` for a workbook.
zip_members <- function(bytes, label, limit, call) {
  with_temporary(bytes, function(path) {
    listing <- read_strictly(utils::unzip(path, list = TRUE), label, call)
    if (sum(listing$Length) > limit) abort_too_large(label, call)
    if (any(startsWith(listing$Name, "xl/"))) {
      return(NULL)
    }
    wanted <- which(is_data_member(listing$Name) | nrow(listing) == 1L)
    members <- lapply(wanted, function(i) {
      drain(unz(path, listing$Name[i]), label, listing$Length[i], call)
    })
    stats::setNames(members, listing$Name[wanted])
  })
}

# The data files of a tar archive. `utils::untar()` would write them to disk, links included.
tar_members <- function(bytes, label, call) {
  # A POSIX header of 512 bytes has the name at byte 0, the size in octal at 124, the type at 156.
  field <- function(at, n) readBin(c(bytes[at + seq_len(n)], as.raw(0L)), "character")
  members <- list()
  names <- character()
  at <- 0
  while (at < length(bytes) && bytes[at + 1] != 0) {
    size <- strtoi(trimws(field(at + 124, 12L)), 8L)
    if (is.na(size) || size < 0 || at + 512 + size > length(bytes)) abort_damaged(label, call)
    type <- field(at + 156, 1L)
    # Type L holds the next file's name when that is too long for its header.
    if (type == "L") names[length(members) + 1L] <- field(at + 512, size)
    if (type %in% c("0", "")) {
      members[[length(members) + 1L]] <- bytes[at + 512 + seq_len(size)]
      if (length(names) < length(members)) names[length(members)] <- field(at, 100L)
    }
    at <- at + 512 * (1 + ceiling(size / 512))
  }
  names <- names[seq_along(members)]
  stats::setNames(members, names)[is_data_member(names)]
}

# Refuse a file that is cut short or damaged.
abort_damaged <- function(label, call) {
  abort_epi("{label} is cut short or damaged. Download or copy it again.", call = call)
}
