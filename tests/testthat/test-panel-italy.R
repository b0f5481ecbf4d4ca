test_that("the regions add up to Italy's population of 2019", {
  italy <- italy_regions()
  expect_equal(nrow(italy), 21L)
  expect_equal(sum(italy$population), 60359546)
  expect_equal(as.vector(table(italy$nuts1)), c(4L, 2L, 5L, 4L, 6L))
  expect_equal(italy$istat_code[italy$region == "LOM"], "03")
})

test_that("borders run both ways, and islands have none", {
  borders <- italy_borders()
  expect_setequal(paste(borders$from, borders$to), paste(borders$to, borders$from))
  expect_setequal(setdiff(italy_regions()$region, borders$from), c("SAR", "SIC"))
  expect_equal(borders$to[borders$from == "VDA"], "PIE")
  expect_equal(unique(borders$border), 1)
})

test_that("Italian, English and Eurostat spellings match", {
  names <- c(
    "Friuli V. G.", "EMILIA ROMAGNA", "Apulia", "Valle d'Aosta/Vall\u00e9e d'Aoste", "ITC4",
    "Provincia Autonoma di Bolzano/Bozen", "S\u00fcdtirol", "Trentino-Alto Adige", NA
  )
  expect_equal(match_italy(names), c("FVG", "EMR", "PUG", "VDA", "LOM", "BZ", "BZ", NA, NA))
})

test_that("other places are not taken for Italian regions", {
  build <- function(regions) epi_panel(data.frame(region = regions, date = "2020-03-01", cases = 1))
  others <- list(
    "TN", c("TN", "TX"), c("BZ", "TN"), c("Bolzano", "Trento"), c("Aosta", "Milano", "Trento"),
    c("BRA", "MAR", "VEN")
  )
  for (regions in others) {
    expect_equal(build(regions)$region, regions)
    expect_named(build(regions), c("region", "date", "cases", "cum_cases"))
  }
  expect_equal(build(c("Trento", "Veneto"))$population, c(541098, 4905854))
  expect_message(build("VEN"), "Veneto")
  expect_message(build(c("Lazio", "Molise", "Unknown")), "Unknown")
})

test_that("the user's own population is kept", {
  panel <- epi_panel(data.frame(region = "Molise", date = "2020-03-01", cases = 1, population = 7))
  expect_equal(as.list(panel[c("region", "population", "nuts1")]), list(
    region = "MOL", population = 7, nuts1 = "Sud"
  ))
})

test_that("most names must be Italian, and at most 100 are looked at", {
  expect_false(is_italian(c("Lazio", "Ohio")))
  expect_true(is_italian(c("Lazio", "Molise", "Ohio")))
  spellings <- paste0("Lazio", strrep(".", 0:100))
  expect_equal(c(is_italian(spellings[-1]), is_italian(spellings)), c(TRUE, FALSE))
  own <- data.frame(region = c("LAZ", "MOL", "Ohio"), population = 1, name = "", nuts1 = "")
  expect_false(signals(label_italy(own)))
  expect_false(signals(label_italy(data.frame(region = "VEN", population = 1))))
})
