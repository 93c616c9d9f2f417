#' Find where a study's test breaks
#'
#' It simulates the trial under the usual departures from its assumptions: drift, a wrong SD or control rate, unequal
#' variances, skew, more dropout, slower enrolment, and shapes unlike the candidates. With a `decision` it gives the
#' chance of a false go too, also for a control that has moved off its history. It can be interrupted: the work so
#' far is stored, and the same call resumes it.
#'
#' @inheritParams dg_run
#' @param x A result of `dg_stress()`.
#' @param measure What to plot for each condition: the type I error, the least power, the chance of a false go, or the
#'   least chance of a go. By default the first that the study has.
#' @return A [result][dg_result] of class `dg_stress`. Its table `departures` has the worst case of each kind of
#'   departure, and its table `stress` every scenario.
#' @examples
#' \dontrun{
#' stress <- dg_stress("study.yaml")
#' stress$departures$drift$holds
#' plot(stress)
#' }
#' @export
dg_stress <- function(study, ..., server = getOption("dosegrain.server"),
                      progress = getOption("dosegrain.progress", interactive())) {
  ask("stress", "dg_stress", study, server, progress, local = list(...))
}

#' @rdname dg_stress
#' @export
plot.dg_stress <- function(x, measure = c("typeIError", "power", "falseGo", "go"), ...) {
  rows <- x$tables[["stress"]]
  measure <- if (missing(measure)) intersect(measure, rows$measure)[1] else match.arg(measure)
  if (!isTRUE(measure %in% rows$measure)) {
    fail(paste0("`measure` must be among ", toString(unique(rows$measure)), "."))
  }

  rows <- rows[rows$measure == measure, ]
  conditions <- unique(rows$condition)
  rows <- rows[order(rows$value), ]
  rows <- rows[match(conditions, rows$condition), ]
  reference <- if (measure == "typeIError") x[["alpha"]] else rows$value[1]

  # The left margin must hold the conditions' names.
  earlier <- graphics::par(mar = c(4, 1 + 0.4 * max(nchar(conditions)), 1, 1))
  on.exit(graphics::par(earlier))
  at <- rev(seq_along(conditions))
  colour <- colours(2)[1 + as.logical(rows$fails)]
  lower <- rows$value - 2 * rows$mcse
  upper <- rows$value + 2 * rows$mcse
  draw(graphics::plot, list(
    x = rows$value, y = at, xlim = range(0, reference, upper), yaxt = "n", ylab = "", col = colour, pch = 19, bty = "l",
    xlab = switch(measure, typeIError = "Type I error", power = "Least power", falseGo = "False go", go = "Least go")
  ), ...)
  graphics::axis(2, at, conditions, las = 1, cex.axis = 0.8)
  graphics::segments(lower, at, upper, at, col = colour)
  graphics::abline(v = reference, lty = 2)
  invisible(x)
}
