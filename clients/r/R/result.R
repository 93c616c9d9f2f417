#' Results
#'
#' A result is a list with the fields of DoseGrain's JSON, and `tables`: its tidy tables as data frames, by name.
#' `print()` gives the answer in the words of the report, and the main table.
#'
#' @param x,object A result.
#' @param table The name of a table, among `names(x$tables)`. By default `design` for a plan or an interim, `measures`
#'   for a simulation, `protocols` for a search, and for a fit `candidate-estimates` or, with one curve, `estimates`.
#'   A study with arms gets `trial` for a plan, `arms` for a fit, and `list-counts` for an interim with a list.
#' @param row.names,optional Not used.
#' @param parm The names or numbers of parameters. Names may also be those of target doses, such as `"med"`.
#' @param candidate The name of the candidate whose curve is meant. By default the selected one. An averaged curve has
#'   targets but no parameters, so those then need a name.
#' @param level It must be the study's `fit$level`, at which the intervals were computed.
#' @param ... Not used.
#' @return `as.data.frame()` gives a table. `coef()` gives the parameters of the fitted or selected curve, and
#'   `confint()` their intervals, of the kind that the study's `fit$intervals` names. It warns of each limit that
#'   the data alone do not set, such as the end of the dose range.
#' @name dg_result
NULL

main_tables <- list(
  dg_design = "design", dg_campaign = c("measures", "design"), dg_search = "protocols", dg_stress = "departures",
  dg_fit = c("candidate-estimates", "estimates", "fit"), dg_interim = "design"
)

tables_with_arms <- list(dg_design = "trial", dg_fit = "arms", dg_interim = "list-counts")

# A study with doses keeps the default tables that programs were written for.
main_table <- function(x) {
  kind <- class(x)[1]
  first <- if (!is.null(x$study[["arms"]])) tables_with_arms[[kind]]
  intersect(c(first, main_tables[[kind]], names(x$tables)), names(x$tables))[1]
}

# What print() shows is the table that the opening sentences are about.
printed_table <- function(x) {
  if (inherits(x, "dg_fit") && !is.null(x[["decision"]])) {
    return(x$tables[["posterior-effects"]][c("arm", "mean", "lower", "upper", "aboveDoseEffect", "goesForward")])
  }

  own <- switch(class(x)[1], dg_design = "trial", dg_interim = "list-counts", dg_campaign = "decisions")
  table <- x$tables[[c(intersect(own, names(x$tables)), main_table(x))[1]]]
  if (inherits(x, "dg_fit") && main_table(x) == "arms") {
    is_rate <- !all(is.na(table$rate))
    effect <- if (!is_rate) "difference" else if (all(is.na(table$rateRatio))) "riskDifference" else "rateRatio"
    columns <- c(if (is_rate) "rate" else c("mean", "sd"), paste0(effect, c("", "Lower", "Upper")))
    table <- table[c("arm", "patients", columns, "p", "adjustedP")]
  }
  table
}

read_result <- function(request, class) {
  tree <- jsonlite::parse_json(read_text(file.path(request$out, "results.json")), bigint_as_char = TRUE)
  as_resolved <- function(keys) structure(simplify(keys, in_study = TRUE), class = "dg_study")
  result <- simplify(tree)
  result$study <- as_resolved(tree[["study"]])
  for (protocol in intersect(c("best", "start", "oneStage"), names(Filter(Negate(is.null), tree)))) {
    result[[protocol]]$study <- as_resolved(tree[[protocol]][["study"]])
  }

  result$tables <- read_files(request$out, "csv", read_table)
  if ("randomise" %in% names(request$local)) {
    result$tables[["randomisation-list"]] <- read_table(request$local[["randomise"]])
  }

  result$warnings <- vapply(result[["warnings"]], reword, "", request, USE.NAMES = FALSE)
  for (text in result$warnings) {
    warn(text)
  }
  records <- read_files(request$out, "record\\.json", read_text)
  structure(
    result,
    class = c(class, "dg_result"), pages = read_files(request$out, "html", read_text),
    record = if (length(records) > 0) records, check = check_files(request)
  )
}

read_files <- function(folder, extension, read) {
  files <- list.files(folder, paste0("\\.", extension, "$"))
  stats::setNames(lapply(file.path(folder, files), read), tools::file_path_sans_ext(files))
}

#' @rdname dg_result
#' @export
as.data.frame.dg_result <- function(x, row.names = NULL, optional = FALSE, table = NULL, ...) {
  if (!is.null(row.names)) {
    fail("`row.names` is not used. To choose a table, name it, as in table = \"power\".")
  }

  table <- table %||% main_table(x)
  if (!isTRUE(table %in% names(x$tables))) {
    fail(paste0("This result has no table '", toString(table), "'. It has ", toString(names(x$tables)), "."))
  }
  x$tables[[table]]
}

