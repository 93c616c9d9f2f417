# The paths of the data, of any covariance and of interims' records, written to the folder unless they are files.
stage_inputs <- function(inputs, folder) {
  if (length(inputs) == 0) {
    return(character())
  }

  data <- inputs[["data"]]
  covariance <- inputs[["covariance"]]
  # A mixed model's vcov() is of the package Matrix, and no matrix to is.matrix().
  if (length(dim(covariance)) == 2 && !is.data.frame(covariance)) {
    covariance <- as.matrix(covariance)
    headers <- colnames(covariance) %||% rownames(covariance) %||% paste0("V", seq_len(ncol(covariance)))
    covariance <- stats::setNames(as.data.frame(unclass(covariance)), headers)
  }
  c(
    data = stage_table(data, "data", folder),
    covariance = if (!is.null(covariance)) stage_table(covariance, "covariance", folder),
    stage_records(inputs[["interim"]], folder)
  )
}

stage_records <- function(interims, folder) {
  interims <- if (inherits(interims, "dg_result")) list(interims) else as.list(interims)
  paths <- vapply(seq_along(interims), function(i) {
    if (is.character(interims[[i]])) {
      return(existing_file(interims[[i]]))
    }
    write_new(record_of(interims[[i]]), file.path(folder, paste0("interim[[", i, "]]")), overwrite = FALSE)
  }, "")
  stats::setNames(paths, rep("interim", length(paths)))
}

record_of <- function(interim) {
  attr(interim, "record")[[1]] %||%
    fail("`interim` must be a result of dg_interim() that has a record, or the path of a record.")
}

stage_table <- function(table, name, folder) {
  if (is.data.frame(table)) {
    write_frame(table, file.path(folder, paste0(name, ".csv")))
  } else if (is.character(table)) {
    existing_file(table)
  } else {
    fail(paste0("`", name, "` must be a data frame or the path of a file."))
  }
}

# A file's columns have no types, so the study and the data are changed to give each covariate the meaning that it has
# in lm(). A factor is one even with the levels 1, 2 and 3, and a date or a time is a number.
with_covariate_types <- function(study, data) {
  is_factor <- vapply(data, function(column) is.factor(column) || is.character(column), TRUE)
  is_time <- vapply(data, inherits, TRUE, c("Date", "POSIXt", "difftime"))
  if (any(is_factor | is_time)) {
    study <- as_study(study)
  }
  if (is.character(study) || !is.list(study[["fit"]])) {
    return(list(study = study, data = data))
  }

  plain <- function(names) tolower(trimws(names))
  covariates <- unlist(study[["fit"]][["covariates"]])
  stated <- unlist(study[["fit"]][["factors"]])
  is_open <- plain(names(data)) %in% setdiff(plain(covariates), plain(stated))
  added <- covariates[plain(covariates) %in% plain(names(data)[is_open & is_factor])]
  if (length(added) > 0) {
    study[["fit"]][["factors"]] <- as.list(c(stated, added))
  }
  for (column in which(is_open & is_time)) {
    data[[column]] <- as.double(data[[column]])
  }
  list(study = study, data = data)
}
