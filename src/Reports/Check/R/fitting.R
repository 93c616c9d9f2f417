# ---- 9. Fitting the curves -------------------------------------------------------------------------------------------
#
# Patients' data are fitted by their own likelihood. Estimates from another analysis, and the means of a mixed model,
# are fitted by generalised least squares.

uses_least_squares <- function(estimates) is.null(estimates$data)

# The fit of the linear parameters and the covariates, where the other parameters have the values in `theta`.
fit_linear_part <- function(curve, theta, estimates, size = NULL, least_squares = uses_least_squares(estimates)) {
  theta[curve$linear] <- 0
  offset <- arm_means(curve, theta, estimates$arms)
  basis <- vapply(curve$linear, function(i) arm_means(curve, replace(theta, i, 1), estimates$arms) - offset, offset)
  basis <- matrix(basis, length(offset))
  if (least_squares) {
    fit <- lm.fit(estimates$whiten %*% basis, drop(estimates$whiten %*% (estimates$mean - offset)), tol = 1e-11)
    fit <- list(coefficients = replace(fit$coefficients, is.na(fit$coefficients), 0), loss = sum(fit$residuals^2))
  } else {
    arm <- match(estimates$data$arm, estimates$arms)
    fit <- regress(estimates$data, cbind(basis[arm, , drop = FALSE], estimates$z), offset[arm], size)
  }
  fit$theta <- replace(theta, curve$linear, fit$coefficients[seq_along(curve$linear)])
  fit
}

loss_at <- function(curve, theta, estimates, ...) {
  loss <- tryCatch(fit_linear_part(curve, theta, estimates, ...)$loss, error = function(e) NA)
  if (is.na(loss)) Inf else loss
}

# The search works in the logarithm of a parameter whose bounds are positive, and within 0 and 1 for each.
search_scale <- function(curve) {
  bounds <- curve$bounds[curve$searched, , drop = FALSE]
  logs <- bounds[, 1] > 0
  free <- is.infinite(bounds[, 1])
  unit <- pmax(abs(curve$parameters$value[curve$searched]), 1e-10)
  warp <- function(x) ifelse(logs, log(abs(x)), x)
  low <- ifelse(free, 0, warp(bounds[, 1]))
  width <- ifelse(free, unit, warp(bounds[, 2]) - low)
  list(
    lower = ifelse(free, -Inf, 0), upper = ifelse(free, Inf, 1),
    position = function(theta) (warp(theta[curve$searched]) - low) / width,
    theta = function(position) {
      x <- low + width * position
      replace(curve$parameters$value, curve$searched, ifelse(logs, exp(x), x))
    }
  )
}

# DoseFinding's fitMod() of the arms' estimates, where it has the model.
start_from_fitmod <- function(curve, estimates) {
  name <- dosefinding_names[curve$type]
  p <- curve$parameters
  doses <- !is.na(dose_of(estimates$arms))
  if (is.na(name) || any(!is.na(p$regimen)) || !all(p$free | p$role == "scale") || any(!is.na(p$low[1:2]))) {
    return(NULL)
  }
  tryCatch({
    fit <- DoseFinding::fitMod(
      dose_of(estimates$arms)[doses], estimates$mean[doses], S = (estimates$pooled_S %||% estimates$S)[doses, doses],
      model = unname(name), type = "general", bnds = drop(curve$bounds[curve$searched, ]),
      addArgs = list(scal = p$value[p$role == "scale"])
    )
    replace(p$value, curve$searched, coef(fit)[curve$searched])
  }, error = function(e) NULL)
}

# The best points of a lattice over the bounds, judged by the arms' estimates.
starts_from_lattice <- function(curve, estimates, scale) {
  dimensions <- length(curve$searched)
  if (any(is.infinite(scale$lower)) || dimensions > 6) {
    return(list(replace(curve$parameters$value, curve$searched, curve$parameters$planned[curve$searched])))
  }
  steps <- seq(0, 1, length.out = max(3, min(25, floor(200^(1 / dimensions)))))
  points <- apply(expand.grid(rep(list(steps), dimensions)), 1, function(position) list(scale$theta(position)))
  points <- lapply(points, `[[`, 1)
  losses <- vapply(points, function(theta) loss_at(curve, theta, estimates, least_squares = !anyNA(estimates$S)), 0)
  points[order(losses)[seq_len(min(dimensions, 2))]]
}

# R's own maximum of the likelihood: the best of the descents from fitMod(), from a lattice, and from DoseGrain's fit.
search_curve <- function(curve, estimates, at_reported) {
  scale <- search_scale(curve)
  descend <- function(start) {
    loss <- function(position) loss_at(curve, scale$theta(position), estimates, at_reported$size) - at_reported$loss
    found <- nlminb(scale$position(start), loss, lower = scale$lower, upper = scale$upper)
    tryCatch(fit_linear_part(curve, scale$theta(found$par), estimates), error = function(e) list(loss = Inf))
  }
  starts <- c(list(start_from_fitmod(curve, estimates)), starts_from_lattice(curve, estimates, scale))
  fits <- lapply(c(Filter(Negate(is.null), starts), list(at_reported$theta)), descend)
  fits <- Filter(function(fit) is.finite(fit$loss), c(fits, list(at_reported)))
  losses <- vapply(fits, `[[`, 0, "loss")
  # Several curves can fit equally well, as when there are as many parameters as doses. The first that lies near
  # DoseGrain's then stands for them.
  tied <- fits[losses <= min(losses) + precision_of_search / 10]
  is_near <- function(fit) max(abs(scale$position(fit$theta) - scale$position(at_reported$theta))) < 1e-4
  c(Filter(is_near, tied), tied)[[1]]
}

