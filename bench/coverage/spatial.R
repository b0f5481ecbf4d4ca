# 40 regions by 60 days. The response is a count whose mean is linear in x and, through its noise,
# tied to the neighbours': y = rho W y + mu + x + noise.
counts <- source("bench/support/counts.R", local = new.env())$value

function(noise, replications) {
  places <- data.frame(region = sprintf("R%03d", 1:40), x = runif(40), y = runif(40))
  weights <- spatial_weights(places)
  spread <- solve(diag(40) - 0.4 * as.matrix(weights))
  counts$replicated(replications, function() {
    x <- matrix(rgamma(60 * 40, 2, scale = 20), 60)
    draw <- noise()
    y <- t(apply(x + rep(runif(40, 10, 40), each = 60), 1L, function(mean) spread %*% draw(mean)))
    fit <- fit_spatial(
      cases ~ x, counts$as_panel(y, x = c(x)), weights,
      effects = "fixed", lag = TRUE, error = FALSE
    )
    holds <- function(kind) {
      limits <- confint(fit, vcov = kind)
      rows <- Map(counts$coverage, unname(limits[, 1L]), unname(limits[, 2L]), c(1, 0.4))
      do.call(rbind, setNames(rows, paste0("Spatial ", c("slope", "rho"), ", ", kind)))
    }
    rbind(holds("classical"), holds("driscoll-kraay"))
  })
}
