fail <- function(message, ..., bad_input = TRUE) {
  classes <- c(if (bad_input) "dosegrain_input_error", "dosegrain_error")
  stop(errorCondition(message, ..., class = classes))
}

warn <- function(message) {
  warning(warningCondition(message, class = "dosegrain_warning"))
}

fail_at <- function(key, problem, remedy) {
  place <- if (length(key) > 0) paste0(key, ":")
  fail(paste(c(place, problem, remedy), collapse = " "), key = key, problem = problem, remedy = remedy)
}

# Raises DoseGrain's error, which has the same fields from the command as from a server.
fail_with <- function(fault, request, bad_input) {
  problem <- reword(fault[["problem"]], request)
  remedy <- reword(fault[["remedy"]], request)
  if ("key" %in% names(fault) && !request$study_is_file) {
    # The line would be that of a file which the user has never seen.
    fail_at(fault[["key"]], problem, remedy)
  }

  row <- fault[["row"]]
  if (request$data_is_frame && !is.null(row)) {
    row <- if (row > 1) row - 1L
  }
  fail(
    reword(fault[["detail"]], request),
    key = fault[["key"]], line = fault[["line"]], row = row, column = fault[["column"]],
    problem = problem, remedy = remedy, bad_input = bad_input
  )
}

# Puts the names of R's arguments in place of the command's options, and hides the temporary folder.
reword <- function(text, request) {
  if (is.null(text)) {
    return(NULL)
  }

  for (folder in c(file.path(request$folder, "study"), request$folder)) {
    text <- gsub(paste0(folder, "/"), "", text, fixed = TRUE)
  }
  text <- gsub("--arm NAME=DOSE", "`arm = c(NAME = DOSE)`", text, fixed = TRUE)
  text <- gsub("--not-missing", "--not_missing", text, fixed = TRUE)
  named <- '`\\1 = c("\\2" = "\\3")`'
  text <- gsub('--(where|not_missing) "([^="]+)=([^"]*)"', named, text)
  text <- gsub("--(where|not_missing) ([\\w.]+)=((?:[\\w=.]*\\w)?)", named, text, perl = TRUE)
  text <- gsub("'?--([a-z]+)-column\\b'?", "`\\1_column`", text)
  text <- gsub("--residual-sd", "`residual_sd`", text, fixed = TRUE)
  options <- "where|arm|(?:not_)?missing|sheet|decimal|confidence|covariance|interim|stage|randomise|stratum|block|seed"
  text <- gsub(paste0("--(", options, ")\\b"), "`\\1`", text, perl = TRUE)
  if (request$data_is_frame && grepl("\\b[Rr]ows? [0-9]", text)) {
    text <- paste(text, "(The column names count as row 1.)")
  }
  text
}