# R's fit at DoseGrain's nonlinear parameters, with the covariance of all free parameters and covariates.
fit_at_reported <- function(curve, estimates) {
  fit <- fit_linear_part(curve, curve$parameters$value, estimates)
  gradients <- jacobian(function(theta) arm_means(curve, theta, estimates$arms), curve, fit$theta)
  parameters <- ncol(gradients)
  if (uses_least_squares(estimates)) {
    fit$penalty <- 2 * parameters
    fit$df <- estimates$curve_df
    fit$covariance <- inverse_of_information(estimates$whiten %*% gradients)
    return(fit)
  }
  is_normal <- study$family == "normal"
  x <- cbind(gradients[match(estimates$data$arm, estimates$arms), , drop = FALSE], estimates$z)
  fit$penalty <- 2 * (parameters + estimates$coefficients + (is_normal || study$negative_binomial))
  fit$df <- if (is_normal) sum(estimates$data$n) - ncol(x) else Inf
  fit$covariance <- (if (is_normal) fit$rss / fit$df else 1) * inverse_of_information(x * sqrt(fit$weights))
  # DoseGrain keeps probabilities away from 0 and 1 in the standard errors of the identity link.
  edge <- 0.5 / (sum(estimates$data$n) / length(estimates$arms) + 1)
  if (study$family == "binary" && study$link == "identity" && any(pmin(fit$mean, 1 - fit$mean) < edge)) {
    fit$covariance[] <- NA
  }
  fit
}

# A function of a fit's parameters, with its standard errors by the delta method.
delta_method <- function(f, curve, fit) {
  gradients <- jacobian(f, curve, fit$theta)
  free <- seq_len(ncol(gradients))
  list(value = f(fit$theta), se = sqrt(rowSums((gradients %*% fit$covariance[free, free, drop = FALSE]) * gradients)))
}

wald_df <- function(fit) if (study$intervals == "wald") fit$df

check_curve <- function(curve, estimates) {
  p <- curve$parameters
  curve$bounds <- bounds_of(curve)
  curve$linear <- which(p$free & is.na(curve$bounds[, 1]))
  curve$searched <- setdiff(which(p$free), curve$linear)
  curve$steps <- steps_of(curve, estimates)
  fit <- fit_at_reported(curve, estimates)
  share <- max(estimates$precision, precision[["glm"]])
  se <- replace(0 * p$value, p$free, sqrt(diag(fit$covariance))[seq_len(sum(p$free))])
  if (anyNA(se)) {
    not_checked("The standard errors of '", curve$name, "': R cannot find them accurately for this fit.")
  }

  # The bounds of an endless dose range are DoseGrain's own, so a fit at one of them is not searched again.
  searches <- length(curve$searched) > 0 && !(curve$at_bound && is.infinite(study$doses[2]))
  best <- if (searches) search_curve(curve, estimates, fit) else fit
  slack <- if (estimates$precision > precision[["glm"]]) estimates$precision * (1 + fit$loss) else 0
  compare("AIC at R's own maximum", curve$aic, best$loss + fit$penalty, precision_of_search + slack)
  compare("AIC at DoseGrain's estimates", curve$aic, fit$loss + fit$penalty, 1e-5 + 1e-9 * abs(fit$loss) + slack)
  for (i in which(p$free)) {
    is_searched <- i %in% curve$searched
    if (is_searched && !is.na(se[i])) {
      tolerance <- sqrt(precision_of_search + slack) * se[i]
      compare(paste0(p$name[i], ", by R's search"), p$value[i], best$theta[i], tolerance)
    }
    if (!is_searched || !is.na(se[i])) {
      compare_estimates(
        p$name[i], p[i, ], fit$theta[i], se[i], wald_df(fit), share, share + precision_of_derivatives,
        shows_value = !is_searched
      )
    }
  }
  if (!is.null(curve$sd) && !uses_least_squares(estimates)) {
    compare("Residual sum of squares", curve$rss, fit$rss, precision[["exact"]] * fit$rss)
    compare("Residual SD", curve$sd, sqrt(fit$rss / fit$df), precision[["exact"]] * sqrt(fit$rss / fit$df))
  }
  if (study$negative_binomial && !uses_least_squares(estimates)) {
    compare("Overdispersion, 1 / size", 1 / (curve$size %||% Inf), 1 / fit$size, share * (1 + 1 / fit$size))
  }
  check_covariates(curve$covariates, estimates, fit, length(curve$linear), sum(p$free), share)

  # What follows from the curve is computed from DoseGrain's estimates, which have now been compared.
  curve$fit <- modifyList(fit, list(theta = p$value))
  check_targets(curve$targets, list(curve), 1, share)
  curve
}

check_covariates <- function(covariates, estimates, fit, linear, free, share) {
  for (i in seq_len(NROW(covariates))) {
    row <- covariates[i, ]
    term <- which(estimates$terms$name == covariate_names()[row$covariate] & estimates$terms$level %in% row$level)[1]
    name <- paste0(study$covariates[row$covariate], if (!is.na(row$level)) paste0(" = ", row$level))
    if (uses_least_squares(estimates)) {
      compare_estimates(name, row, estimates$covariate_values[term], estimates$covariate_se[term], NULL, share)
    } else {
      se <- sqrt(diag(fit$covariance))[free + term]
      compare_estimates(name, row, fit$coefficients[linear + term], se, fit$df, share, precision_of_derivatives)
    }
  }
}
