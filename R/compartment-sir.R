#' Solve the SIR model with waning immunity
#'
#' Computes the course of an epidemic with given rates of transmission, recovery and loss of
#' immunity. The solution is deterministic; for noisy counts use [simulate_panel()].
#'
#' With \eqn{S}, \eqn{I} and \eqn{R} the susceptible, infected and recovered shares of the
#' population, and \eqn{w} the rate at which immunity wanes,
#' \deqn{S' = -\beta S I + w R,\quad I' = \beta S I - \gamma I,\quad R' = \gamma I - w R.}{
#'   S' = -beta S I + w R,   I' = beta S I - gamma I,   R' = gamma I - w R.}
#' The basic reproduction number is \eqn{R_0 = \beta / \gamma}. With waning and \eqn{R_0 > 1}, the
#' epidemic tends to an endemic equilibrium at which \eqn{S = 1 / R_0}.
#'
#' @param beta,gamma,waning Numbers from 0 to 1,000: the rates per day of transmission, recovery and
#'   loss of immunity.
#' @param days Whole number: the last day.
#' @param population Number: the size of the population. With 1, the results are shares.
#' @param infected,recovered Numbers: how many are infected and immune on day 0.
#' @return A data frame with a row for each day from 0: `time`, `susceptible`, `infected`,
#'   `recovered`, the day's new `cases`, and the effective `reproduction` number \eqn{R_0 S}. The
#'   attribute `R0` holds \eqn{R_0}.
#' @examples
#' path <- simulate_sir(beta = 0.3, gamma = 0.1, waning = 0.01, days = 365, population = 1e6)
#' path[which.max(path$infected), ]
#' attr(path, "R0")
#' @export
simulate_sir <- function(beta = 0.3, gamma = 0.1, waning = 0, days = 200, population = 1,
                         infected = population / 1000, recovered = 0) {
  check_number(beta, min = 0, max = 1000)
  check_number(gamma, min = 0, max = 1000)
  check_number(waning, min = 0, max = 1000)
  check_number(days, min = 1, max = 1e6, whole = TRUE)
  check_number(population, min = 0, open = TRUE)
  check_number(infected, min = 0, max = population)
  check_number(recovered, min = 0, max = population - infected)
  initial <- c(population - infected - recovered, infected, recovered, 0) / population
  shares <- sir_shares(as.double(c(beta, gamma, waning)), initial, days)
  if (waning > 0 && beta > gamma && infected > 0 && min(shares[2L, ]) < least_sir_share) {
    warn_epi(
      "From day {which.max(shares[2L, ] < least_sir_share) - 1L}, the infected are too few to be
       computed accurately, so the path may miss or misplace the epidemic's return."
    )
  }
  counts <- pmax(shares, 0) * population
  r0 <- if (beta == 0) 0 else beta / gamma
  path <- new_frame(list(
    time = 0:days, susceptible = counts[1L, ], infected = counts[2L, ], recovered = counts[3L, ],
    cases = increments(counts[4L, ]), reproduction = ifelse(shares[1L, ] > 0, r0 * shares[1L, ], 0)
  ))
  new_result(structure(path, R0 = r0))
}

# The solver's error is relative to a share only well above its absolute tolerance, which is
# ODE_NO_ABSOLUTE_TOLERANCE in src/tolerances.h.
least_sir_share <- 1e-90

# The solver first tries a whole unit of time as one step, which can overflow at higher rates.
fastest_sir_rate <- 5

# The shares S, I, R and ever infected on days 0 to `days`, as columns. High `rates` are solved in
# units of time that are a fraction of a day, and one day at a time to save memory.
sir_shares <- function(rates, initial, days) {
  steps <- ceiling(max(rates) / fastest_sir_rate)
  if (steps <= 1) {
    return(.Call(C_r_sir, rates, initial, days))
  }
  shares <- matrix(initial, length(initial), days + 1L)
  for (day in seq_len(days)) {
    shares[, day + 1L] <- .Call(C_r_sir, rates / steps, shares[, day], steps)[, steps + 1L]
  }
  shares
}
