# ---- 5. The arms' estimates ------------------------------------------------------------------------------------------
#
# The test and the table of arms rest on an estimate for each arm, on the link's scale, and on their covariance S. The
# functions here return them in a list, with `df` for the degrees of freedom of any combination of them.

estimate_arms <- function(data, adjusts_stages) {
  if (layout$kind == "estimates") {
    return(pool_estimates(data[!is.na(data$y), ], adjusts_stages))
  }
  if (!is.null(study$visits)) {
    return(mixed_model(data, adjusts_stages))
  }
  if (study$non_responders) {
    data$y[is.na(data$y)] <- 0
  }
  regress_on_arms(data[!is.na(data$y), ], adjusts_stages)
}

glm_family <- function(size = Inf) {
  switch(study$family,
    normal = gaussian(),
    binary = binomial(make.link(study$link)),
    count = if (is.finite(size)) MASS::negative.binomial(size) else poisson()
  )
}

# Minus twice the log likelihood of single patients, as in AIC().
minus_2_log_likelihood <- function(data, mean, size) {
  n <- data$n
  y <- data$y
  switch(study$family,
    normal = sum(n) * (log(2 * pi * sum(data$squares + n * (y - mean)^2) / sum(n)) + 1),
    binary = -2 * sum(n * (ifelse(y > 0, y * log(mean), 0) + ifelse(y < 1, (1 - y) * log1p(-mean), 0))),
    count = -2 * sum(n * if (is.finite(size)) dnbinom(y, size, mu = mean, log = TRUE) else dpois(y, mean, log = TRUE))
  )
}

# Fits the columns of x as lm() and glm() do. A negative binomial size is estimated, unless it is given.
regress <- function(data, x, offset = 0, size = NULL) {
  if (is.null(size) && study$negative_binomial) {
    return(regress_negative_binomial(data, x, offset))
  }
  size <- size %||% Inf
  offset <- offset + log(data$exposure)
  family <- glm_family(size)
  fit <- if (ncol(x) == 0) {
    list(coefficients = numeric())
  } else if (study$family == "normal") {
    lm.wfit(x, data$y, data$n, offset = offset, tol = 1e-11)
  } else {
    start <- if (study$link == "identity") rep(0.5, nrow(data))
    control <- glm.control(epsilon = 1e-13, maxit = 200)
    glm.fit(x, data$y, data$n, mustart = start, offset = offset, family = family, control = control)
  }
  coefficients <- unname(replace(fit$coefficients, is.na(fit$coefficients), 0))
  linear <- drop(x %*% coefficients) + offset
  mean <- family$linkinv(linear)
  list(
    coefficients = coefficients, size = size, loss = minus_2_log_likelihood(data, mean, size), mean = mean,
    weights = data$n * family$mu.eta(linear)^2 / family$variance(mean),
    rss = sum(data$squares + data$n * (data$y - mean)^2)
  )
}

# glm.nb() gives the size, and is then continued to full precision, since it stops early where the size is large.
# Counts that scatter no more than Poisson counts have no finite size.
regress_negative_binomial <- function(data, x, offset) {
  need("MASS")
  poisson <- regress(data, x, offset, Inf)
  if (sum(data$n * ((data$y - poisson$mean)^2 - data$y)) <= 0) {
    return(poisson)
  }
  shift <- offset + log(data$exposure)
  size <- tryCatch(MASS::glm.nb(data$y ~ 0 + x + offset(shift), weights = data$n)$theta, error = function(e) 1)
  for (round in 1:100) {
    fit <- regress(data, x, offset, size)
    size <- exp(optimize(function(s) minus_2_log_likelihood(data, fit$mean, exp(s)), c(-12, 18), tol = 1e-9)$minimum)
    if (abs(1 / size - 1 / fit$size) < 1e-7 * (1 + 1 / size)) break
  }
  if (fit$loss < poisson$loss) fit else poisson
}

