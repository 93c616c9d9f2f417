# ---- 7. The table of arms, and the tests -----------------------------------------------------------------------------

standard_error <- function(estimates, weights) sqrt(drop(weights %*% estimates$S %*% weights))

compare_combination <- function(quantity, dosegrain, estimates, weights) {
  value <- sum(weights * estimates$mean)
  se <- standard_error(estimates, weights)
  compare_estimates(quantity, dosegrain, value, se, estimates$df(weights), estimates$precision)
}

# The chance that the greatest of some correlated t statistics exceeds a value, and how far DoseGrain may be from it.
tail_of_maximum <- function(value, correlation, df, sides, share = 0) {
  need("mvtnorm")
  size <- nrow(correlation)
  set.seed(1)
  inside <- mvtnorm::pmvt(
    lower = rep(if (sides == 2) -abs(value) else -Inf, size), upper = rep(if (sides == 2) abs(value) else value, size),
    df = if (is.finite(df)) df else 0, sigma = unname(correlation),
    algorithm = mvtnorm::GenzBretz(maxpts = 2e5, abseps = 1e-4)
  )
  if (grepl("semidefinite", attr(inside, "msg") %||% "")) {
    stop("mvtnorm could not integrate over the contrasts' correlation.")
  }
  error <- max(attr(inside, "error"), 1e-4, na.rm = TRUE)
  # A p-value too small for the integral still lies between that of one statistic and Bonferroni's bound.
  bounds <- pmin(c(1, size) * sides * pt(if (sides == 2) abs(value) else value, df, lower.tail = FALSE), 1)
  by_bounds <- diff(bounds) + 2 * max(share, precision[["glm"]]) * max(1, value^2) * bounds[2] + 1e-15
  list(
    p = min(max(1 - as.numeric(inside), bounds[1]), bounds[2]),
    tolerance = min(precision_of_integrals + 2 * error + share, by_bounds)
  )
}

compare_tail <- function(quantity, dosegrain, ...) {
  tail <- tail_of_maximum(...)
  compare(quantity, dosegrain, tail$p, tail$tolerance)
  invisible(tail)
}

check_arms <- function(fit, estimates) {
  share <- estimates$precision
  sides <- study$test$sides %||% 2
  weights_of <- function(arm) as.numeric(estimates$arms == arm)
  control <- weights_of(estimates$arms[1])
  for (i in seq_len(NROW(fit$arms))) {
    arm <- fit$arms[i, ]
    name <- arm_name(arm$arm)
    compare(paste0(name, ": patients analysed"), arm$patients, sum(estimates$patients[estimates$arms == arm$arm]))
    if (arm$arm %in% estimates$arms) {
      compare_combination(paste0(name, ": estimate"), arm, estimates, weights_of(arm$arm))
    }
  }
  for (i in seq_len(NROW(fit$differences))) {
    difference <- fit$differences[i, ]
    name <- paste0(arm_name(difference$arm), ": difference")
    weights <- weights_of(difference$arm) - control
    compare_combination(name, difference, estimates, weights)
    df <- estimates$df(weights)
    if (!is.na(df)) {
      t <- sum(weights * estimates$mean) / standard_error(estimates, weights)
      p <- sides * pt(if (sides == 2) abs(t) else study$test$direction * t, df, lower.tail = FALSE)
      compare(paste0(name, ", df"), difference$df, df, 5 * share * df)
      compare(paste0(name, ", p"), difference$p, p, 2 * share * max(1, t^2) * p + 1e-15)
    }
  }
  check_rates(fit, estimates)
}

