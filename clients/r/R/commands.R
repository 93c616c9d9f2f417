#' Plan a trial
#'
#' Gives the patients, power and sample size of the study's own trial: its `arms`, or its `stages` if all have doses.
#' If the study has a `criterion`, the optimal design stands beside it as advice. For any other study the result is the
#' optimal design.
#'
#' @param study A study from [dg_study()] or [dg_read_study()], or the path of a study file.
#' @param randomise The path of a new CSV file for a randomisation list, whose seed is written beside it. The list is
#'   also the result's table `randomisation-list`. This needs the command, not a server.
#' @param stratum The names of strata that each get blocks of their own.
#' @param block The block size, or several to draw from at random. By default the least that suits the ratios.
#' @param seed The list's seed, to write a list again. By default a random one. Give a long one as text, since R's
#'   numbers would round it.
#' @param server A server's address, or `NULL` to use the command. See [dosegrain-package].
#' @param progress Whether to show progress.
#' @return A [result][dg_result] of class `dg_design`.
#' @examples
#' \dontrun{
#' plan <- dg_design("study.yaml", randomise = "list.csv")
#' as.data.frame(plan, table = "power")
#' }
#' @export
dg_design <- function(study, randomise = NULL, stratum = NULL, block = NULL, seed = NULL,
                      server = getOption("dosegrain.server"),
                      progress = getOption("dosegrain.progress", interactive())) {
  ask("design", "dg_design", study, server, progress, local = list_options(randomise, stratum, block, seed))
}

#' Simulate a study, or search for its best protocol
#'
#' `dg_run()` solves and simulates every scenario. `dg_optimize()` searches the choices under the study's key
#' `optimize`. Both can be interrupted: the work so far is stored, and the same call resumes it.
#'
#' @inheritParams dg_design
#' @param ... Options of the command, with `_` for `-`, such as `workers = 4` or `store = "campaigns"`. A server takes
#'   none.
#' @return A [result][dg_result] of class `dg_campaign` or `dg_search`. A search's `best$study` and `oneStage$study`
#'   are studies.
#' @examples
#' \dontrun{
#' campaign <- dg_run("study.yaml")
#' plot(campaign, measure = "rejected")
#' }
#' @export
dg_run <- function(study, ..., server = getOption("dosegrain.server"),
                   progress = getOption("dosegrain.progress", interactive())) {
  ask("run", "dg_campaign", study, server, progress, local = list(...))
}

#' @rdname dg_run
#' @export
dg_optimize <- function(study, ..., server = getOption("dosegrain.server"),
                        progress = getOption("dosegrain.progress", interactive())) {
  ask("optimize", "dg_search", study, server, progress, local = list(...))
}

#' Analyse a trial's data
#'
#' `dg_fit()` tests for a dose response, compares each arm with the control, and fits the curves. `dg_interim()`
#' applies the futility rule and chooses the next stage.
#'
#' @inheritParams dg_design
#' @param data A data frame with a row for each patient, visit or dose group, or the path of a CSV, Excel or SAS
#'   transport file. A covariate that is a factor or text in a data frame is a factor in the fit.
#' @param ... How to read the data: the command's options with `_` for `-`, such as `dose_column = "TRTP"`,
#'   `where = c(AVISIT = "Week 12")` or `arm = c(Placebo = 0, Low = 10)`.
#' @param covariance For data with the columns `dose` and `estimate`, their covariance: a matrix, or a file's path.
#' @param interim The trial's interims, to check that their rule was followed: a result of `dg_interim()`, the path of
#'   its record, or a list of those.
#' @param record The path of a new file for the interim's record, which is unblinded. Keep it for `dg_fit()`.
#' @param stage The stage to choose, counted from 0. By default the next, by the data's stages or else their patients.
#' @return A [result][dg_result] of class `dg_fit` or `dg_interim`.
#' @examples
#' \dontrun{
#' fit <- dg_fit("study.yaml", patients, response_column = "change")
#' confint(fit)
#' }
#' @export
dg_fit <- function(study, data, ..., covariance = NULL, interim = NULL, server = getOption("dosegrain.server"),
                   progress = getOption("dosegrain.progress", interactive())) {
  inputs <- list(data = data, covariance = covariance, interim = interim)
  ask("fit", "dg_fit", study, server, progress, inputs, list(...))
}

