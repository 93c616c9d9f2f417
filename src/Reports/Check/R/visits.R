# ---- 6. The mixed model for repeated measures ------------------------------------------------------------------------

# outcome ~ visit * (arm + baseline + stage) + covariates, by REML. An arm's mean is that of a patient with the enrolled
# patients' mean baseline, the analysed patients' mean covariates, and the completers' mix of stages.
mixed_model <- function(data, adjusts_stages) {
  last <- length(study$visits$times)
  baselines <- data$baseline[!is.na(data$baseline)]
  if (study$visits$completers) {
    data$outcomes[, -last] <- NA
  }
  data <- data[rowSums(!is.na(data$outcomes)) > 0 & !(study$visits$baseline & is.na(data$baseline)), ]
  at <- which(!is.na(data$outcomes), arr.ind = TRUE)
  at <- at[order(at[, 1], at[, 2]), , drop = FALSE]
  patient <- at[, 1]
  visit <- at[, 2]
  visits <- sort(unique(visit))

  # A column for each arm at each visit comes first. All other columns are centred, so those are the means.
  cells <- unique(data.frame(visit = visit, arm = data$arm[patient]))
  cells <- cells[order(cells$visit, cells$arm), ]
  x <- (outer(visit, cells$visit, `==`) & outer(data$arm[patient], cells$arm, `==`)) + 0
  stages <- indicators(data$stage * adjusts_stages)[, -1, drop = FALSE]
  stages <- sweep(stages, 2, colMeans(stages[!is.na(data$y), , drop = FALSE]))
  by_visit <- cbind(stages, if (study$visits$baseline) data$baseline - mean(baselines))
  for (each in visits) {
    x <- cbind(x, by_visit[patient, , drop = FALSE] * (visit == each))
  }
  last_baseline <- ncol(x)
  covariates <- covariate_columns(data, covariate_names())
  on_covariates <- ncol(x) + seq_len(ncol(covariates$columns))
  x <- cbind(x, scale(covariates$columns, scale = FALSE)[patient, , drop = FALSE])
  kept <- independent_columns(x)

  # The fit is in units of each column's size, since the optimisers' stopping rules depend on the units.
  y <- data$outcomes[at]
  origin <- ave(y, visit)
  unit <- sd(y - origin)
  sizes <- apply(abs(x[, kept, drop = FALSE]), 2, max)
  fit <- fit_repeated((y - origin) / unit, sweep(x[, kept, drop = FALSE], 2, sizes, `/`), patient, match(visit, visits))
  coefficients <- fit$coefficients * unit / sizes
  covariance <- fit$covariance * unit^2 / outer(sizes, sizes)

  at_visit <- function(each) {
    own <- which(cells$visit == each)
    df <- function(weights) fit$df(replace(numeric(length(kept)), own, weights))
    list(
      arms = cells$arm[own], mean = coefficients[own] + origin[match(each, visit)], df = df,
      S = covariance[own, own, drop = FALSE], patients = colSums(x[, own, drop = FALSE]),
      extreme = rep(FALSE, length(own)), precision = fit$precision
    )
  }
  estimates <- at_visit(last)
  slope <- if (study$visits$baseline) sum(coefficients[kept == last_baseline]) else 0
  top_difference <- replace(numeric(length(estimates$arms)), c(1, length(estimates$arms)), c(-1, 1))
  c(estimates, list(
    at_visit = at_visit, visits = visits, residual = fit$residual * unit^2, analysed = nrow(data),
    terms = covariates$terms, covariate_values = coefficients[match(on_covariates, kept)],
    covariate_se = sqrt(diag(covariance))[match(on_covariates, kept)],
    # The curves also allow for the sampling error of the mean baseline, which all arms share.
    shared_variance = if (slope != 0) slope^2 * var(baselines) / length(baselines),
    curve_df = whole_df(estimates$df(top_difference))
  ))
}

whole_df <- function(df) max(floor(min(df) + 1e-6), 1)

fit_repeated <- function(y, x, patient, visit) {
  colnames(x) <- sprintf("x%d", seq_len(ncol(x)))
  frame <- data.frame(y = y, x, id = factor(patient), visit = factor(visit), place = visit)
  fixed <- reformulate(c("0", colnames(x)), "y")
  if (max(visit) == 1) {
    fit <- lm(fixed, frame)
    return(list(
      coefficients = unname(coef(fit)), covariance = unname(vcov(fit)), df = function(weights) fit$df.residual,
      residual = matrix(sigma(fit)^2), precision = precision[["exact"]]
    ))
  }
  if (requireNamespace("mmrm", quietly = TRUE)) fit_with_mmrm(fixed, frame) else fit_with_nlme(fixed, frame)
}

