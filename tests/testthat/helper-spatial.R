# A small simulated panel with sparse, asymmetric weights whose last region is an island.
spatial_case <- function(seed, n = 9, periods = 6, rho = 0.3, lambda = 0.4, phi = 1, beta = 2) {
  with_seed(seed, {
    regions <- sprintf("R%03d", seq_len(n))
    w <- matrix(0, n, n, dimnames = list(regions, regions))
    for (i in seq_len(n - 1)) w[i, sample(setdiff(seq_len(n - 1), i), 2)] <- runif(2, 0.5, 2)
    w <- w / pmax(rowSums(w), 1e-9)
    noise <- function() matrix(rnorm(n * periods), n)
    x <- noise() + rnorm(n)
    error <- sqrt(phi) * rnorm(n) + solve(diag(n) - lambda * w, noise())
    y <- solve(diag(n) - rho * w, 1 + beta * x + error)
    date <- as.Date("2020-03-01") + c(col(x)) - 1
    list(data = data.frame(region = regions, date = date, x = c(x), y = c(y)), w = w)
  })
}

# The textbook likelihood of y ~ x, with its NT by NT matrices and beta and sigma profiled out.
dense_loglik <- function(case, effects, theta) {
  theta <- c(theta, rho = 0, lambda = 0, phi = 0)
  n <- nrow(case$w)
  total <- nrow(case$data)
  periods <- total / n
  filter <- function(a) kronecker(diag(periods), diag(n) - a * case$w)
  dummies <- kronecker(rep(1, periods), diag(n))
  x <- cbind(if (effects == "fixed") dummies else 1, case$data$x)
  a <- filter(theta[["rho"]])
  b <- filter(theta[["lambda"]])
  root <- t(chol(theta[["phi"]] * tcrossprod(dummies) + solve(crossprod(b))))
  rss <- sum(lm.fit(solve(root, x), solve(root, a %*% case$data$y))$residuals^2)
  -total / 2 * (log(2 * pi * rss / total) + 1) - sum(log(diag(root))) + c(determinant(a)$modulus)
}

# The example of Millo and Piras (2012): 48 US states over 17 years.
produc_call <- function(fun, ...) {
  # Only their data are needed, and loading the packages takes seconds.
  for (package in c("plm", "splm")) {
    testthat::skip_if(system.file(package = package) == "", paste(package, "is not installed"))
  }
  found <- new.env()
  utils::data("Produc", package = "plm", envir = found)
  utils::data("usaww", package = "splm", envir = found)
  formula <- log(gsp) ~ log(pcap) + log(pc) + log(emp) + unemp
  fun(formula, found$Produc, found$usaww, index = c("state", "year"), ...)
}

produc_splm <- function(fun, ...) {
  testthat::skip_if_not_installed("splm")
  produc_call(function(formula, data, weights, index) {
    fun(formula, data, listw = spdep::mat2listw(weights, style = "W"), ...)
  })
}
