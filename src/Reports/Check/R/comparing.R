# ---- 2. Comparing ----------------------------------------------------------------------------------------------------

# How far two correct programs can be apart, as a share of a number's standard error. Least squares are exact, so
# only rounding separates them. Generalised linear models and mixed models are iterated until they change little.
precision <- c(exact = 1e-6, glm = 1e-4, mixed = 2e-3)

# The standard errors of a curve rest on numerical derivatives here. They are compared to this share of their size.
precision_of_derivatives <- 1e-3

# A search for the best curve ends where the likelihood is almost level, so the AICs of two searches may be this far
# apart. That is a move of sqrt(0.001), or 0.03, standard errors in a parameter.
precision_of_search <- 1e-3

# DoseGrain integrates the multivariate t distribution to about 0.0001. Twice that is allowed, and twice the error
# bound that mvtnorm gives for its own Monte Carlo integral.
precision_of_integrals <- 2e-4

findings <- new.env()

start_findings <- function() {
  findings$rows <- list()
  findings$unchecked <- character()
  findings$problems <- character()
  findings$prefix <- ""
  findings$cells <- NULL
}

# Compares DoseGrain's numbers with R's. A value that exists on only one side differs.
compare <- function(quantity, dosegrain, r, tolerance = 0) {
  if (length(quantity) == 0 || length(dosegrain) == 0) {
    return(invisible())
  }
  row <- data.frame(
    section = findings$section, quantity = quantity, dosegrain = as.numeric(dosegrain), r = as.numeric(r),
    tolerance = ifelse(is.finite(tolerance), tolerance, 0), row.names = NULL
  )
  rounding <- ifelse(is.finite(row$r), 1e-11 * abs(row$r), 0)
  near <- row$dosegrain == row$r | abs(row$dosegrain - row$r) <= row$tolerance + rounding
  row$agrees <- near %in% TRUE | is.na(row$dosegrain) & is.na(row$r)
  findings$rows[[length(findings$rows) + 1]] <- row
}

# Compares estimates, their standard errors and their Wald intervals. `df` is NULL to leave the intervals out.
# `noise` is what rounding leaves of a standard error that is 0, as that of a straight line's ED50 is.
compare_estimates <- function(quantity, dosegrain, value, se, df, share, se_share = share, floor = -Inf,
                              shows_value = TRUE, noise = 0) {
  unit <- ifelse(is.finite(se) & se > 0, se, abs(value))
  half <- if (is.null(df)) rep(NA, length(value)) else se * qt((1 + study$level) / 2, df)
  for (i in seq_along(quantity)) {
    if (shows_value) {
      compare(quantity[i], dosegrain$value[i], value[i], share * unit[i])
    }
    if (!is.na(se[i])) {
      compare(paste0(quantity[i], ", SE"), dosegrain$se[i], se[i], se_share * se[i] + noise)
    }
    if (!is.na(half[i])) {
      compare(
        paste0(quantity[i], c(", lower limit", ", upper limit")), c(dosegrain$lower[i], dosegrain$upper[i]),
        c(max(value[i] - half[i], floor), value[i] + half[i]), share * se[i] + 2 * se_share * half[i] + 3 * noise
      )
    }
  }
}

# Notes something that this script does not repeat, with the reason.
not_checked <- function(...) {
  findings$unchecked <- union(findings$unchecked, paste0(...))
  invisible(NULL)
}

# Notes something that should have been repeated and was not. The check is then incomplete.
incomplete <- function(...) {
  findings$problems <- union(findings$problems, paste0(...))
  invisible(NULL)
}

# Runs one part of the check. An error ends that part alone, and makes the check incomplete.
section <- function(title, code) {
  findings$section <- title <- paste0(findings$prefix, title)
  tryCatch(suppressWarnings(suppressMessages(code)), error = function(e) incomplete(title, ": ", conditionMessage(e)))
}

need <- function(package) {
  if (!requireNamespace(package, quietly = TRUE)) {
    stop("The package ", package, " is missing. Install it with install.packages(\"", package, "\").")
  }
}

`%||%` <- function(x, otherwise) if (is.null(x)) otherwise else x
