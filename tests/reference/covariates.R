# Writes covariates.json: Emax fits and contrast statistics of the invented patients in covariates.csv, adjusted for
# age, sex and site. At a given ED50 the curve is a generalised linear model, so the ED50 is found by its profile.
# Run in this folder: Rscript covariates.R
suppressMessages({library(MASS); library(DoseFinding)})
d <- read.csv("covariates.csv")
doses <- sort(unique(d$dose))
exact <- glm.control(epsilon = 1e-13, maxit = 100)
fitters <- list(
  normal = function(terms) lm(reformulate(terms, "y"), d),
  logit = function(terms) glm(reformulate(terms, "b"), binomial, d, control = exact),
  probit = function(terms) glm(reformulate(terms, "b"), binomial("probit"), d, control = exact),
  poisson = function(terms) glm(reformulate(c(terms, "offset(log(exposure))"), "k"), poisson, d, control = exact),
  dispersed = function(terms) glm.nb(reformulate(c(terms, "offset(log(exposure))"), "k"), d, control = exact))
covariates <- c("age", "sex", "factor(site)")

describe <- function(kind) {
  at <- function(ed50, more = NULL) {
    d$shape <<- d$dose / (d$dose + ed50)
    d$slope <<- d$dose / (d$dose + ed50)^2
    fitters[[kind]](c("shape", covariates, more))
  }
  loss <- function(log.ed50) -2 * as.numeric(logLik(at(exp(log.ed50))))
  best <- optimize(loss, log(c(0.1, 150)), tol = 1e-9)
  fit <- at(exp(best$minimum))
  se <- sqrt(diag(vcov(at(exp(best$minimum), "slope"))))
  degrees <- nrow(d) - 7
  allowance <- if (kind == "normal") nrow(d) * log(1 + qt(0.975, degrees)^2 / degrees) else qchisq(0.95, 1)
  lower <- uniroot(function(x) loss(x) - best$objective - allowance, c(log(0.1), best$minimum), tol = 1e-9)$root
  arms <- fitters[[kind]](c("0", "factor(dose)", covariates))
  test <- MCTtest(doses, coef(arms)[1:5], S = vcov(arms)[1:5, 1:5], type = "general",
                  models = Mods(emax = 15, linear = NULL, doses = doses))
  values <- c(emax = coef(fit)[[2]], emaxSe = se[[2]], ed50 = exp(best$minimum), ed50Lower = exp(lower),
              ed50Se = se[["slope"]] / abs(coef(fit)[[2]]), age = coef(fit)[[3]], ageSe = se[[3]],
              site7 = coef(fit)[[5]], site7Se = se[[5]], aic = AIC(fit) + 2, size = c(fit$theta, 0)[1],
              emaxT = test$tStat[[1]], linearT = test$tStat[[2]])
  sprintf('"%s": {%s}', kind, paste(sprintf('"%s": %.8g', names(values), values), collapse = ", "))
}

writeLines(c("{", paste(sapply(names(fitters), describe), collapse = ",\n"), "}"), "covariates.json")
