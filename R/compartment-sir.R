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
  solved <- .Call(C_r_sir, as.double(c(beta, gamma, waning)), initial, days)
  shares <- solved$shares
  if (waning > 0 && beta > gamma && infected > 0 && !all(solved$accurate)) {
    warn_epi(
      "From day {which.min(solved$accurate) - 1L}, the infected are too few to be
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
