data_extensions <- "\\.(csv|tsv|tab|txt|xlsx|xls)(\\.(gz|bz2|xz|zip))?$"

#' The contents of files, folders, archives and URLs
#' @param file Character vector of paths and URLs.
#' @param call Environment of the function to blame.
#' @return List of raw vectors, decompressed and named for messages.
#' @noRd
load_sources <- function(file, call) {
  check_paths(file, call)
  paths <- with_context(expand_folders(file, call), "Cannot look for `file`.", call)
  remote <- grepl("^(https?|ftps?|file)://", paths, ignore.case = TRUE)
  sizes <- replace(suppressWarnings(file.size(paths)), remote, 0)
  if (anyNA(sizes)) {
    abort_epi(c(
      "Cannot find {some_of(paths[is.na(sizes)])}.",
      i = "The working directory is {.path {getwd()}}."
    ), call = call)
  }
  room <- size_limit("max_bytes")
  if (sum(sizes) > room) abort_too_large(some_of(paths), call)
  labels <- basename(sub("(://.*)[?#].*", "\\1", paths))
  if (anyDuplicated(labels)) labels <- paths
  sources <- vector("list", length(paths))
  for (i in seq_along(paths)) {
    bytes <- if (remote[i]) fetch_url(paths[i], call) else read_file(paths[i], sizes[i], call)
    sources[[i]] <- unpack(bytes, labels[i], room, call)
    room <- room - sum(lengths(sources[[i]]))
  }
  unlist(sources, recursive = FALSE)
}

#' @inheritParams load_sources
#' @noRd
check_paths <- function(file, call) {
  if (!is.character(file) || length(file) == 0L || anyNA(file) || !all(nzchar(file))) {
    abort_argument(file, "paths or URLs", "file", call)
  }
}

#' @inheritParams load_sources
#' @noRd
expand_folders <- function(file, call) {
  paths <- as.list(unname(file))
  for (i in which(suppressWarnings(dir.exists(file)))) {
    found <- list.files(file[i], data_extensions, full.names = TRUE, ignore.case = TRUE)
    paths[[i]] <- found[!startsWith(basename(found), "~$") & !dir.exists(found)]
    if (length(paths[[i]]) == 0L) {
      abort_epi("The folder {.path {file[i]}} has no CSV, TSV or Excel file.", call = call)
    }
  }
  unique(unlist(paths))
}

#' @param label String: what is too large.
#' @param call Environment of the function to blame.
#' @noRd
abort_too_large <- function(label, call) {
  abort_epi(c(
    "Reading {label} goes past the limit of {big_number(size_limit('max_bytes'))} bytes.",
    i = "Read a part of the data, or raise {.code options(epispread.max_bytes)}."
  ), call = call)
}

#' Evaluate a read, in which any warning means that data were lost
#' @param expr Expression.
#' @param label String: what is being read.
#' @param call Environment of the function to blame.
#' @noRd
read_strictly <- function(expr, label, call) {
  withCallingHandlers(
    with_context(expr, paste0("Cannot read ", label, "."), call),
    warning = function(w) {
      abort_epi(c("Cannot read {label}.", x = "{conditionMessage(w)}"), call = call)
    }
  )
}

#' @param path String.
#' @param size Number of bytes.
#' @param call Environment of the function to blame.
#' @noRd
read_file <- function(path, size, call) {
  read_strictly(readBin(path, "raw", size), path, call)
}

#' Read a connection to its end and close it, stopping as soon as it proves too large
#' @param connection A connection that is not yet open.
#' @param label String: its name for messages.
#' @param room Number: the most bytes to accept.
#' @param call Environment of the function to blame.
#' @noRd
drain <- function(connection, label, room, call) {
  on.exit(close(connection))
  read_strictly(open(connection, "rb"), label, call)
  chunks <- list(raw())
  repeat {
    chunk <- read_strictly(readBin(connection, "raw", 2^20), label, call)
    if (length(chunk) == 0L) break
    room <- room - length(chunk)
    if (room < 0) abort_too_large(label, call)
    chunks[[length(chunks) + 1L]] <- chunk
  }
  unlist(chunks)
}