fit_with_mmrm <- function(fixed, frame) {
  structure <- switch(study$visits$covariance,
    unstructured = "us", heterogeneousToeplitz = "toeph", heterogeneousAr1 = "ar1h",
    heterogeneousCompoundSymmetry = "csh", toeplitz = "toep", ar1 = "ar1", compoundSymmetry = "cs"
  )
  covariance <- mmrm::cov_struct(structure, "visit", "id")
  fit <- tryCatch(
    mmrm::mmrm(fixed, frame, covariance = covariance, optimizer = "nlminb"),
    error = function(e) mmrm::mmrm(fixed, frame, covariance = covariance)
  )
  list(
    coefficients = unname(coef(fit)), covariance = unname(vcov(fit)), residual = unname(mmrm::VarCorr(fit)),
    df = function(weights) mmrm::df_1d(fit, weights)$df, precision = precision[["mixed"]]
  )
}

# gls() gives the same estimates and standard errors, but no degrees of freedom.
fit_with_nlme <- function(fixed, frame) {
  need("nlme")
  not_checked(
    "The mixed model's degrees of freedom, and the p-values and intervals that rest on them: nlme::gls was used, ",
    "which has none. Install the package mmrm to check them."
  )
  visits <- nlevels(frame$visit)
  form <- ~ place | id
  correlation <- switch(study$visits$covariance,
    unstructured = nlme::corSymm(form = form),
    heterogeneousToeplitz = , toeplitz = nlme::corARMA(form = form, p = visits - 1),
    heterogeneousAr1 = , ar1 = nlme::corAR1(0.3, form = form),
    nlme::corCompSymm(form = form)
  )
  has_one_variance <- study$visits$covariance %in% c("toeplitz", "ar1", "compoundSymmetry")
  fit <- nlme::gls(
    fixed, frame, correlation, if (!has_one_variance) nlme::varIdent(form = ~ 1 | visit),
    control = nlme::glsControl(maxIter = 500, msMaxIter = 500, apVar = FALSE)
  )
  complete <- names(which(table(frame$id) == visits))
  sd <- attr(fit$residuals, "std")[match(seq_len(visits), frame$place)]
  list(
    coefficients = unname(coef(fit)), covariance = unname(vcov(fit)), df = function(weights) NA,
    residual = if (length(complete) > 0) nlme::corMatrix(fit$modelStruct$corStruct)[[complete[1]]] * outer(sd, sd),
    precision = precision[["mixed"]]
  )
}

check_visits <- function(visits, estimates) {
  share <- estimates$precision
  compare("Patients analysed", visits$analysed, estimates$analysed)
  times <- study$visits$times[estimates$visits]
  if (length(estimates$residual) > 0) {
    sd <- sqrt(diag(estimates$residual))
    compare(paste("Residual SD at time", times), visits$sd[estimates$visits], sd, share * sd)
    pairs <- which(upper.tri(estimates$residual), arr.ind = TRUE)
    correlation <- do.call(rbind, visits$correlation)[estimates$visits, estimates$visits, drop = FALSE]
    compare(
      sprintf("Correlation of times %s and %s", times[pairs[, 1]], times[pairs[, 2]]), correlation[pairs],
      cov2cor(estimates$residual)[pairs], share
    )
  } else {
    not_checked("The visits' SDs and correlations: nlme gives them only where some patient has every visit.")
  }
  for (visit in estimates$visits) {
    own <- estimates$at_visit(visit)
    time <- study$visits$times[visit]
    for (row in which(visits$means$time == time)) {
      name <- paste0(arm_name(visits$means$arm[row]), " at time ", time)
      arm <- as.numeric(own$arms == visits$means$arm[row])
      compare_combination(paste0(name, ": mean"), visits$means[row, ], own, arm)
      difference <- visits$differences[visits$differences$time == time &
        visits$differences$arm == visits$means$arm[row], ]
      if (NROW(difference) > 0) {
        compare_combination(paste0(name, ": difference"), difference, own, arm - (seq_along(arm) == 1))
      }
    }
  }
  not_checked("The mixed model's gain in information, its patterns of missing visits, and the choice of its structure.")
}
