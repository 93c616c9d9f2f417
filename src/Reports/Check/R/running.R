# ---- 11. Running the check -------------------------------------------------------------------------------------------

check_analysis <- function(fit, data) {
  estimates <- section("The arms", estimate_arms(data, fit$adjusts_stages))
  if (is.null(estimates)) {
    return()
  }
  section("The arms", check_arms(fit, estimates))
  if (any(!is.na(fit$differences$adjusted_p))) {
    section("Dunnett's test", check_dunnett(fit, estimates))
  }
  if (!is.null(fit$visits)) {
    section("The visits", check_visits(fit$visits, estimates))
  }
  if (!is.null(fit$test)) {
    section("The multiple contrast test", check_test(fit$test, estimates, data))
  }
  section("The curves", check_curves(fit, estimates))
}

say <- function(..., indent = 0) writeLines(strwrap(printable(paste0(...)), 118, indent = indent, exdent = 2 * indent))

# Line breaks and other control characters in a name must not break the table.
printable <- function(text) gsub("[\001-\037\177]", " ", text)

show_table <- function(rows) {
  number <- function(x, digits) ifelse(is.na(x), "none", trimws(formatC(x, digits = digits, format = "g")))
  column <- function(title, cells, side = "right") format(c(title, cells), justify = side)
  lines <- paste(
    column("Quantity", printable(rows$quantity), "left"), column("DoseGrain", number(rows$dosegrain, 7)),
    column("R", number(rows$r, 7)),
    column("Difference", number(ifelse(rows$dosegrain == rows$r, 0, rows$dosegrain - rows$r), 2)),
    column("Tolerance", number(rows$tolerance, 2)), c("Verdict", ifelse(rows$agrees, "agrees", "DIFFERS")),
    sep = "  "
  )
  for (title in unique(rows$section)) {
    writeLines(c("", printable(title), paste0("  ", lines[c(TRUE, rows$section == title)])))
  }
}

show_list <- function(title, items) {
  if (length(items) > 0) {
    writeLines(c("", title))
    for (item in items) say("- ", item, indent = 2)
  }
}

# What R takes over from DoseGrain's reading of the file, and so cannot check.
reading_taken_over <- function() {
  columns <- layout$columns
  labels <- layout$doses$table
  if (!is.null(labels)) {
    # An accented label is listed in both of Unicode's forms, which look alike. Only the file's own is shown.
    labels <- labels[!is.na(iconv(labels[[1]], "UTF-8", "ASCII")) | labels[[1]] %in% findings$cells, , drop = FALSE]
  }
  c(
    paste0("Columns: ", paste0(columns$role, " from '", columns$header, "'", collapse = ", "), "."),
    if (NROW(labels) %in% 1:30) {
      paste0("Labels: ", paste0("'", labels[[1]], "' is ", arm_name(labels$meaning), collapse = ", "), ".")
    },
    if (length(layout$skipped_rows) > 0) paste0("Rows skipped as no data: ", length(layout$skipped_rows), ".")
  )
}

# The exit status, named by the answer. Counting the patients is no check of an analysis.
verdict <- function(rows) {
  count <- NROW(rows)
  if (count > 0 && !all(rows$agrees)) {
    first <- rows[!rows$agrees, ][1, ]
    answer <- paste0(
      "DIFFERENT: ", sum(!rows$agrees), " of ", count, " numbers differ between DoseGrain and R, first '",
      first$quantity, "'."
    )
    setNames(1, answer)
  } else if (!any(rows$section != "The data")) {
    setNames(2, "NOT CHECKED: R repeated no part of the analysis. The reasons are listed.")
  } else if (length(findings$problems) > 0) {
    setNames(2, paste("INCOMPLETE:", count, "numbers agree, but R could not finish the check. The reasons are listed."))
  } else {
    rest <- if (length(findings$unchecked) > 0) " What R did not check is listed."
    setNames(0, paste0("AGREED: all ", count, " numbers that R recomputed agree with DoseGrain's.", rest))
  }
}

# Prints the comparison, and returns the exit status.
check <- function(data_path, covariance_path = file.path(dirname(data_path), layout$covariance$name)) {
  # Compiling these functions would take longer than running them.
  compiling <- compiler::enableJIT(0)
  on.exit(compiler::enableJIT(compiling))
  start_findings()
  data <- section("The data", read_data(data_path, covariance_path))
  if (!is.null(data)) {
    section("The data", check_data(data))
    check_analysis(reported, data)
    if (!is.null(reported$adjusted)) {
      findings$prefix <- "Adjusted for the stage: "
      check_analysis(reported$adjusted, data)
    }
  }
  rows <- do.call(rbind, findings$rows)
  findings$unchecked <- c(findings$unchecked, reported$unchecked)
  status <- verdict(rows)
  packages <- c("DoseFinding", "mvtnorm", "MASS", "mmrm", "nlme", "readxl", "foreign", "haven")
  used <- intersect(packages, loadedNamespaces())
  versions <- vapply(used, function(package) paste(package, packageVersion(package)), "")
  say(names(status))
  writeLines("")
  say("Study '", study$name, "', analysed by DoseGrain's engine ", reported$engine, " from '", layout$name, "'.")
  say("Repeated from '", data_path, "' with ", toString(c(paste("R", getRversion()), versions)), ".")
  if (!is.null(rows)) {
    show_table(rows)
  }
  show_list("Taken over from DoseGrain's reading of the file", reading_taken_over())
  show_list("Not checked", findings$unchecked)
  show_list("Could not be completed", findings$problems)
  writeLines("")
  say(names(status))
  invisible(unname(status))
}

if (sys.nframe() == 0) {
  paths <- commandArgs(trailingOnly = TRUE)
  if (!length(paths) %in% 1:2) {
    say("NOT CHECKED: name the data file that DoseGrain analysed, as in: Rscript check.R patients.csv")
    quit(status = 2)
  }
  quit(status = tryCatch(do.call(check, as.list(paths)), error = function(e) {
    say("NOT CHECKED: ", conditionMessage(e))
    2
  }))
}
