# Every real file that a report can be made of, as a function that reads it.
inputs <- source("bench/support/data.R", local = new.env())$value
reader <- function(folder, file, ...) {
  function() inputs$quietly(epispread::read_panel(inputs$data_file(folder, file), ...))
}
surveillance <- function(name, ...) reader("surveillance", paste0(name, ".csv.gz"), ...)
all_ages <- list(Altersgruppe = "00+")

list(
  italy = reader("dpc", "dati-regioni.tar.xz", until = inputs$last_design_date),
  provinces = reader("dpc", "dati-province.tar.xz", until = inputs$last_design_date),
  us_states = reader("other", "nyt-us-states.csv"),
  us_counties = reader("other", "nyt-us-counties.csv.gz"),
  ecdc = reader("other", "ecdc-daily.csv.gz"),
  who = surveillance("who-daily"),
  south_africa = surveillance("south-africa"),
  india = surveillance("india-states"),
  netherlands = surveillance("rivm-municipalities"),
  portugal = surveillance("portugal-municipalities"),
  afghanistan = surveillance("hdx-afghanistan"),
  spain = surveillance("isciii-regions"),
  belgium = surveillance("sciensano-age-sex", absent = "zero", sum_over = c("AGEGROUP", "SEX")),
  mpox = surveillance("owid-mpox"),
  cholera = surveillance("yemen-cholera"),
  measles = surveillance("jhu-measles-counties", absent = "zero"),
  measles_monthly = surveillance("who-measles-monthly", cases = "measles_total"),
  ili = surveillance("cdc-ilinet", cases = "ILITOTAL"),
  dengue = surveillance("infodengue-fortaleza"),
  sri_lanka = surveillance("sri-lanka-dengue"),
  pneumococcus = surveillance("pneumococcus-triangle", where = list(age_group = "00+")),
  influenza = reader("surveillance", "rki-influenza.tsv.gz", where = all_ages),
  rsv = reader("surveillance", "rki-rsv.tsv.gz", where = all_ages)
)