# Rates, risk differences and ratios, with standard errors by the delta method.
check_rates <- function(fit, estimates) {
  share <- estimates$precision
  family <- glm_family()
  rate <- family$linkinv(estimates$mean)
  slope <- family$mu.eta(estimates$mean)
  shown <- ifelse(estimates$extreme, if (study$family == "binary") round(rate) else 0, rate)
  for (i in seq_len(NROW(fit$rates))) {
    row <- fit$rates[i, ]
    own <- as.numeric(estimates$arms == row$arm)
    both <- own - (seq_along(own) == 1)
    on_scale <- switch(row$kind,
      "rate" = list(sum(own * shown), own * slope),
      "risk difference" = list(sum(both * shown), both * slope),
      "odds ratio" = list(sum(both * qlogis(rate)), both * slope / (rate * (1 - rate))),
      "rate ratio" = list(sum(both * estimates$mean), both)
    )
    se <- standard_error(estimates, on_scale[[2]])
    is_ratio <- endsWith(row$kind, "ratio")
    value <- if (is_ratio) exp(on_scale[[1]]) else on_scale[[1]]
    limits <- on_scale[[1]] + c(-1, 1) * se * qnorm((1 + study$level) / 2)
    limits <- if (is_ratio) exp(limits) else pmin(pmax(limits, -1), 1)
    if (row$kind == "rate") {
      linked <- sum(own * estimates$mean) + c(-1, 1) * standard_error(estimates, own) * qnorm((1 + study$level) / 2)
      limits <- pmin(pmax(range(family$linkinv(linked), value), 0), if (study$family == "binary") 1 else Inf)
    }
    name <- paste0(arm_name(row$arm), ": ", row$kind, c("", ", lower limit", ", upper limit"))
    r <- c(value, limits)
    compare(name, row[c("value", "lower", "upper")], r, 5 * share * se * if (is_ratio) r else 1)
  }
}

# Dunnett's test: each dose against the control, adjusted for all the doses.
check_dunnett <- function(fit, estimates) {
  doses <- which(!is.na(dose_of(estimates$arms)))[-1]
  contrasts <- diag(length(estimates$arms))[, doses, drop = FALSE]
  contrasts[1, ] <- -1
  covariance <- t(contrasts) %*% estimates$S %*% contrasts
  t <- (study$test$direction %||% 1) * drop(estimates$mean %*% contrasts) / sqrt(diag(covariance))
  df <- whole_df(apply(contrasts, 2, estimates$df))
  for (i in seq_along(doses)[!is.na(df)]) {
    arm <- estimates$arms[doses[i]]
    compare_tail(
      paste0(arm_name(arm), ": adjusted p"), fit$differences$adjusted_p[match(arm, fit$differences$arm)], t[i],
      cov2cor(covariance), df, study$test$sides %||% 2, estimates$precision
    )
  }
}

# One contrast over the arms that have an estimate, or NULL where it does not exist.
contrast_of <- function(plan, estimates) {
  arms <- estimates$arms
  if (!is.null(plan$coefficients)) {
    lacks_an_arm <- any(plan$coefficients[!plan$arms %in% arms] != 0)
    return(if (!lacks_an_arm) ifelse(arms %in% plan$arms, plan$coefficients[match(arms, plan$arms)], 0))
  }
  if (anyNA(estimates$S)) {
    return(NULL)
  }
  used <- which(!is.na(dose_of(arms)) & (regimen_of(arms) == plan$regimen | arms == study$doses[1]))
  shape <- planned_means(study$candidates[[plan$candidate]], dose_of(arms[used]))
  effects <- shape[-1] - shape[1]
  if (!1 %in% used || all(abs(effects) <= 1e-12 * max(abs(shape)))) {
    return(NULL)
  }
  covariance <- (estimates$pooled_S %||% estimates$S)[used, used]
  contrast <- if (study$test$constrained) {
    constrained_contrast(effects, covariance)
  } else {
    # The shape is given by its values at the arms, so that any model will do.
    models <- DoseFinding::Mods(linInt = effects / effects[which.max(abs(effects))], doses = seq_along(used) - 1)
    optimal <- DoseFinding::optContr(models, S = covariance / max(covariance))$contMat[, 1]
    optimal * sign(sum(optimal * (shape - shape[1])))
  }
  if (any(contrast != 0)) replace(numeric(length(arms)), used, contrast)
}

# The best contrast whose doses all have coefficients of the effect's sign, by coordinate descent.
constrained_contrast <- function(effects, covariance) {
  differences <- cbind(-1, diag(length(effects)))
  variance <- differences %*% covariance %*% t(differences)
  gain <- study$test$direction * effects
  weights <- numeric(length(gain))
  for (round in 1:1e5) {
    before <- weights
    for (i in seq_along(gain)) {
      weights[i] <- max(0, weights[i] + (gain[i] - sum(variance[i, ] * weights)) / variance[i, i])
    }
    if (max(abs(weights - before)) <= 1e-14 * max(weights)) break
  }
  study$test$direction * drop(weights %*% differences)
}