#' @rdname dg_result
#' @export
print.dg_result <- function(x, ...) {
  for (paragraph in unique(unlist(c(x[["opening"]][["notices"]], x[["opening"]])))) {
    writeLines(c(strwrap(paragraph), ""))
  }

  table <- printed_table(x)
  shown <- names(table) != "study" & !vapply(table, function(column) all(is.na(column)), TRUE)
  rows <- 30
  print(utils::head(table[shown], rows), digits = 4, row.names = FALSE)
  if (nrow(table) > rows) {
    writeLines(paste("and", nrow(table) - rows, "more rows"))
  }
  writeLines(c("", strwrap(paste("Tables:", toString(names(x$tables))), exdent = 2)))
  if (length(x$warnings) > 0) {
    # Their texts were raised as warnings when the result was made.
    writeLines(paste0("Warnings: ", length(x$warnings), ", in $warnings"))
  }
  invisible(x)
}

#' @rdname dg_result
#' @export
coef.dg_fit <- function(object, candidate = NULL, ...) {
  refuse_others(...)
  field_of(curve_of(object, candidate)$estimates, "value")
}

#' @rdname dg_result
#' @export
confint.dg_fit <- function(object, parm, level = NULL, candidate = NULL, ...) {
  refuse_others(...)
  own <- object$study[["fit"]][["level"]] %||% 0.95
  if (!is.null(level) && !isTRUE(all.equal(level, own))) {
    fail_at("fit.level", paste0("The intervals have the level ", own, "."), "Set this key, and fit again.")
  }

  wants_targets <- !missing(parm) && is.null(candidate) && all(parm %in% names(object[["targets"]]))
  curve <- if (wants_targets) object["targets"] else curve_of(object, candidate)
  estimates <- c(curve$estimates, curve$targets)
  parameters <- names(curve$estimates)
  parm <- if (missing(parm)) parameters else if (is.numeric(parm)) parameters[parm] else as.character(parm)
  if (!all(parm %in% names(estimates))) {
    fail(paste0("`parm` must be among ", toString(names(estimates)), "."))
  }

  warn_of_marks(estimates[parm])
  limits <- cbind(field_of(estimates[parm], "lower"), field_of(estimates[parm], "upper"))
  colnames(limits) <- paste(signif(50 * c(1 - own, 1 + own), 8), "%")
  limits
}

# A matrix has no place for these marks, without which "past 150" would read as 150.
mark_meanings <- c(
  "at-bound" = "is set by a bound of the fit",
  "past-range" = "is only the end of the dose range",
  unbounded = "does not exist, as the data allow every value on that side"
)

warn_of_marks <- function(estimates) {
  for (name in names(estimates)) {
    marks <- c(lower = estimates[[name]][["lowerEnd"]], upper = estimates[[name]][["upperEnd"]])
    for (side in names(marks)) {
      warn(paste0("The ", side, " limit of ", name, " ", mark_meanings[[marks[[side]]]], "."))
    }
  }
}

# Were `model = "emax"` passed over, the selected curve's numbers would be taken for that one's.
refuse_others <- function(...) {
  others <- names(list(...))
  if (length(others) > 0) {
    fail(paste0("There is no argument `", others[1], "`. To choose a curve, give `candidate`."))
  }
}

# A fit's own `estimates` are those of the study's `model`, whichever candidate is selected.
curve_of <- function(fit, candidate) {
  candidates <- fit[["candidates"]]
  names <- vapply(candidates, `[[`, "", "name")
  if (!is.null(candidate)) {
    if (!isTRUE(candidate %in% names)) {
      fail(paste0("The fit has no candidate '", toString(candidate), "'. See its table candidates."))
    }
    return(candidates[[match(candidate, names)]])
  }

  if (length(candidates) > 1 && identical(fit$study[["fit"]][["select"]], "average")) {
    fail(paste0("An averaged curve has no parameters. Name a `candidate` among ", toString(names), "."))
  }
  selected <- if (length(candidates) == 0) fit else Find(function(each) isTRUE(each$selected), candidates)
  list(estimates = selected[["estimates"]], targets = fit[["targets"]])
}

field_of <- function(records, field) {
  vapply(records, function(record) as.double(record[[field]] %||% NA), 0)
}

#' Save a result's report
#'
#' The report is one HTML page with its charts, which loads nothing. That of a protocol is the draft itself.
#'
#' @param x A [result][dg_result].
#' @param file The path to write.
#' @param blinded For an interim, whether to write the page for the blinded team, which has no results by arm.
#' @param overwrite Whether to replace a file that exists.
#' @return The path, invisibly.
#' @examples
#' \dontrun{
#' browseURL(dg_report(dg_design("study.yaml"), "plan.html"))
#' }
#' @export
dg_report <- function(x, file, blinded = FALSE, overwrite = FALSE) {
  if (!inherits(x, "dg_result")) {
    fail("`x` must be a result, such as that of dg_design().")
  }
  name <- if (blinded) "blinded" else if (inherits(x, "dg_protocol")) "protocol" else "report"
  page <- attr(x, "pages")[[name]] %||% fail("Only an interim has a blinded page.")
  write_new(page, file, overwrite)
}