# Whether patients have no event or are all responders, so that their estimate on the link's scale is infinite.
is_extreme <- function(data) {
  events <- sum(data$n * data$y)
  study$family != "normal" && (events < 1e-6 || study$family == "binary" && events > sum(data$n) - 1e-6)
}

indicators <- function(values, levels = sort(unique(values))) outer(values, levels, `==`) + 0

# A column for each numeric covariate and for each level of a factor but its reference. `terms` says which is which.
covariate_columns <- function(data, names) {
  columns <- matrix(0, nrow(data), 0)
  terms <- NULL
  for (name in names) {
    values <- data[[name]]
    if (anyNA(values)) {
      compare("Patients with an unknown covariate", 0, sum(is.na(values)))
      stop("A covariate is missing, or has a level that DoseGrain did not meet.")
    }
    is_factor <- is.character(values) || name == "stage"
    reference <- reported$covariates$reference[covariate_names()[reported$covariates$covariate] == name]
    levels <- if (is_factor) unique(c(intersect(reference, values), values))[-1] else NA
    columns <- cbind(columns, if (is_factor) indicators(values, levels) else values)
    terms <- rbind(terms, data.frame(name = rep(name, length(levels)), level = as.character(levels)))
  }
  list(columns = columns, terms = terms)
}

# The columns that do not follow from those before them.
independent_columns <- function(x) {
  decomposition <- qr(x)
  sort(decomposition$pivot[seq_len(decomposition$rank)])
}

# A level without an event, such as a small site, has an infinite coefficient and says nothing about the arms. Its
# patients are left out, as long as every arm keeps some.
without_uninformative_levels <- function(data, factors) {
  for (name in factors) {
    for (level in unique(data[[name]])) {
      has <- data[[name]] %in% level
      if (is_extreme(data[has, ]) && all(data$arm %in% data$arm[!has])) {
        rest <- without_uninformative_levels(data[!has, ], factors)
        return(list(data = rest$data, levels = rest$levels + 1))
      }
    }
  }
  list(data = data, levels = 0)
}

# The model arm + covariates + stage. The covariates are centred, so an arm's estimate is that of the mean patient.
regress_on_arms <- function(data, adjusts_stages) {
  adjusts_stages <- adjusts_stages && length(unique(data$stage)) > 1
  if (adjusts_stages && study$family == "binary" && study$link == "identity") {
    stop("Stages are combined by least squares under the identity link, which this script does not repeat.")
  }
  arms <- sort(unique(data$arm))
  patients <- drop(data$n %*% indicators(data$arm))
  names <- c(covariate_names(), if (adjusts_stages) "stage")
  informative <- without_uninformative_levels(data, names[vapply(data[names], is.character, TRUE) | names == "stage"])
  data <- informative$data
  covariates <- covariate_columns(data, names)
  z <- sweep(covariates$columns, 2, drop(data$n %*% covariates$columns) / sum(data$n))
  on_arms <- seq_along(arms)
  kept <- setdiff(independent_columns(cbind(indicators(data$arm, arms), z)), on_arms) - length(arms)
  z <- z[, kept, drop = FALSE]
  x <- cbind(indicators(data$arm, arms), z)
  extreme <- vapply(arms, function(arm) is_extreme(data[data$arm == arm, ]), TRUE)
  size <- if (study$negative_binomial) regress(data, x)$size
  fit <- regress(with_half_an_event(data, arms[extreme]), x, size = size)
  is_normal <- study$family == "normal"
  df <- if (is_normal) sum(data$n) - ncol(x) else Inf
  inverse <- inverse_of_information(x * sqrt(fit$weights), worst_condition = Inf)
  covariance <- (if (!is_normal) 1 else if (df >= 1) fit$rss / df else NA) * inverse[on_arms, on_arms, drop = FALSE]
  estimates <- list(
    arms = arms, mean = fit$coefficients[on_arms], S = covariance, df = function(weights) df, patients = patients,
    extreme = extreme, precision = precision[[if (is_normal) "exact" else "glm"]],
    data = data, z = z, terms = covariates$terms[kept, ], coefficients = ncol(z) + informative$levels
  )
  if (isTRUE(study$test$variance_by_arm)) with_variances_by_arm(estimates, x, inverse, fit$mean) else estimates
}

