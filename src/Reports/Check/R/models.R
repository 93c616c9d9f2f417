# ---- 8. The dose-response models -------------------------------------------------------------------------------------
#
# A curve's parameters are a table. Its column `role` names the parameter, such as "ed50", and `regimen` says whose it
# is, or is NA for one that all regimens share. A comparator's mean has that `arm`. `theta` is a vector of their values.

# The mean on the link's scale. `p` lists the parameters by role.
model_mean <- function(type, dose, p) {
  need("DoseFinding")
  dose <- pmin(dose, far_dose)
  switch(type,
    "linear" = DoseFinding::linear(dose, p$e0, p$slope),
    "quadratic" = DoseFinding::quadratic(dose, p$e0, p$b1, p$b2),
    "emax" = DoseFinding::emax(dose, p$e0, p$emax, p$ed50),
    "sigmoid-emax" = DoseFinding::sigEmax(dose, p$e0, p$emax, p$ed50, p$hill),
    "logistic4" = DoseFinding::sigEmax(dose, p$e0, p$einf - p$e0, p$ed50, p$hill),
    "log-linear" = DoseFinding::linlog(dose, p$e0, p$slope, p$offset),
    "exponential" = DoseFinding::exponential(dose, p$e0, p$e1, p$delta),
    "logistic" = DoseFinding::logistic(dose, p$e0, p$emax, p$ed50, p$delta),
    "beta" = DoseFinding::betaMod(dose, p$e0, p$emax, p$delta1, p$delta2, p$scale),
    "probit" = pnorm(p$b0 + p$b1 * dose + (p$b2 %||% 0) * dose^2)
  )
}

# Stands for an infinite dose.
far_dose <- 1e30

dosefinding_names <- c(
  "linear" = "linear", "quadratic" = "quadratic", "emax" = "emax", "sigmoid-emax" = "sigEmax", "logistic4" = "sigEmax",
  "exponential" = "exponential", "logistic" = "logistic", "beta" = "betaMod"
)

# A candidate's planned means. Those of a formula come from DoseGrain, since no text of yours is run as code.
planned_means <- function(candidate, dose) {
  if (is.null(candidate$means)) {
    model_mean(candidate$type, dose, candidate$planned)
  } else {
    candidate$means$mean[match(dose, candidate$means$dose)]
  }
}

parameters_of <- function(curve, theta, regimen) {
  own <- is.na(curve$parameters$arm) & curve$parameters$regimen %in% c(NA, regimen)
  as.list(setNames(theta[own], curve$parameters$role[own]))
}

# A regimen's curve is shifted so that it passes through the control's mean on the first.
curve_mean <- function(curve, theta, dose, regimen = 1) {
  mean_at <- function(dose, regimen) model_mean(curve$type, dose, parameters_of(curve, theta, regimen))
  control <- study$doses[1]
  mean_at(dose, regimen) + if (regimen == 1) 0 else mean_at(control, 1) - mean_at(control, regimen)
}

arm_means <- function(curve, theta, arms) {
  means <- theta[match(arms, curve$parameters$arm)]
  regimens <- regimen_of(arms)
  for (regimen in unique(regimens[!is.na(regimens)])) {
    own <- regimens %in% regimen
    means[own] <- curve_mean(curve, theta, dose_of(arms[own]), regimen)
  }
  means
}

# The bounds of each parameter: the study's own, or else the defaults. A parameter without bounds is linear.
bounds_of <- function(curve) {
  p <- curve$parameters
  pole <- max(0, -study$doses[1])
  top <- study$top_dose + pole
  default <- function(role, planned) {
    switch(role,
      ed50 = , offset = top * c(0.001, 1.5) + if (curve$type == "logistic") -pole else pole,
      delta = if (curve$type == "logistic") top * c(0.01, 0.5) else sort(sign(planned) * top * c(0.1, 2)),
      hill = c(0.5, 10),
      delta1 = , delta2 = c(0.05, 4),
      if (curve$type == "probit" && role != "mean") c(-Inf, Inf) else c(NA, NA)
    )
  }
  t(vapply(seq_len(nrow(p)), function(i) {
    usual <- default(p$role[i], p$planned[i])
    if (!is.na(p$low[i])) {
      return(c(p$low[i], p$high[i]))
    }
    # Default bounds give way to a well determined fit. They are widened past it, to see that it is a maximum.
    beyond <- !is.na(usual[1]) && (p$value[i] < usual[1] || p$value[i] > usual[2])
    range(usual, if (beyond) p$value[i] * if (curve$at_bound) 1 else c(1 / 1.5, 1.5))
  }, c(0, 0)))
}

# The steps of numerical derivatives. A linear parameter near 0 is moved enough to change the arms' means visibly.
steps_of <- function(curve, estimates) {
  theta <- curve$parameters$value
  sizes <- abs(theta)
  for (i in curve$linear) {
    change <- arm_means(curve, replace(theta, i, theta[i] + 1), estimates$arms) -
      arm_means(curve, theta, estimates$arms)
    sizes[i] <- max(sizes[i], 0.1 * diff(range(estimates$mean)) / max(abs(change)), na.rm = TRUE)
  }
  1e-5 * ifelse(sizes > 0 & is.finite(sizes), sizes, 1)
}

# Central differences of a function of the parameters, with a column for each free one.
jacobian <- function(f, curve, theta) {
  do.call(cbind, lapply(which(curve$parameters$free), function(i) {
    step <- replace(0 * theta, i, curve$steps[i])
    (f(theta + step) - f(theta - step)) / (2 * step[i])
  }))
}
