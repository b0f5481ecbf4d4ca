data_extensions <- "\\.(csv|tsv|tab|txt|xlsx|xls|parquet)(\\.(gz|bz2|xz|zip))?$"

# The contents of files, folders, archives and URLs, as raw vectors named for messages.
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
  limit <- size_limit("max_bytes")
  if (sum(sizes) > limit) abort_too_large(some_of(paths), call)
  labels <- basename(sub("(://.*)[?#].*", "\\1", paths))
  if (anyDuplicated(labels)) labels <- paths
  sources <- vector("list", length(paths))
  for (i in seq_along(paths)) {
    bytes <- if (remote[i]) fetch_url(paths[i], call) else read_file(paths[i], sizes[i], call)
    sources[[i]] <- unpack(bytes, labels[i], limit, call)
    limit <- limit - sum(lengths(sources[[i]]))
  }
  unlist(sources, recursive = FALSE)
}

# Check that `file` is one or more strings, none of them empty.
check_paths <- function(file, call) {
  if (!is.character(file) || length(file) == 0L || anyNA(file) || !all(nzchar(file))) {
    abort_argument(file, "paths or URLs", "file", call)
  }
}

# Paths with each folder replaced by the data files in it.
expand_folders <- function(file, call) {
  paths <- as.list(unname(file))
  for (i in which(suppressWarnings(dir.exists(file)))) {
    found <- list.files(file[i], data_extensions, full.names = TRUE, ignore.case = TRUE)
    paths[[i]] <- found[!startsWith(basename(found), "~$") & !dir.exists(found)]
    if (length(paths[[i]]) == 0L) {
      abort_epi("The folder {.path {file[i]}} has no CSV, TSV, Excel or parquet file.", call = call)
    }
  }
  unique(unlist(paths))
}

# Refuse input that is past the limit on bytes.
abort_too_large <- function(label, call) {
  abort_epi(c(
    "Reading {label} goes past the limit of {big_number(size_limit('max_bytes'))} bytes.",
    i = "Read a part of the data, or raise {.code options(epispread.max_bytes)}."
  ), call = call)
}

# Evaluate a read, in which any warning means that data were lost.
read_strictly <- function(expr, label, call) {
  withCallingHandlers(
    with_context(expr, paste0("Cannot read ", label, "."), call),
    warning = function(w) {
      abort_epi(c("Cannot read {label}.", x = "{conditionMessage(w)}"), call = call)
    }
  )
}

# The bytes of a local file.
read_file <- function(path, size, call) {
  read_strictly(readBin(path, "raw", size), path, call)
}

# Open a connection, read it to its end and close it, stopping as soon as it passes `limit` bytes.
drain <- function(connection, label, limit, call) {
  on.exit(close(connection))
  read_strictly(open(connection, "rb"), label, call)
  chunks <- list(raw())
  repeat {
    chunk <- read_strictly(readBin(connection, "raw", 2^20), label, call)
    if (length(chunk) == 0L) break
    limit <- limit - length(chunk)
    if (limit < 0) abort_too_large(label, call)
    chunks[[length(chunks) + 1L]] <- chunk
  }
  unlist(chunks)
}

# The bytes at a URL.
fetch_url <- function(address, call) {
  drain(read_strictly(url(address), address, call), address, size_limit("max_bytes"), call)
}

# Call `action` on a temporary file that holds `bytes`.
with_temporary <- function(bytes, action) {
  path <- tempfile()
  on.exit(unlink(path))
  writeBin(bytes, path)
  action(path)
}
