# ---- 10. Target doses, effects, and the choice of a curve ------------------------------------------------------------

# Doses at which a curve is looked over: evenly spaced, and ever closer towards the lowest.
dose_grid <- function() {
  width <- min(study$doses[2], far_dose) - study$doses[1]
  even <- seq(0, min(width, 10 * (study$top_dose - study$doses[1])), length.out = 1001)
  study$doses[1] + sort(unique(c(even, pmin(exp(seq(log(1e-9 * even[1001]), log(width), length.out = 300)), width))))
}

# The greatest value of f, and its dose.
peak_of <- function(f, grid) {
  i <- which.max(f(grid))
  around <- grid[c(max(i - 1, 1), min(i + 1, length(grid)))]
  doses <- c(grid[i], optimize(f, around, maximum = TRUE, tol = 1e-10 * diff(around))$maximum)
  list(dose = doses[which.max(f(doses))], value = max(f(doses)))
}

# The least dose at which f reaches a level, or NA.
first_dose <- function(f, level, grid) {
  grid <- sort(c(grid, peak_of(f, grid)$dose))
  i <- which(f(grid) >= level)[1]
  if (is.na(i) || i == 1) {
    return(grid[i])
  }
  uniroot(function(dose) f(dose) - level, grid[i - 1:0], tol = 1e-14 * max(abs(grid[i - 1:0])))$root
}

# A target of the weighted mean of some curves, whose parameters are in the list `thetas`.
locate <- function(target, curves, thetas, weights, grid) {
  average <- function(f) Reduce(`+`, Map(function(curve, theta, w) w * f(curve, theta), curves, thetas, weights))
  scaled <- if (target$on_probability) glm_family()$linkinv else identity
  mean_at <- function(dose) scaled(average(function(curve, theta) curve_mean(curve, theta, dose, target$regimen)))
  control <- mean_at(study$doses[1])
  as_benefit <- if (study$benefit == 0) abs else function(effect) study$benefit * effect
  benefit <- function(dose) as_benefit(mean_at(dose) - control)
  switch(target$kind,
    med = first_dose(benefit, target$amount, grid),
    range = {
      largest <- peak_of(benefit, grid)$value
      if (largest > 1e-12 * abs(control)) first_dose(benefit, target$amount * largest, grid) else NA
    },
    absolute = first_dose(function(dose) sign(target$amount - control) * (mean_at(dose) - target$amount), 0, grid),
    asymptote = {
      p <- parameters_of(curves[[1]], thetas[[1]], target$regimen)
      odds <- target$amount / (1 - target$amount)
      dose <- if (curves[[1]]$type == "logistic") p$ed50 + p$delta * log(odds) else p$ed50 * odds^(1 / (p$hill %||% 1))
      if (study$benefit * (mean_at(study$doses[2]) - control) < 0) NA else dose
    },
    match = {
      comparator <- scaled(average(function(curve, theta) arm_means(curve, theta, target$arm)))
      needed <- target$direction * (comparator - control) - target$amount
      first_dose(function(dose) target$direction * (mean_at(dose) - control), needed, grid)
    }
  )
}

# DoseFinding's TD() or ED(), where they have the same definition and a closed form. Otherwise NULL.
target_by_dosefinding <- function(target, curve, located) {
  has_closed_form <- curve$type %in% c("linear", "emax", "sigmoid-emax", "exponential", "logistic")
  if (!has_closed_form || !target$kind %in% c("med", "range") || target$on_probability || is.na(located) ||
    study$doses[1] != 0 || is.infinite(study$doses[2])) {
    return(NULL)
  }
  p <- unlist(parameters_of(curve, curve$fit$theta, target$regimen))
  model <- setNames(list(unname(p)), dosefinding_names[curve$type])
  rises <- diff(curve_mean(curve, curve$fit$theta, study$doses, target$regimen)) > 0
  direction <- if (rises) "increasing" else "decreasing"
  dose <- tryCatch({
    models <- do.call(DoseFinding::Mods, c(model, list(doses = study$doses, fullMod = TRUE, direction = direction)))
    if (target$kind == "med") {
      DoseFinding::TD(models, target$amount, direction = direction)
    } else {
      DoseFinding::ED(models, target$amount)
    }
  }, error = function(e) NA)
  if (is.finite(dose)) unname(dose)
}

check_targets <- function(estimates, curves, weights, share) {
  grid <- dose_grid()
  fit <- curves[[1]]$fit
  for (i in seq_len(NROW(estimates))) {
    target <- study$targets[match(estimates$name[i], study$targets$name), ]
    if (is.na(target$kind) || (target$kind == "asymptote" && length(curves) > 1)) {
      not_checked("The target '", estimates$name[i], "': this script has no counterpart of it.")
      next
    }
    dose <- locate(target, curves, lapply(curves, function(curve) curve$fit$theta), weights, grid)
    tolerance <- precision[["exact"]] * (abs(dose) + 1e-3 * study$top_dose)
    compare(target$name, estimates$value[i], dose, tolerance)
    if (length(curves) > 1) {
      not_checked("The standard errors and intervals of the averaged curve's targets.")
    } else if (!is.na(dose)) {
      if (!is.null(own <- target_by_dosefinding(target, curves[[1]], dose))) {
        compare(paste0(target$name, ", by DoseFinding"), estimates$value[i], own, tolerance)
      }
      se <- delta_method(function(theta) locate(target, curves, list(theta), 1, grid), curves[[1]], fit)$se
      compare_estimates(
        target$name, estimates[i, ], dose, se, wald_df(fit), share, share + precision_of_derivatives,
        floor = if (study$doses[1] >= 0 && dose >= 0) 0 else -Inf, shows_value = FALSE, noise = tolerance
      )
    }
  }
}

