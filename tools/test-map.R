# `make coverage` records each test file's CPU time and the functions that it reaches. As that map
# holds names and no line numbers, it stays usable while the code is edited.
test_map_file <- file.path("build", "test-map.rds")

# The test files that may run a line of a source file: the file's own first, then the cheapest.
# Test files that the map does not know are among them, and all are if it cannot place the line.
tests_reaching <- function(file, line, folder, map = readRDS(test_map_file)) {
  language <- dirname(file)
  reached <- lapply(map, function(test) test$functions[[language]])
  name <- definition_names(source_code(file, folder), language)[line]
  functions <- mapped_users(name, unlist(reached), definition_words(language, folder))
  tests <- test_files(folder)
  own <- paste0("test-", basename(file))
  if (length(functions) > 0L) {
    unrelated <- names(Filter(function(names) !any(functions %in% names), reached))
    tests <- setdiff(tests, setdiff(unrelated, own))
  }
  seconds <- vapply(map, `[[`, 0, "seconds")[tests]
  tests[order(tests != own, seconds, na.last = FALSE)]
}

# The mapped functions that stand for a name: itself, or for a constant or a new function the
# nearest ones that use it.
# `mentions`: list from `definition_words()`.
mapped_users <- function(name, mapped, mentions) {
  found <- name
  repeat {
    unmapped <- setdiff(found, mapped)
    users <- names(Filter(function(words) any(unmapped %in% words), mentions))
    if (all(users %in% found)) break
    found <- union(found, users)
  }
  intersect(found, mapped)
}

# The words in each top-level definition of a language, "R" or "src", in a list named by definition.
definition_words <- function(language, folder) {
  files <- file.path(language, dir(file.path(folder, language), "[.][Rch]$"))
  code <- lapply(files, source_code, folder)
  owners <- unlist(lapply(code, definition_names, language))
  separator <- if (language == "R") "[^[:alnum:]_.]+" else "\\W+"
  words <- split(strsplit(unlist(code), separator), owners)
  lapply(words, function(lines) setdiff(unlist(lines), ""))
}

# For each line of formatted code, the name of the top-level definition that it is in, or "".
definition_names <- function(code, language) {
  pattern <- if (language == "R") {
    "^`?([^ `]+)`? <-.*"
  } else {
    "^(?|#define (\\w+)|(?!enum|typedef)(?=\\w).*?(\\w+)(?:[([]| =)).*"
  }
  starts <- grepl("^([[:alpha:].`]|#define)", code)
  openings <- code[starts]
  named <- grepl(pattern, openings, perl = TRUE)
  c("", ifelse(named, sub(pattern, "\\1", openings, perl = TRUE), ""))[cumsum(starts) + 1L]
}

# The lines of a source file with its comments blanked out, and in C its strings too.
source_code <- function(file, folder) {
  lines <- readLines(file.path(folder, file))
  if (dirname(file) == "R") {
    return(sub("^\\s*#.*", "", lines))
  }
  text <- paste0(lines, "\n", collapse = "")
  comment_or_string <- r"{(?s)/\*.*?\*/|//[^\n]*|"(\\.|[^"\\])*"|'(\\.|[^'\\])*'}"
  prose <- gregexpr(comment_or_string, text, perl = TRUE)
  regmatches(text, prose) <- list(gsub("[^\n]", " ", regmatches(text, prose)[[1L]]))
  strsplit(text, "\n", fixed = TRUE)[[1L]]
}
