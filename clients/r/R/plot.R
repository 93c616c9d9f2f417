#' Plot a result
#'
#' A plan shows each arm's share of the patients. A simulation shows one measure by scenario and strategy, with
#' bars of two Monte Carlo standard errors each way. A fit shows each regimen's curve and band, and the arms' means,
#' and an interim also the new patients. A search shows its best protocol against the study as written and the best
#' one-stage design. With a `decision`, a simulation shows the chances of go, consider and stop against the true effect.
#'
#' @param x A [result][dg_result].
#' @param measure `"efficiency"`, or a measure such as `"rejected"` or `"effectError"`. By default `"decisions"` if the
#'   study has a decision, and otherwise `"rejected"` if it has a test.
#' @param what For a study with a `prior` or a `decision`: `"prior"` shows a plan's prior as a median and a 90% band,
#'   and `"posterior"` shows each dose's effect with its credible interval.
#' @param response The response to show, if the model has several. By default the first.
#' @param ... Graphical parameters, such as `main` or `ylim`.
#' @return `x`, invisibly.
#' @name dg_plot
NULL

# Okabe and Ito's colours, which the colour-blind can tell apart, with the blue first.
colours <- function(count) {
  rep_len(unname(grDevices::palette.colors(9, "Okabe-Ito"))[c(6, 7, 4, 8, 2, 3, 1, 9)], count)
}

draw <- function(plotter, defaults, ...) {
  do.call(plotter, utils::modifyList(defaults, list(...)))
}

#' @rdname dg_plot
#' @export
plot.dg_design <- function(x, ..., what = c("arms", "prior")) {
  if (match.arg(what) == "prior") {
    return(plot_prior(x, ...))
  }

  design <- x[["overall"]] %||% x[["design"]]
  trial <- x$tables[["trial"]]
  if (!is.null(trial) && is.null(design[["arms"]])) {
    design <- list(doses = trial$dose, weights = trial$ratio / sum(trial$ratio))
  }
  draw(graphics::barplot, c(arm_bars(design), list(height = design$weights, ylab = "Share of all patients")), ...)
  invisible(x)
}

# The arguments of barplot() that label a design's bars by its arms or, in a study with doses, by those.
arm_bars <- function(design) {
  list(
    names.arg = design[["arms"]] %||% signif(as.double(design$doses), 4),
    xlab = if (is.null(design[["arms"]])) "Dose" else "Arm", col = colours(1), border = NA, las = 1
  )
}

#' @rdname dg_plot
#' @export
plot.dg_campaign <- function(x, measure = NULL, ...) {
  if (identical(measure %||% intersect("decisions", names(x$tables)), "decisions")) {
    return(plot_decisions(x, ...))
  }

  rows <- campaign_measures(x)
  measure <- measure %||% intersect(c("rejected", "efficiency", rows$measure), rows$measure)[1]
  if (!isTRUE(measure %in% rows$measure)) {
    fail(paste0("`measure` must be among ", toString(unique(rows$measure)), "."))
  }

  rows <- rows[rows$measure == measure, ]
  settings <- lapply(x$scenarios, `[[`, "settings")
  is_one_number <- all(vapply(settings, function(each) length(each) == 1 && is.numeric(each[[1]]), TRUE)) &&
    length(unlist(settings)) == length(settings)
  labels <- if (is_one_number) signif(unlist(settings), 4) else seq_along(settings) - 1
  axes <- list(xlab = if (is_one_number) names(settings[[1]]) else "Scenario", ylab = measure)
  plot_errors(rows$scenario + 1, labels, rows$strategy, rows, axes, ...)
  invisible(x)
}

campaign_measures <- function(campaign) {
  columns <- c("scenario", "strategy", "measure", "value", "mcse")
  efficiency <- campaign$tables[["efficiency"]]
  rows <- rbind(
    campaign$tables[["measures"]][columns],
    if (!is.null(efficiency)) cbind(efficiency, measure = "efficiency", value = efficiency$mean)[columns]
  )
  if (is.null(rows)) {
    fail("The study has no simulation to plot. Add the key simulation, or plot dg_design() of it.")
  }
  rows[!is.na(rows$value), ]
}

#' @rdname dg_plot
#' @export
plot.dg_search <- function(x, ...) {
  protocols <- list("as written" = x[["start"]], best = x[["best"]], "one stage" = x[["oneStage"]])
  protocols <- Filter(Negate(is.null), protocols)
  if (length(protocols) == 0) {
    fail("The search has no protocol to plot.")
  }

  rows <- list(value = field_of(protocols, "value"), mcse = field_of(protocols, "mcse"))
  aim <- x[["optimize"]]
  axes <- list(xlab = "Protocol", ylab = aim[["minimize"]] %||% aim[["maximize"]] %||% "Value")
  plot_errors(seq_along(protocols), names(protocols), rep("adaptive", length(protocols)), rows, axes, ...)
  invisible(x)
}