# The candidates' weights, from the AICs and p-values that were compared above. Returns the weights in the final curve.
check_choice <- function(fit) {
  candidates <- fit$curves[seq_along(study$candidates)]
  field <- function(name) vapply(candidates, function(curve) as.numeric(curve[[name]]), 0)
  of_contrasts <- vapply(study$test$contrasts, function(plan) plan$candidate %||% 0, 0)
  by_candidate <- function(values, best) {
    vapply(seq_along(candidates), function(i) best(values[of_contrasts == i], na.rm = TRUE), 0)
  }
  score <- log(vapply(study$candidates, `[[`, 0, "weight")) - field("aic") / 2
  eligible <- is.finite(score)
  if (study$among_significant && isTRUE(fit$test$rejected)) {
    significant <- eligible & by_candidate(fit$test$contrasts$p, min) <= study$test$alpha
    eligible <- if (any(significant)) significant else eligible
  }
  weights <- ifelse(eligible, exp(score - max(score[eligible])), 0)
  weights <- weights / sum(weights)
  names <- vapply(candidates, `[[`, "", "name")
  compare(paste0(names, ": weight"), field("weight"), weights, precision[["exact"]])
  chosen <- field("selected") == 1
  t <- if (study$select == "maxT") fit$test$contrasts$t
  if (any(!is.na(t))) {
    t <- by_candidate(if (study$test$sides == 2) abs(t) else t, max)
    compare("Statistic of the chosen curve, against the greatest", t[chosen], max(t[eligible]), precision[["exact"]])
  } else {
    compare("Weight of the chosen curve, against the greatest", weights[chosen], max(weights), precision[["exact"]])
  }
  if (study$select == "average") weights else as.numeric(chosen)
}

# The curve that gives the final targets and effects. An average has the standard errors of Buckland and others (1997).
check_final_curve <- function(fit, curves, weights, share) {
  combine <- function(f) {
    parts <- lapply(curves, function(curve) delta_method(function(theta) f(curve, theta), curve, curve$fit))
    value <- Reduce(`+`, Map(function(part, w) w * part$value, parts, weights))
    se <- Reduce(`+`, Map(function(part, w) w * sqrt(part$se^2 + (part$value - value)^2), parts, weights))
    list(value = value, se = se)
  }
  leading <- curves[[which.max(weights)]]$fit
  label <- function(row) paste0(row$dose, if (length(study$regimens) > 1) paste0(" ", study$regimens[row$regimen]))
  check_targets(fit$targets, curves, weights, share)
  for (i in seq_len(NROW(fit$effects))) {
    row <- fit$effects[i, ]
    effect <- combine(function(curve, theta) diff(curve_mean(curve, theta, c(study$doses[1], row$dose), row$regimen)))
    compare_estimates(
      paste("Effect at", label(row)), row, effect$value, effect$se, wald_df(leading), precision[["exact"]],
      share + precision_of_derivatives
    )
  }
  for (i in seq_len(NROW(fit$band))) {
    row <- fit$band[i, ]
    mean <- combine(function(curve, theta) curve_mean(curve, theta, row$dose, row$regimen))
    half <- mean$se * qt((1 + study$level) / 2, leading$df)
    linked <- mean$value + c(0, -half, half)
    outcome <- glm_family()$linkinv
    tolerance <- abs(outcome(linked + 2 * (share + precision_of_derivatives) * c(0, half, half) + 1e-9 * abs(linked)) -
      outcome(linked)) + 1e-12
    known <- is.finite(outcome(linked))
    compare(
      paste0("Curve at ", label(row), c("", ", lower limit", ", upper limit"))[known],
      unlist(row[c("value", "lower", "upper")])[known], outcome(linked)[known], tolerance[known]
    )
  }
}

check_curves <- function(fit, estimates) {
  if (!anyNA(estimates$S)) {
    covariance <- (estimates$pooled_S %||% estimates$S) + (estimates$shared_variance %||% 0)
    estimates$whiten <- t(backsolve(chol(covariance), diag(nrow(covariance))))
  }
  curves <- lapply(fit$curves, function(curve) {
    if (!is.null(curve$unchecked)) {
      return(not_checked("The curve '", curve$name, "': ", curve$unchecked))
    }
    section(paste0("The curve '", curve$name, "'"), check_curve(curve, estimates))
  })
  weights <- if (fit$has_candidates) section("The choice of a curve", if (fit$has_final_curve) check_choice(fit)) else 1
  used <- curves[which(weights > 0)]
  if (length(used) > 0 && !any(vapply(used, is.null, TRUE))) {
    share <- max(estimates$precision, precision[["glm"]])
    section("The final curve", check_final_curve(fit, used, weights[weights > 0], share))
  } else {
    not_checked("The final targets, effects and confidence band: they rest on a curve that was not checked.")
  }
}
