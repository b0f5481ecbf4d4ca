# Real waves: those of Italy's regions up to the last design date, and of dengue in Fortaleza.
inputs <- source("bench/support/data.R", local = new.env())$value

italy <- inputs$quietly(clean_panel(
  read_panel(inputs$data_file("dpc", "dati-regioni.tar.xz"), until = inputs$last_design_date),
  backlogs = "spread"
))
dengue <- inputs$quietly(
  read_panel(inputs$data_file("surveillance", "infodengue-fortaleza.csv.gz"))
)

# Each wave as a panel of its own, with the date of its `peak`.
split_waves <- function(panel) {
  found <- waves(panel)
  lapply(seq_len(nrow(found)), function(i) {
    rows <- panel$region == found$region[i] & panel$date >= found$start[i] &
      panel$date <= found$end[i]
    list(panel = panel[rows, ], peak = found$peak[i], complete = found$complete[i])
  })
}

list(italy = split_waves(italy), dengue = split_waves(dengue), panel = italy)
