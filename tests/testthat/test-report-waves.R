test_that("a wave that still rises gets no size, and the curves are those of the one before", {
  section <- function(panel) without_image(report_waves, study_of(panel))$html
  day <- 1:170
  mean <- 1e4 * dnorm(day, 60, 15) + 5e4 * dnorm(day, 200, 20) + 2
  panel <- counts_panel(with_seed(1, stats::rnbinom(170, 50, mu = mean)))
  html <- section(panel)
  expect_says(html, "The data contain 2 waves")
  expect_says(html, "has not clearly peaked")
  expect_says(html, "cumulative cases from 4 January 2021 to ")
  expect_says(section(panel[1:100, ]), "contain one wave. It has had")
  expect_no_match(toString(section(panel[1:72, ])), "ends near")
  expect_says(section(panel[1:84, ]), "ends near")
})

test_that("a wave is described by its start, size and peak, and by a Richards curve's end", {
  day <- 1:150
  mean <- 1e4 * dnorm(day, 40, 10) + 2e4 * dnorm(day, 130, 12) + 2
  study <- study_of(counts_panel(with_seed(1, stats::rnbinom(150, 200, mu = mean))))
  last <- waves(study$total)[2, ]
  section <- without_image(report_waves, study)
  expect_says(
    section$html[1], "2 waves. The latest began from a low around ", day_name(last$start, study),
    ", has had ", big_number(last$cases), " cases, and peaked around ", day_name(last$peak, study)
  )
  expect_says(section$html, "Figure: The waves: cases by day, mean of 7 days")
  expect_says(section$html, "from ", day_name(last$start, study), " to 2 June 2021")
  expect_equal(drawn_layers(section$plot), drawn_layers(autoplot(waves(study$total))))
  fit <- quietly(fit_diffusion(
    study$total, "richards",
    family = "negbin", wave = "last", autocorrelation = TRUE
  ))[[1]]
  sizes <- final_size(fit) + c(0, quietly(confint(fit, "m")) - coef(fit)[["m"]])
  sizes <- big_number(signif(pmax(sizes, max(fit$series$y)), 3))
  expect_says(section$html, "near ", sizes[1], " cases (95% interval ", sizes[2], " to ", sizes[3])
})

test_that("a wave has halved once its level is below half the peak's", {
  halved <- function(last) {
    study <- study_of(counts_panel(rep(c(100, last), each = 30)))
    has_halved(study, list(peak = study$total$date[15]))
  }
  expect_equal(c(halved(49), halved(51)), c(TRUE, FALSE))
})

test_that("the table has each region's best curve, without a size that is not identified", {
  week <- 1:16
  mean <- cbind(2e4 * dlogis(week, 8, 1.5), 5 * exp(week / 3), 0)
  panel <- counts_panel(with_seed(1, matrix(stats::rpois(48, mean), 16)), period = 7)
  text <- page_text(report_curves(study_of(panel), range(panel$date)))
  models <- setdiff(quietly(supported_models(panel)), "dmp_seasonal")
  best <- subset(quietly(compare_diffusion(panel, models)), rank == 1)
  titles <- curve_titles[best$model]
  expect_match(text[1], paste(" in", max(table(titles)), "of 2 regions[.] In a curve"))
  figures <- big_number(c(best$final_size[1], 100 * best$share_reached[1]))
  cells <- c("R01", titles[1], format(best$peak_date[1]), figures)
  expect_says(text[4], paste(cells, collapse = " | "))
  expect_says(text[5], "R02 | ", titles[2], " |  |  |  | unidentified")
  expect_says(text[6], "Flag &quot;unidentified&quot;: ", flag_meanings[["unidentified"]])
  expect_no_match(text, "R03")
  expect_null(explain_flags(""))
})

test_that("only the chosen curves are fitted, and only to regions with 200 cases", {
  mean <- outer(dlogis(1:16, 8, 1.5), c(2e4, 150))
  panel <- counts_panel(with_seed(1, matrix(stats::rpois(32, mean), 16)), period = 7)
  curves <- function(panel) report_curves(study_of(panel, curves = "logistic"), range(panel$date))
  expect_no_match(toString(curves(panel)), "R02|Dynamic")
  expect_refusal(curves(panel[panel$region == "R02", ]), "No region has 200 cases")
})
