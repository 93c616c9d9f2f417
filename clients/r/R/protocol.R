protocol_files <- c("protocol.docx", "protocol.html", "results.json")

#' Draft a trial's protocol
#'
#' Writes the protocol's statistical section and the simulation report, as `protocol.docx` for Word and as
#' `protocol.html`, with the numbers behind them in `results.json`. What only the team can say is left as a highlighted
#' gap. It simulates the study and runs its stress test first, and can be interrupted: the same call resumes that work.
#'
#' @inheritParams dg_run
#' @param out The folder for the three files. They never replace a file, since a team edits its protocol.
#' @return A [result][dg_result] of class `dg_protocol`. Its table `gaps` lists what the team must complete, and `files`
#'   has the paths. Its fields `design`, `simulation` and `stress` hold the results that the text rests on.
#' @examples
#' \dontrun{
#' draft <- dg_protocol("study.yaml", "protocol")
#' as.data.frame(draft)
#' }
#' @export
dg_protocol <- function(study, out, ..., server = getOption("dosegrain.server"),
                        progress = getOption("dosegrain.progress", interactive())) {
  paths <- file.path(out, protocol_files)
  if (any(file.exists(paths))) {
    fail(paste(paths[file.exists(paths)][1], "exists, and is never replaced. Give `out` another folder."))
  }
  if (!dir.exists(out) && !dir.create(out, showWarnings = FALSE, recursive = TRUE)) {
    fail(paste(out, "cannot be made. Give `out` another folder."))
  }

  keep <- function(written) {
    if (!all(file.copy(file.path(written, protocol_files), paths))) {
      fail(paste("The files cannot all be written to", out), bad_input = FALSE)
    }
  }
  result <- ask("protocol", "dg_protocol", study, server, progress, local = list(...), keep = keep)
  text_of <- function(field) vapply(result$gaps, `[[`, "", field)
  result$tables <- list(gaps = data.frame(topic = text_of("topic"), prompt = text_of("prompt")))
  result$files <- paths
  result
}

#' @export
plot.dg_protocol <- function(x, ...) {
  fail(paste0("A protocol's figures are in ", x$files[1], ". To draw in R, plot dg_design(), dg_run() or dg_stress()."))
}