# Points with error bars at labelled places, side by side for each series.
plot_errors <- function(places, labels, series, rows, axes, ...) {
  series <- factor(series, unique(series))
  count <- nlevels(series)
  at <- places + (as.integer(series) - (count + 1) / 2) * min(0.1, 0.6 / count)
  lower <- rows$value - 2 * rows$mcse
  upper <- rows$value + 2 * rows$mcse
  colour <- colours(count)[series]
  draw(graphics::plot, c(axes, list(
    x = at, y = rows$value, xlim = c(0.5, length(labels) + 0.5), ylim = range(rows$value, lower, upper, finite = TRUE),
    xaxt = "n", col = colour, pch = 19, las = 1, bty = "l"
  )), ...)
  graphics::axis(1, seq_along(labels), labels)
  graphics::segments(at, lower, at, upper, col = colour)
  if (count > 1) {
    graphics::legend(
      "bottom", levels(series),
      col = colours(count), pch = 19, horiz = TRUE, bty = "n", inset = c(0, 1), xpd = TRUE
    )
  }
}

#' @rdname dg_plot
#' @export
plot.dg_fit <- function(x, response = NULL, ..., what = c("curve", "posterior")) {
  if (match.arg(what) == "posterior") {
    return(plot_posterior(x, ...))
  }

  curve <- x$tables[["curve"]]
  groups <- x$tables[["groups"]]
  responses <- unique(c(groups$response, curve$response))
  response <- response %||% responses[1]
  if (!isTRUE(response %in% responses)) {
    fail(paste0("`response` must be among ", toString(responses), "."))
  }

  curve <- curve[curve$response == response & is.finite(curve$dose), ]
  groups <- groups[groups$response == response, ]
  draw(graphics::plot, list(
    x = range(groups$dose, curve$dose, finite = TRUE),
    y = range(groups$mean, curve$value, curve$lower, curve$upper, finite = TRUE),
    type = "n", xlab = "Dose", ylab = response, las = 1, bty = "l"
  ), ...)
  regimens <- unique(curve$regimen %||% NA)
  comparators <- groups[is.na(groups$dose), ]
  colour <- colours(length(regimens) + nrow(comparators))
  for (i in seq_along(regimens)[!is.null(curve)]) {
    draw_curve(curve[curve$regimen %in% regimens[i], ], colour[i])
  }

  arms <- x$tables[["arms"]]
  own <- if (length(regimens) > 1) match(arms$regimen[match(groups$arm, arms$arm)], regimens) else NA
  graphics::points(groups$dose, groups$mean, pch = 19, col = ifelse(is.na(own), "black", colour[own]))
  graphics::abline(h = comparators$mean, col = colour[-seq_along(regimens)], lty = "dotted", lwd = 2)
  names <- c(regimens, comparators$arm)
  if (!all(is.na(names))) {
    lines <- rep(c("solid", "dotted"), c(length(regimens), nrow(comparators)))
    graphics::legend(
      "bottom", ifelse(is.na(names), "fitted curve", names),
      col = colour, lty = lines, lwd = 2, horiz = TRUE, bty = "n", inset = c(0, 1), xpd = TRUE
    )
  }
  invisible(x)
}

draw_curve <- function(curve, colour) {
  band <- curve[is.finite(curve$lower) & is.finite(curve$upper), ]
  shade <- grDevices::adjustcolor(colour, alpha.f = 0.16)
  graphics::polygon(c(band$dose, rev(band$dose)), c(band$lower, rev(band$upper)), col = shade, border = NA)
  graphics::lines(curve$dose, curve$value, col = colour, lwd = 2)
}

#' @rdname dg_plot
#' @export
plot.dg_interim <- function(x, response = NULL, ...) {
  if (all(graphics::par("mfrow") == 1)) {
    before <- graphics::par(mfrow = c(1, 2))
    on.exit(graphics::par(before))
  }
  plot.dg_fit(x, response, ...)
  stage <- x[["randomisation"]] %||% x[["design"]]
  ends <- isTRUE(x[["futility"]][["stop"]]) || isTRUE(x[["decision"]][["endsTrial"]])
  label <- if (ends) "New patients, if the trial goes on" else "New patients"
  do.call(graphics::barplot, c(arm_bars(stage), list(height = stage$patients, ylab = label)))
  invisible(x)
}