# The contrasts' statistics and correlation, from DoseFinding's MCTtest(), and their least degrees of freedom.
contrast_test <- function(estimates) {
  need("DoseFinding")
  contrasts <- lapply(study$test$contrasts, contrast_of, estimates)
  exists <- !vapply(contrasts, is.null, TRUE)
  statistics <- rep(NA_real_, length(contrasts))
  if (!any(exists) || anyNA(estimates$S)) {
    return(list(statistics = statistics, df = NA))
  }
  contrasts <- do.call(cbind, contrasts)
  colnames(contrasts) <- which(exists)
  # The p-values come from tail_of_maximum(), which also gives their error. MCTtest() then wants some critical value.
  test <- DoseFinding::MCTtest(
    seq_along(estimates$arms), estimates$mean, S = estimates$S, type = "general", contMat = contrasts,
    pVal = FALSE, critV = 0
  )
  statistics[exists] <- test$tStat
  list(statistics = statistics, correlation = test$corMat, df = whole_df(apply(contrasts, 2, estimates$df)))
}

check_test <- function(test, estimates, data) {
  r <- contrast_test(estimates)
  share <- estimates$precision
  sides <- study$test$sides
  names <- vapply(study$test$contrasts, `[[`, "", "name")
  compare(paste0(names, ": t statistic"), test$contrasts$t, r$statistics, share * pmax(1, abs(r$statistics)))
  if (is.na(test$p)) {
    return(not_checked("The test's p-value: DoseGrain gave none."))
  }
  if (test$method == "combination") {
    return(check_combination(test, data))
  }
  greatest <- max(if (sides == 2) abs(r$statistics) else r$statistics, na.rm = TRUE)
  compare("Greatest statistic", test$statistic, greatest, share * max(1, abs(greatest)))
  if (test$method == "calibrated") {
    return(not_checked(
      "The calibrated test's p-values, critical value and decision: they come from DoseGrain's simulation of the ",
      "protocol under a flat curve. Its statistics were checked."
    ))
  }
  if (!is.na(r$df)) {
    against <- function(quantity, dosegrain, t) compare_tail(quantity, dosegrain, t, r$correlation, r$df, sides, share)
    for (i in which(!is.na(r$statistics))) {
      against(paste0(names[i], ": adjusted p"), test$contrasts$p[i], r$statistics[i])
    }
    against("Type I error at DoseGrain's critical value", study$test$alpha, test$critical_value)
    tail <- against("The test's p-value", test$p, greatest)
    # A p-value too near to the level for R to decide is taken from DoseGrain, with which it has just been compared.
    p <- if (abs(tail$p - study$test$alpha) > tail$tolerance) tail$p else test$p
    compare("Rejects a flat curve (1 is yes)", test$rejected, p <= study$test$alpha)
  }
}

# Each stage is tested on its own patients. Monte Carlo integration is too coarse for the normal score of a small
# p-value, so DoseGrain's p-values are compared first, and then combined.
check_combination <- function(test, data) {
  stages <- test$stages
  direction <- if (isTRUE(test$opposite_effect)) -1 else 1
  for (i in which(!is.na(stages$p))) {
    own <- data[data$stage == stages$stage[i], ]
    if (layout$kind == "estimates") {
      own$covariance <- own$covariance[, data$stage[!is.na(data$y)] == stages$stage[i], drop = FALSE]
    }
    estimates <- estimate_arms(own, FALSE)
    r <- contrast_test(estimates)
    if (!is.na(r$df)) {
      greatest <- max(direction * r$statistics, na.rm = TRUE)
      name <- paste0("Stage ", stages$stage[i], ": p")
      compare_tail(name, stages$p[i], greatest, r$correlation, r$df, 1, estimates$precision)
    }
  }
  score <- ifelse(is.na(stages$p), 0, ifelse(stages$p > 1 - 1e-8, stages$score, -qnorm(stages$p)))
  combined <- sum(stages$weight * score)
  p <- min(study$test$sides * pnorm(-combined), 1)
  compare("Sum of the squared weights", sum(stages$weight^2), 1, precision[["exact"]])
  compare("Combined statistic", test$statistic, combined, precision[["exact"]])
  compare("Critical value", test$critical_value, -qnorm(study$test$alpha / study$test$sides), precision[["exact"]])
  compare("The test's p-value", test$p, p, precision[["glm"]] * p)
  compare("Rejects a flat curve (1 is yes)", test$rejected, p <= study$test$alpha)
  not_checked("The combination test's p-values for single contrasts. Its weights were taken from DoseGrain.")
}
