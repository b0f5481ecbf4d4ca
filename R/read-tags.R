# Tables that say themselves what their columns are: by HXL tags, or by the hubverse's standard.

# A table without its row of HXL tags (hxlstandard.org), and the `roles` that those give.
read_hxl <- function(table) {
  first_text <- function(x) if (is.character(x)) x[1L] else NA_character_
  tags <- vapply(without_origin(table), first_text, "")
  tags <- tolower(gsub(" ", "", tags, fixed = TRUE))
  tagged <- grepl("^#[a-z][a-z0-9_]*([+][a-z0-9_]+)*$", tags)
  if (sum(tagged) < 2L || any(!tagged & !is.na(tags)) || nrow(table) < 2L) {
    return(list(table = table))
  }
  has <- function(words) grepl(sprintf("[#+](%s)([+]|$)", words), tags)
  affected <- has("affected|indicator") & !has("pct|rate|f|m|children|adults")
  dead <- has("killed|deaths?|dead")
  recovered <- has("recovered|recoveries")
  tested <- has("tested|tests")
  other <- dead | recovered | tested | has("active|suspected|hospitalised|hospitalized")
  level <- match(sub("[+].*", "", tags), c("#country", paste0("#adm", 1:5), "#loc"))
  finest <- level %in% max(level, 0L, na.rm = TRUE)
  fitting <- list(
    date = if (any(tags %in% "#date")) tags %in% "#date" else has("date") & !has("end"),
    region = if (sum(finest) > 1L) finest & !has("code") else finest,
    cases = affected & has("infected|confirmed|cases") & !other, deaths = affected & dead,
    recovered = affected & recovered, tests = affected & tested,
    population = tags %in% "#population"
  )
  roles <- lapply(Filter(function(fits) sum(fits) == 1L, fitting), function(fits) names(tags)[fits])
  table <- subset_table(table, -1L)
  parents <- names(tags)[!is.na(level) & !finest & !has("code")]
  if (!is.null(roles$region)) {
    roles$region <- c(roles$region, Find(function(x) needs_parent(table, roles$region, x), parents))
  }
  list(table = table, roles = roles, reason = "its HXL tag defines it")
}

# A table of the hubverse's target data (hubverse.io) with its `roles`, and the `where` that leaves
# one series for each location. A table of another kind has neither.
read_hubverse <- function(table, settings) {
  value <- intersect(c("observation", "oracle_value"), names(table))
  date <- intersect(c("target_end_date", "date"), names(table))
  if (length(value) == 0L || length(date) == 0L || !"location" %in% names(table)) {
    return(list(table = table))
  }
  roles <- list(region = "location", date = date[1L], cases = value[1L])
  if (!is.null(table[["as_of"]])) roles$as_of <- "as_of"
  where <- settings$options$where
  # The outputs of other types hold probabilities, and every horizon repeats the same observation.
  type <- intersect(c("quantile", "mean", "median", "sample"), table[["output_type"]])
  if (length(type) > 0L) where$output_type <- where$output_type %||% type[1L]
  targets <- known_text(table[["target"]][rows_where(table, where, settings$call)])
  if (length(targets) > 1L) where$target <- choose_target(table, value[1L], targets)
  if (value[1L] == "oracle_value" && !is.null(table[["horizon"]])) {
    own <- setdiff(header_of(table), "horizon")
    table <- subset_table(table[names(table) != "horizon"], !duplicated(row_ids(table, own)))
  }
  list(table = table, roles = roles, where = where, reason = "the hubverse's format defines it")
}

# The one of several `targets` whose column `value` holds counts, or else the first with a warning.
choose_target <- function(table, value, targets) {
  counted <- vapply(targets, function(target) {
    values <- table[[value]][table$target %in% target]
    kind_of_values(values, seq_len(min(length(values), 500L))) == "whole"
  }, NA)
  targets <- targets[order(!counted)]
  if (sum(counted) == 1L) {
    inform_epi(c(
      "Reading the target {.val {targets[1L]}}, the only one that holds counts.",
      i = "For another, set {.or {advise_each('where', lapply(targets[-1L], target_filter))}}."
    ))
  } else {
    warn_with(
      "The table has {length(targets)} targets, and only {.val {targets[1L]}} was read.",
      remedy_each("where", lapply(utils::head(targets, 4L), target_filter))
    )
  }
  targets[1L]
}

# The `where` that keeps one target.
target_filter <- function(target) {
  list(target = target)
}
