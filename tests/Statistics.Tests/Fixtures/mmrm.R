# Writes mmrm.json: invented trials with visits, and what the R package mmrm makes of them. Usage: Rscript mmrm.R
suppressMessages(library(mmrm))
set.seed(1)
doses <- c(0, 10, 40)

invent <- function(n, visits, missed, leaving) {
  arm <- rep_len(seq_along(doses), n)
  sds <- seq(1, 2, length.out = visits + 1)
  errors <- matrix(rnorm(n * (visits + 1)), n) %*% chol(0.3 + 0.7 * 0.6^abs(outer(0:visits, 0:visits, "-"))) %*% diag(sds)
  patients <- data.frame(dose = doses[arm], stage = as.integer(seq_len(n) > 0.6 * n), age = round(rnorm(n, 50, 9)),
                         site = sample(c("east", "north", "west"), n, TRUE), baseline = round(20 + errors[, 1], 2))
  y <- round(20 + outer(arm, seq_len(visits)) / visits + 0.03 * patients$age + 0.5 * patients$stage + errors[, -1], 2)
  stays <- t(apply(matrix(runif(n * visits) > leaving, n), 1, cumprod))
  y[!stays | matrix(runif(n * visits) < missed, n)] <- NA
  patients$outcomes <- y
  patients
}

structures <- c(Unstructured = "us", HeterogeneousToeplitz = "toeph", HeterogeneousAr1 = "ar1h",
                HeterogeneousCompoundSymmetry = "csh", Toeplitz = "toep", Ar1 = "ar1", CompoundSymmetry = "cs")

analyse <- function(data, structure = "Unstructured", baseline = TRUE, stages = FALSE, covariates = FALSE) {
  patients <- sets[[data]]
  visits <- ncol(patients$outcomes)
  long <- patients[rep(seq_len(nrow(patients)), visits), 1:5]
  long <- na.omit(cbind(long, id = factor(seq_len(nrow(patients))), y = as.vector(patients$outcomes),
                        visit = factor(rep(seq_len(visits), each = nrow(patients))), arm = factor(long$dose)))
  terms <- c("0", "visit:arm", if (baseline) "visit:baseline", if (stages) "visit:stage",
             if (covariates) c("age", "I(as.numeric(site == 'north'))", "I(as.numeric(site == 'west'))"),
             paste0(structures[[structure]], "(visit | id)"))
  fit <- mmrm(reformulate(terms, "y"), long, optimizer = "BFGS", optimizer_control = list(reltol = 1e-15, maxit = 5000))
  difference <- function(dose, visit) {
    weights <- (names(coef(fit)) == sprintf("visit%d:arm%d", visit, dose)) - (names(coef(fit)) == sprintf("visit%d:arm0", visit))
    unname(unlist(df_1d(fit, weights)[c("est", "se", "df")]))
  }
  list(data = data, structure = structure, baseline = baseline, stages = stages, covariates = covariates,
       sd = unname(sqrt(diag(VarCorr(fit)))), age = if (covariates) unname(summary(fit)$coefficients["age", 1:2]) else list(),
       last = lapply(doses[-1], difference, visits), second = lapply(doses[-1], difference, 2))
}

sets <- list(leaving = invent(60, 4, 0, 0.1), gaps = invent(75, 4, 0.15, 0.06), small = invent(24, 3, 0.12, 0.05),
             long = invent(60, 9, 0.05, 0.03))
fits <- c(list(analyse("leaving"), analyse("leaving", baseline = FALSE), analyse("leaving", stages = TRUE),
               analyse("leaving", covariates = TRUE), analyse("gaps"), analyse("small"), analyse("long")),
          lapply(names(structures), analyse, data = "gaps", stages = TRUE, covariates = TRUE))
writeLines(jsonlite::toJSON(list(mmrm = as.character(packageVersion("mmrm")), sets = sets, fits = fits),
                            auto_unbox = TRUE, digits = I(9), na = "null"), "mmrm.json")
