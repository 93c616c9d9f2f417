# For each of DoseFinding's models, DoseGrain's type and its names for the same parameters in the same order.
mods_types <- list(
  linear = c("linear", "e0", "slope"),
  linlog = c("log-linear", "e0", "slope"),
  quadratic = c("quadratic", "e0", "b1", "b2"),
  emax = c("emax", "e0", "emax", "ed50"),
  sigEmax = c("sigmoid-emax", "e0", "emax", "ed50", "hill"),
  exponential = c("exponential", "e0", "e1", "delta"),
  logistic = c("logistic", "e0", "emax", "ed50", "delta"),
  betaMod = c("beta", "e0", "emax", "delta1", "delta2")
)

#' Turn DoseFinding's models into candidates
#'
#' The candidates have the names and the curves that DoseFinding gives them. [dg_study()] calls this by itself. Call it
#' to add weights or bounds: the fits otherwise have DoseGrain's default bounds, which are not those of `defBnds()`.
#'
#' @param mods An object of class `Mods`. Its `linInt` models have no counterpart, and are refused.
#' @return A list for the key `candidates`.
#' @examples
#' if (requireNamespace("DoseFinding", quietly = TRUE)) {
#'   candidates <- dg_candidates(DoseFinding::Mods(emax = c(5, 25), linear = NULL, doses = c(0, 25, 100)))
#'   candidates[[1]]$bounds <- list(ed50 = c(0.1, 150))
#' }
#' @export
dg_candidates <- function(mods) {
  if (!inherits(mods, "Mods")) {
    fail("`mods` must come from DoseFinding::Mods().")
  }
  unlist(lapply(names(mods), candidates_of_kind, mods), recursive = FALSE)
}

candidates_of_kind <- function(kind, mods) {
  type <- mods_types[[kind]] %||% fail_at(
    "candidates",
    paste0("DoseFinding's ", kind, " model has no counterpart."),
    "Leave it out, or write its curve as a model of type formula."
  )
  shapes <- rbind(mods[[kind]])
  constants <- switch(kind,
    linlog = list(offset = attr(mods, "off"), fixed = "offset"),
    betaMod = list(scale = attr(mods, "scal"))
  )
  lapply(seq_len(nrow(shapes)), function(i) {
    parameters <- stats::setNames(as.list(shapes[i, seq_along(type[-1])]), type[-1])
    list(name = paste0(kind, if (nrow(shapes) > 1) i), model = c(list(type = type[1]), parameters, constants))
  })
}

benefit_of <- function(mods) {
  switch(attr(mods, "direction") %||% "unstated", increasing = "higher", decreasing = "lower")
}