#' @param address String: a URL.
#' @param call Environment of the function to blame.
#' @noRd
fetch_url <- function(address, call) {
  drain(read_strictly(url(address), address, call), address, size_limit("max_bytes"), call)
}

#' What the first bytes say that a file is
#' @param bytes Raw vector.
#' @noRd
file_kind <- function(bytes) {
  start <- paste(bytes[1:4], collapse = "")
  marks <- c(gzip = "1f8b", bzip2 = "425a683", xz = "fd377a58", zip = "504b0304", xls = "d0cf11e0")
  if (identical(bytes[258:262], charToRaw("ustar")) && any(bytes[1:100] == 0)) {
    return("tar")
  }
  c(names(marks)[startsWith(start, marks)], "text")[1L]
}

#' The files inside `bytes`, which is itself the only one unless it is compressed or an archive
#' @param bytes Raw vector.
#' @param depth Integer: how many layers have been opened.
#' @inheritParams drain
#' @noRd
unpack <- function(bytes, label, room, call, depth = 0L) {
  kind <- file_kind(bytes)
  if (length(bytes) > room) abort_too_large(label, call)
  if (kind %in% c("text", "xls")) {
    return(stats::setNames(list(bytes), label))
  }
  if (depth > 3L) abort_epi("{label} is packed too many times. Unpack it first.", call = call)
  members <- switch(kind,
    tar = tar_members(bytes, label, call),
    zip = zip_members(bytes, label, room, call),
    stats::setNames(list(decompress(bytes, kind, label, room, call)), label)
  )
  if (is.null(members)) {
    return(stats::setNames(list(bytes), label))
  }
  if (length(members) == 0L) abort_epi("{label} holds no CSV, TSV or Excel file.", call = call)
  members <- members[order(names(members), method = "radix")]
  labels <- names(members)
  for (i in seq_along(members)) {
    members[[i]] <- unpack(members[[i]], labels[i], room, call, depth + 1L)
    room <- room - sum(lengths(members[[i]]))
  }
  unlist(unname(members), recursive = FALSE)
}

#' Call `action` on a temporary file that holds `bytes`
#' @param bytes Raw vector.
#' @param action Function of a path.
#' @noRd
with_temporary <- function(bytes, action) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  action(path)
}

#' @param kind String from `file_kind()`.
#' @inheritParams unpack
#' @noRd
decompress <- function(bytes, kind, label, room, call) {
  # R reads a truncated stream to its break without complaint, so a second one marks the end.
  mark <- charToRaw("end of stream")
  plain <- with_temporary(bytes, function(path) {
    connection <- switch(kind, gzip = gzfile, bzip2 = bzfile, xz = xzfile)(path, "ab")
    writeBin(mark, connection)
    close(connection)
    drain(gzfile(path), label, room + length(mark), call)
  })
  if (!identical(utils::tail(plain, length(mark)), mark)) {
    abort_epi("{label} is cut short or damaged. Download or copy it again.", call = call)
  }
  length(plain) <- length(plain) - length(mark)
  plain
}

#' @param names Character vector of paths in an archive.
#' @noRd
is_data_member <- function(names) {
  grepl(data_extensions, names, ignore.case = TRUE, useBytes = TRUE) &
    !grepl("(^|/)(\\.[^/]*$|__MACOSX/)", names, useBytes = TRUE)
}

#' The data files of a zip archive, or `NULL` for a workbook
#' @inheritParams unpack
#' @noRd
zip_members <- function(bytes, label, room, call) {
  with_temporary(bytes, function(path) {
    listing <- read_strictly(utils::unzip(path, list = TRUE), label, call)
    if (sum(listing$Length) > room) abort_too_large(label, call)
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

#' The data files of a tar archive. `utils::untar()` would write them to disk, links included.
#' @inheritParams unpack
#' @noRd
tar_members <- function(bytes, label, call) {
  field <- function(at, n) readBin(c(bytes[at + seq_len(n)], as.raw(0L)), "character")
  members <- list()
  names <- character()
  at <- 0
  while (at < length(bytes) && bytes[at + 1] != 0) {
    size <- strtoi(trimws(field(at + 124, 12L)), 8L)
    if (is.na(size) || size < 0 || at + 512 + size > length(bytes)) {
      abort_epi("{label} is cut short or damaged. Download or copy it again.", call = call)
    }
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
