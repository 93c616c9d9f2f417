#' Dose-finding designs with DoseGrain
#'
#' Write a study with [dg_study()], plan it with [dg_design()], simulate it with [dg_run()], and analyse its data with
#' [dg_interim()] and [dg_fit()]. DoseGrain does the computing, as a command on this machine or as a server.
#'
#' @section Options:
#' * `dosegrain.command`: the path of the command. By default `dosegrain` on the PATH.
#' * `dosegrain.server`: a server's address, such as `"http://127.0.0.1:5080"`, to use in place of the command.
#' * `dosegrain.token`: the server's token. By default the environment variable `DOSEGRAIN_TOKEN`.
#' * `dosegrain.ca`: a PEM file with the authority of the server's certificate, if the system does not know it.
#' * `dosegrain.progress`: whether to show progress. By default only in an interactive session.
#'
#' @section Conditions:
#' Every error has the class `dosegrain_error`, and one that other input would mend also `dosegrain_input_error`. For a
#' fault in a study it has the fields `key`, `problem` and `remedy`, and `line` if the study came unchanged from a file.
#' For a fault in data it has `row`, `column`, `problem` and `remedy`. A result's warnings have the class
#' `dosegrain_warning`.
#'
#' @importFrom stats coef confint
#' @keywords internal
"_PACKAGE"

`%||%` <- function(value, default) if (is.null(value)) default else value
