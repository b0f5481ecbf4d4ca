# Model 3 in an expanding window, with the weekend and the week chosen by AIC in each.
inputs <- source("bench/support/data.R", local = new.env())$value
list(
  job = "Rolling beta with AIC selection, 21 regions, one year",
  peer = "`lm` and `step` per window",
  packages = character(),
  target = 1000,
  setup = function() {
    panel <- inputs$quietly(clean_panel(read_panel(inputs$data_file("dpc", "dati-regioni.tar.xz"))))
    panel <- panel[panel$date < "2021-02-24", ]
    design <- augment(fit_spread(panel, spread_model(between = ~1, controls = ~ weekend + week)))
    list(panel = panel, design = split(design, design$region))
  },
  ours = function(data) {
    model <- spread_model(between = ~1, controls = ~ weekend + week)
    roll_spread(data$panel, model, criterion = "AIC")
  },
  # The peer gets a ready design, and fits one region in seven.
  theirs = function(data) {
    lapply(data$design[c(3, 10, 17)], function(design) {
      vapply(50:nrow(design), function(last) {
        rows <- design[seq_len(last), ]
        full <- lm(cases ~ within + between + weekend + week, rows)
        coef(summary(step(full, list(lower = ~ within + between), trace = 0)))["within", 1:2]
      }, numeric(2))
    })
  },
  peer_scale = 7,
  agree = function(ours, theirs) {
    ours <- ours[ours$term == "within" & ours$region %in% names(theirs), ]
    max(abs(rbind(ours$estimate, ours$std.error) - do.call(cbind, theirs))) < 1e-8
  }
)
