# The plots of a prior, a posterior and simulated decisions. plot.R chooses among them.

# Dotted at the decision's minimum, and dashed at its target.
draw_limits <- function(study, horizontal) {
  limits <- unlist(study[["decision"]][c("minimum", "target")])
  if (length(limits) == 2) {
    graphics::abline(h = if (horizontal) limits, v = if (!horizontal) limits, lty = c("dotted", "dashed"))
  }
}

table_of <- function(x, name, remedy) {
  x$tables[[name]] %||% fail(paste0("This result has no table '", name, "' to plot. ", remedy))
}

plot_prior <- function(x, ...) {
  curves <- table_of(x, "prior-curves", "Give the study a prior or a decision.")
  draw(graphics::plot, list(
    x = range(curves$dose), y = range(curves$q05, curves$q95, x$study[["decision"]][["target"]]),
    type = "n", xlab = "Dose", ylab = "Effect, towards benefit", las = 1, bty = "l"
  ), ...)
  regimens <- unique(curves$regimen)
  for (i in seq_along(regimens)) {
    own <- curves[curves$regimen %in% regimens[i], ]
    draw_curve(data.frame(dose = own$dose, value = own$median, lower = own$q05, upper = own$q95), colours(i)[i])
  }
  draw_limits(x$study, horizontal = TRUE)
  invisible(x)
}

plot_posterior <- function(x, ...) {
  arms <- table_of(x, "posterior-effects", "Give the study a prior or a decision.")
  arms <- arms[which(arms$sd > 0), ]
  at <- seq_len(nrow(arms))
  draw(graphics::plot, list(
    x = at, y = arms$mean, xlim = c(0.5, nrow(arms) + 0.5),
    ylim = range(0, arms$lower, arms$upper, x$study[["decision"]][["target"]]),
    xaxt = "n", xlab = "Arm", ylab = "Effect, towards benefit", col = colours(1), pch = 19, las = 1, bty = "l"
  ), ...)
  graphics::axis(1, at, arms$arm)
  graphics::segments(at, arms$lower, at, arms$upper, col = colours(1))
  draw_limits(x$study, horizontal = TRUE)
  invisible(x)
}

# The trial as written, under each stated truth or else in each range of the effects that the prior drew.
plot_decisions <- function(x, ...) {
  rows <- table_of(x, "decisions", "Give the study a decision.")
  rows <- if (all(is.na(rows$trueEffect))) x$tables[["decisions-by-effect"]] else rows
  own <- c(intersect(c("trial", "adaptive"), rows$strategy), rows$strategy)[1]
  rows <- rows[rows$strategy == own & !is.na(rows$trueEffect), ]
  outcomes <- c("go", "consider", "stop")
  colour <- colours(3)[c(3, 1, 2)]
  draw(graphics::matplot, list(
    x = rows$trueEffect, y = as.matrix(rows[outcomes]), ylim = c(0, 1), col = colour, pch = c(17, 19, 15),
    xlab = "True largest effect", ylab = "Chance", las = 1, bty = "l"
  ), ...)
  draw_limits(x$study, horizontal = FALSE)
  graphics::legend(
    "bottom", outcomes,
    col = colour, pch = c(17, 19, 15), horiz = TRUE, bty = "n", inset = c(0, 1), xpd = TRUE
  )
  invisible(x)
}
