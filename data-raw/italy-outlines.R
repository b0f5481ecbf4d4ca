# Writes inst/extdata/italy-outlines.csv from Natural Earth's states and provinces (public domain).
#
#   Rscript data-raw/italy-outlines.R <their file for Italy, in any format that sf reads>
provinces <- sf::st_read(commandArgs(trailingOnly = TRUE), quiet = TRUE)
sf::st_crs(provinces) <- NA
own <- provinces$name %in% c("Bozen", "Trento")
names <- ifelse(own, sub("Bozen", "Bolzano", provinces$name), provinces$region)
regions <- asNamespace("epispread")$match_italy(names)
stopifnot(!anyNA(regions))

outlines <- lapply(split(sf::st_geometry(provinces), regions), function(parts) {
  pieces <- sf::st_cast(sf::st_union(sf::st_make_valid(parts)), "POLYGON")
  # Each region's main piece, to within 0.02 degrees.
  main <- sf::st_simplify(pieces[which.max(sf::st_area(pieces))], dTolerance = 0.02)
  points <- sf::st_coordinates(main)
  round(points[points[, "L1"] == 1, c("X", "Y")], 2L)
})
table <- data.frame(
  region = rep(names(outlines), vapply(outlines, nrow, 1L)), do.call(rbind, outlines)
)
write.csv(
  stats::setNames(table, c("region", "long", "lat")), "inst/extdata/italy-outlines.csv",
  row.names = FALSE, quote = FALSE
)