#' @rdname dg_fit
#' @export
dg_interim <- function(study, data, ..., covariance = NULL, stage = NULL, record = NULL,
                       randomise = NULL, stratum = NULL, block = NULL, seed = NULL,
                       server = getOption("dosegrain.server"),
                       progress = getOption("dosegrain.progress", interactive())) {
  inputs <- list(data = data, covariance = covariance)
  local <- list_options(randomise, stratum, block, seed)
  if (!is.null(record) && file.exists(record)) {
    fail(paste(record, "exists, and is never replaced. Give `record` another name."))
  }
  # Found later, a record that cannot be written would cost the result, and leave a list that is never replaced.
  if (!is.null(record) && !(file.create(record, showWarnings = FALSE) && file.remove(record))) {
    fail(paste(record, "cannot be written. Give `record` a name in a folder that exists."))
  }

  result <- ask("interim", "dg_interim", study, server, progress, inputs, list(..., stage = stage), local)
  if (!is.null(record)) {
    write_new(record_of(result), record, overwrite = FALSE)
  }
  result
}

list_options <- function(randomise, stratum, block, seed) {
  if (is.numeric(seed) && any(abs(seed) >= 10^exact_digits)) {
    fail("R has rounded this `seed`, which would give another list. Put its digits in quotes.")
  }
  list(randomise = randomise, stratum = stratum, block = block, seed = seed)
}

# No shell stands between R and the command to do this.
expand_home <- function(values) {
  is_path <- startsWith(values, "~/")
  replace(values, is_path, path.expand(values[is_path]))
}

# Either way of reaching DoseGrain leaves the files of --out in the request's `out`. `local` options are the command's.
# `keep` is given that folder before it is removed.
ask <- function(command, class, study, server, progress, inputs = list(), options = list(), local = list(),
                keep = invisible) {
  # Reading a study may itself take a call to DoseGrain, which must go the same way.
  earlier <- base::options(dosegrain.server = server)
  on.exit(base::options(earlier))
  if (!is.character(study)) {
    study <- as_study(study)
  }
  if (is.data.frame(inputs[["data"]])) {
    typed <- with_covariate_types(study, inputs[["data"]])
    study <- typed$study
    inputs[["data"]] <- typed$data
  }

  folder <- tempfile("dosegrain")
  dir.create(file.path(folder, "study"), recursive = TRUE, mode = "0700")
  bar <- progress_line(progress)
  on.exit({
    bar$clear()
    unlink(folder, recursive = TRUE)
  }, add = TRUE)
  request <- list(
    command = command, folder = folder, out = file.path(folder, "out"), show = bar$show,
    study = stage_study(study, file.path(folder, "study")), study_is_file = is_unchanged_file(study),
    files = stage_inputs(inputs, folder), data_is_frame = is.data.frame(inputs[["data"]]),
    options = option_values(options), local = expand_home(option_values(local))
  )
  if (is.null(server)) run_command(command_arguments(request), request) else ask_server(request, server)
  keep(request$out)
  read_result(request, class)
}

# The JSON that the command `parse` or `schema` prints.
ask_for_json <- function(command, server, study = NULL) {
  folder <- tempfile("dosegrain")
  dir.create(folder, mode = "0700")
  on.exit(unlink(folder, recursive = TRUE))
  request <- list(folder = folder, show = invisible, study_is_file = TRUE, data_is_frame = FALSE)
  bytes <- if (is.null(server)) {
    run_command(c(command, study), request, stdout = file.path(folder, "answer.json"))
    read_bytes(file.path(folder, "answer.json"))
  } else {
    call_server(server, command, request, body = if (!is.null(study)) read_bytes(study))
  }
  jsonlite::parse_json(decode(bytes), bigint_as_char = TRUE)
}

# One element for each value of each option, named as on the command line.
option_values <- function(options) {
  options <- Filter(Negate(is.null), options)
  if (length(options) > 0 && !is_named(options)) {
    fail("Give each option its name, as in dose_column = \"TRTP\".")
  }

  values <- Map(option_text, options, names(options))
  stats::setNames(as.character(unlist(values)), rep(chartr("_", "-", names(options)), lengths(values)))
}

option_text <- function(value, option) {
  text <- function(x) if (is.numeric(x)) exact_text(x) else as.character(x)
  if (option %in% c("where", "arm", "not_missing") && is_named(value)) {
    unlist(Map(function(name, each) paste0(name, "=", text(each)), names(value), value))
  } else {
    text(value)
  }
}

progress_line <- function(wanted) {
  shown <- ""
  draw <- function(text) {
    if (isTRUE(wanted) && text != shown) {
      message("\r", formatC(text, width = -nchar(shown)), if (text == "") "\r", appendLF = FALSE)
      shown <<- text
    }
  }
  list(show = function(text) draw(strtrim(text, getOption("width") - 1)), clear = function() draw(""))
}
