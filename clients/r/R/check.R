# The script that repeats a fit, and the CSV files that were made from data frames. A user's own file is not copied.
check_files <- function(request) {
  script <- file.path(request$out, "check.R")
  if (file.exists(script)) {
    tables <- request$files[names(request$files) %in% c("data", "covariance")]
    made <- tables[dirname(tables) == dirname(file.path(request$folder, "data.csv"))]
    stats::setNames(lapply(c(script, made), read_text), basename(c(script, made)))
  }
}

#' Save the script that repeats a fit in R
#'
#' `check.R` reads the data, repeats the analysis with DoseFinding and R's own models, and compares the numbers with
#' DoseGrain's. It lists what it could not check. Run it as `Rscript check.R DATA`, where `DATA` is the file that was
#' fitted. A data frame is saved beside the script as `data.csv`, and a covariance matrix as `covariance.csv`; the
#' result of [dg_fit()] keeps a copy of them for this.
#'
#' @param x The result of [dg_fit()].
#' @param folder The folder to write to. It is made if it does not exist.
#' @param overwrite Whether to replace files that exist.
#' @return The paths of the files, the script first, invisibly.
#' @examples
#' \dontrun{
#' dg_check_script(dg_fit("study.yaml", trial), "check")
#' source("check/check.R")
#' check("check/data.csv")
#' }
#' @export
dg_check_script <- function(x, folder, overwrite = FALSE) {
  if (!inherits(x, "dg_fit")) {
    fail("`x` must be the result of dg_fit().")
  }
  files <- attr(x, "check") %||% fail("This fit has no check.R. Its DoseGrain is older than this package.")
  paths <- file.path(folder, names(files))
  if (any(file.exists(paths)) && !isTRUE(overwrite)) {
    fail(paste(paths[file.exists(paths)][1], "exists. Give another folder, or overwrite = TRUE."))
  }
  dir.create(folder, showWarnings = FALSE, recursive = TRUE)
  Map(write_text, files, paths)
  invisible(paths)
}
