# Where `make mutate` can plant a fault, and which.

# What may take the place of each token. A comparison is either moved at its boundary or reversed.
token_swaps <- list(
  "+" = "-", "-" = "+", "*" = "/", "/" = "*", "+=" = "-=", "-=" = "+=", "*=" = "/=", "/=" = "*=",
  "<" = c("<=", ">="), "<=" = c("<", ">"), ">" = c(">=", "<="), ">=" = c(">", "<"),
  "==" = "!=", "!=" = "==", "&&" = "||", "||" = "&&", "&" = "|", "|" = "&", "!" = "",
  "TRUE" = "FALSE", "FALSE" = "TRUE", true = "false", false = "true",
  min = "max", max = "min", pmin = "pmax", pmax = "pmin", fmin = "fmax", fmax = "fmin",
  which.min = "which.max", which.max = "which.min"
)

# A decimal constant of R or C, without its suffix.
number_pattern <- "[0-9]+[.]?[0-9]*(?:[eE][-+]?[0-9]+)?"

# Every site of the files whose paths match `pattern`, in random order: its `file`, `line`,
# `column`, `token` and the token's `replacement`.
shuffled_sites <- function(pattern, folder) {
  files <- in_folder(folder, dir(c("R", "src"), "[.][Rch]$", full.names = TRUE))
  files <- sort(grep(pattern, files, value = TRUE), method = "radix")
  if (length(files) == 0L) stop("FILES matches no file of R/ or src/.")
  sites <- do.call(rbind, lapply(files, function(file) {
    tokens <- if (dirname(file) == "R") r_tokens(file, folder) else c_tokens(file, folder)
    cbind(file = rep(file, nrow(tokens)), tokens)
  }))
  is_number <- grepl(paste0("^", number_pattern, "L?$"), sites$token, perl = TRUE)
  sites <- sites[is_number | sites$token %in% names(token_swaps), ]
  sites$replacement <- vapply(sites$token, draw_replacement, "")
  sites[sample.int(nrow(sites)), ]
}

# The operators, constants and called functions of an R file.
r_tokens <- function(file, folder) {
  tokens <- utils::getParseData(parse(file.path(folder, file), keep.source = TRUE))
  is_name <- tokens$token %in% c("SYMBOL", "SYMBOL_SUB", "SYMBOL_FORMALS")
  tokens <- tokens[tokens$terminal & !is_name, ]
  data.frame(line = tokens$line1, column = tokens$col1, token = tokens$text)
}

# The operators, constants and names of a C file. clang-format puts spaces around a binary
# operator, which tells a product from a pointer.
c_tokens <- function(file, folder) {
  code <- sub("^\\s*#\\s*(include|pragma|if).*", "", source_code(file, folder))
  pattern <- paste(
    sep = "|", "[A-Za-z_]\\w*", paste0(number_pattern, "\\w*"),
    "(?<= )([-+*/<>=!]=|[-+*/<>]|&&|[|][|])(?= |$)", "!(?!=)", "(?<=[ (])-(?=[\\w(])"
  )
  matches <- gregexpr(pattern, code, perl = TRUE)
  tokens <- regmatches(code, matches)
  columns <- unlist(matches)
  data.frame(
    line = rep(seq_along(code), lengths(tokens)), column = columns[columns > 0L],
    token = as.character(unlist(tokens))
  )
}

# Draw what replaces a token. A small whole number grows by one and any other is doubled, and both
# keep their type.
draw_replacement <- function(token) {
  swaps <- token_swaps[[token]]
  if (!is.null(swaps)) {
    return(swaps[sample.int(length(swaps), 1L)])
  }
  value <- as.numeric(sub("L$", "", token))
  changed <- if (value %in% 0:100) value + 1 else 2 * value
  if (grepl("^[0-9]+L?$", token)) {
    return(sub("[0-9]+", format(changed, scientific = FALSE), token))
  }
  sub("^([0-9]+)$", "\\1.0", format(changed, digits = 15L))
}

# The lines of a site's file, with its fault planted.
mutated_lines <- function(site, folder) {
  lines <- readLines(file.path(folder, site$file))
  before <- substr(lines[site$line], 1L, site$column - 1L)
  rest <- substring(lines[site$line], site$column)
  stopifnot(startsWith(rest, site$token))
  lines[site$line] <- paste0(before, site$replacement, substring(rest, nchar(site$token) + 1L))
  lines
}