# An arm with no event gets half of one, and a binary arm half a patient more of each kind.
with_half_an_event <- function(data, arms) {
  for (arm in arms) {
    own <- data$arm == arm
    n <- data$n[own]
    data$y[own] <- if (study$family == "binary") {
      (sum(n * data$y[own]) + 0.5) / (sum(n) + 1)
    } else {
      0.5 * data$exposure[own] / sum(n * data$exposure[own])
    }
  }
  data
}

# The inverse of X'X, or NA where the columns are too near to dependent for it to be accurate.
inverse_of_information <- function(x, worst_condition = 1e5) {
  scale <- sqrt(colSums(x^2))
  parts <- if (all(is.finite(scale) & scale > 0) && nrow(x) >= ncol(x)) svd(sweep(x, 2, scale, `/`), nu = 0)
  if (is.null(parts) || max(parts$d) > worst_condition * min(parts$d)) {
    return(matrix(NA_real_, ncol(x), ncol(x)))
  }
  parts$v %*% (t(parts$v) / parts$d^2) / outer(scale, scale)
}

# The same estimates, whose covariance has each arm's own residual variance. Their degrees of freedom are
# Satterthwaite's, and the contrasts stay those of equal variances.
with_variances_by_arm <- function(estimates, x, inverse, fitted) {
  data <- estimates$data
  influence <- x %*% inverse
  by_arm <- indicators(data$arm, estimates$arms)
  squares <- drop((data$squares + data$n * (data$y - fitted)^2) %*% by_arm)
  df <- drop((data$n * (1 - rowSums(influence * x))) %*% by_arm)
  variances <- ifelse(df >= 0.5, squares / df, sum(squares) / sum(df))
  df <- ifelse(df >= 0.5, df, sum(df))
  parts <- lapply(seq_along(df), function(i) {
    variances[i] * crossprod(influence[, seq_along(df), drop = FALSE] * sqrt(data$n * by_arm[, i]))
  })
  estimates$pooled_S <- estimates$S
  estimates$S <- Reduce(`+`, parts)
  estimates$df <- function(weights) {
    shares <- vapply(parts, function(part) drop(weights %*% part %*% weights), 0)
    sum(shares)^2 / sum(shares^2 / df)
  }
  estimates
}

# Estimates from another analysis. Those of several stages are pooled by generalised least squares.
pool_estimates <- function(data, adjusts_stages) {
  covariance <- data$covariance
  # The reference of differences has no variance, and gets a negligible one so that the matrix has an inverse.
  for (stage in unique(data$stage)) {
    own <- data$stage == stage
    variances <- diag(covariance)[own]
    diag(covariance)[own] <- ifelse(variances > 0, variances, 1e-8 * min(variances[variances > 0]))
  }
  weights <- chol2inv(chol(covariance))
  arms <- sort(unique(data$arm))
  x <- indicators(data$arm, arms)
  patients <- drop(data$n %*% x)
  if (adjusts_stages && all(diag(data$covariance) > 0)) {
    stages <- indicators(data$stage)[, -1, drop = FALSE]
    x <- cbind(x, sweep(stages, 2, colSums(weights %*% stages) / sum(weights)))
  }
  inverse <- chol2inv(chol(t(x) %*% weights %*% x))
  on_arms <- seq_along(arms)
  list(
    arms = arms, mean = drop(inverse %*% t(x) %*% weights %*% data$y)[on_arms], df = function(weights) Inf,
    S = inverse[on_arms, on_arms, drop = FALSE], patients = patients, extreme = rep(FALSE, length(arms)),
    precision = precision[[if (all(diag(data$covariance) > 0)) "exact" else "glm"]], curve_df = Inf
  )
}
