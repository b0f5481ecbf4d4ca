# The kinds of term in a spread model's mean, in the order of their coefficients. Each names the
# `prefix` of its coefficients, and its role in either family: the sum of spread_mean.h that it
# enters. A kind whose `data` is "panel" or "pairs" comes from the model's formula of the same name.
mean_terms <- list(
  baseline = c(data = "panel", prefix = "baseline:", gaussian = NA, negbin = "of baseline"),
  within = c(data = "panel", prefix = "within:", gaussian = "within", negbin = "of within"),
  between = c(data = "pairs", prefix = "between:", gaussian = "additive", negbin = "additive"),
  decay = c(data = "none", prefix = "", gaussian = NA, negbin = "decay"),
  controls = c(data = "panel", prefix = "", gaussian = "intercept", negbin = "overall")
)

# The kinds of term whose formulas are evaluated on the panel.
panel_terms <- function() {
  names(Filter(function(kind) kind[["data"]] == "panel", mean_terms))
}

# The variables that a model reads from its panel.
panel_variables <- function(model) {
  unique(unlist(lapply(model[panel_terms()], all.vars)))
}

# The names that the coefficients of one kind of term have, given those of its covariates.
prefixed <- function(kind, names) {
  sprintf("%s%s", mean_terms[[kind]][["prefix"]], names)
}

# The role of each column of one kind of term. The plain `within` always adds to the mean, and its
# covariates can multiply it only if it is there.
term_roles <- function(kind, columns, family) {
  roles <- rep(mean_terms[[kind]][[family]], length(columns))
  if (kind == "within") roles[columns == "within" | !"within" %in% columns] <- "within"
  roles
}

# Whether each role "adds" to a part of the mean, "multiplies" one, or "weighs" the pairs.
role_action <- function(roles) {
  unname(.Call(C_r_role_actions)[roles])
}

# The roles of the effects that a model gives each region.
effect_roles <- function(model) {
  if (model$pooling != "fixed") {
    return(sprintf("of %s", as.character(model$random)))
  }
  if (has_baseline(model)) "intercept" else "overall"
}
