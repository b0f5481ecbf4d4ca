#' The Italian regions and their borders
#'
#' The names, codes, populations and land borders of the 21 areas for which Italy's Protezione
#' Civile reports: 19 regions and the autonomous provinces of Bolzano and Trento.
#'
#' [epi_panel()] and the functions that read files recognise these areas by id (such as `LOM`), by
#' NUTS 2 code and by their Italian, English and Eurostat names, regardless of case, accents and
#' punctuation. `TN`, `BZ`, Trento, Bolzano and Aosta also name other places, so they are recognised
#' only if the data have other Italian regions too.
#'
#' @return `italy_regions()`: a data frame of `region` (the id), `name`, `name_en`, `istat_code`,
#'   `nuts1`, `nuts2`, `population` (on 1 January 2019) and `borders` (ids, separated by spaces).
#'
#'   `italy_borders()`: a data frame of `from`, `to` and `border` (always 1), with each land border
#'   in both directions. Sardinia and Sicily have none.
#' @source Istat and Eurostat.
#' @examples
#' italy_regions()
#' subset(italy_borders(), from == "LOM")
#' @export
italy_regions <- function() {
  rows <- c(
    "ABR|Abruzzo|Abruzzo|13|Sud|ITF1|1311580|LAZ MAR MOL",
    "BAS|Basilicata|Basilicata|17|Sud|ITF5|562869|CAL CAM PUG",
    "BZ|P.A. Bolzano|South Tyrol|21|Nord-Est|ITH1|531178|LOM TN VEN",
    "CAL|Calabria|Calabria|18|Sud|ITF6|1947131|BAS",
    "CAM|Campania|Campania|15|Sud|ITF3|5801692|BAS LAZ MOL PUG",
    "EMR|Emilia-Romagna|Emilia-Romagna|08|Nord-Est|ITH5|4459477|LIG LOM MAR PIE TOS VEN",
    "FVG|Friuli Venezia Giulia|Friuli Venezia Giulia|06|Nord-Est|ITH4|1215220|VEN",
    "LAZ|Lazio|Lazio|12|Centro|ITI4|5879082|ABR CAM MAR MOL TOS UMB",
    "LIG|Liguria|Liguria|07|Nord-Ovest|ITC3|1550640|EMR PIE TOS",
    "LOM|Lombardia|Lombardy|03|Nord-Ovest|ITC4|10060574|BZ EMR PIE TN VEN",
    "MAR|Marche|Marche|11|Centro|ITI3|1525271|ABR EMR LAZ TOS UMB",
    "MOL|Molise|Molise|14|Sud|ITF2|305617|ABR CAM LAZ PUG",
    "PIE|Piemonte|Piedmont|01|Nord-Ovest|ITC1|4356406|EMR LIG LOM VDA",
    "PUG|Puglia|Apulia|16|Sud|ITF4|4029053|BAS CAM MOL",
    "SAR|Sardegna|Sardinia|20|Isole|ITG2|1639591|",
    "SIC|Sicilia|Sicily|19|Isole|ITG1|4999891|",
    "TN|P.A. Trento|Trentino|22|Nord-Est|ITH2|541098|BZ LOM VEN",
    "TOS|Toscana|Tuscany|09|Centro|ITI1|3729641|EMR LAZ LIG MAR UMB",
    "UMB|Umbria|Umbria|10|Centro|ITI2|882015|LAZ MAR TOS",
    "VDA|Valle d'Aosta|Aosta Valley|02|Nord-Ovest|ITC2|125666|PIE",
    "VEN|Veneto|Veneto|05|Nord-Est|ITH3|4905854|BZ EMR FVG LOM TN"
  )
  columns <- list(
    region = "", name = "", name_en = "", istat_code = "", nuts1 = "", nuts2 = "", population = 0,
    borders = ""
  )
  new_frame(scan(text = rows, what = columns, sep = "|", quote = "", quiet = TRUE))
}

#' @rdname italy_regions
#' @export
italy_borders <- function() {
  italy <- italy_regions()
  neighbours <- strsplit(italy$borders, " ", fixed = TRUE)
  data.frame(from = rep(italy$region, lengths(neighbours)), to = unlist(neighbours), border = 1)
}

# Spellings beyond those in `italy_regions()`, as `name_key()` writes them.
italian_spellings <- c(
  abruzzi = "ABR", friulivg = "FVG", friuli = "FVG", latium = "LAZ", marches = "MAR",
  themarches = "MAR", aosta = "VDA", valdaosta = "VDA", valledaostavalleedaoste = "VDA",
  valleedaoste = "VDA", bolzano = "BZ", bolzanobozen = "BZ", pabolzanobozen = "BZ",
  altoadige = "BZ", sudtirol = "BZ", provinciaautonomadibolzano = "BZ",
  provinciaautonomabolzano = "BZ", provinciaautonomadibolzanobozen = "BZ",
  provinciaautonomabolzanobozen = "BZ", autonomousprovinceofbolzano = "BZ", trento = "TN",
  provinciaautonomaditrento = "TN", provinciaautonomatrento = "TN",
  autonomousprovinceoftrento = "TN"
)

# The id of each name that can be an Italian region's, or `NA`.
match_italy <- function(x) {
  italy <- italy_regions()
  keys <- name_key(unlist(italy[c("region", "name", "name_en", "nuts2")]))
  ids <- c(rep(italy$region, 4L), unname(italian_spellings))
  distinct <- unique(x)
  ids[match(name_key(distinct), c(keys, names(italian_spellings)))][match(x, distinct)]
}

# Whether a set of names is one of Italian regions, and not of other places that share some.
is_italian <- function(regions) {
  if (length(regions) > 100L) {
    return(FALSE)
  }
  known <- !is.na(match_italy(regions))
  distinctive <- known & !name_key(regions) %in% c("tn", "bz", "trento", "bolzano", "aosta")
  # MAR and VEN are also Morocco and Venezuela.
  certain <- distinctive & !regions %in% c("MAR", "VEN")
  any(distinctive) && all(known) || mean(known) > 0.5 && any(certain)
}

# Replace the names of Italian regions by their ids, leaving other names as they are.
italian_ids <- function(x) {
  data.table::fcoalesce(match_italy(x), x)
}

# Give regions their ids if they are Italy's, and otherwise leave them.
standard_regions <- function(x) {
  if (is_italian(unique(x))) italian_ids(x) else x
}

# Give Italian regions their ids, and `name`, `nuts1` and `population` where the data have none.
label_italy <- function(data) {
  regions <- unique(data$region)
  if (!is_italian(regions)) {
    return(data)
  }
  italy <- italy_regions()
  note_region_names(regions, italian_ids(regions))
  data$region <- italian_ids(data$region)
  rows <- match(data$region, italy$region)
  absent <- setdiff(c("population", "name", "nuts1"), names(data))
  data[absent] <- lapply(italy[absent], `[`, rows)
  if (length(absent) > 0L && anyNA(rows)) {
    inform_epi(c(
      "Not among the Italian regions: {some_of(unique(data$region[is.na(rows)]))}.",
      i = "These rows are kept, without {.field {absent}}. See {.fn italy_regions}."
    ))
  }
  if ("population" %in% absent && all(regions %in% c("MAR", "VEN"))) {
    inform_epi(c(
      "Took {regions} to mean {unique(italy$name[rows])}, in Italy.",
      i = "If a country is meant, give a {.field population} column."
    ))
  }
  data
}
