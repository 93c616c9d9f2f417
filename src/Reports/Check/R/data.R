# ---- 4. From cells to patients ---------------------------------------------------------------------------------------
#
# Each layout becomes a data frame whose rows stand for `n` patients of one `arm`, with the mean outcome `y` and the sum
# of `squares` about it. A patient without an outcome has y = NA. With visits, `y` is the last visit's outcome.

read_data <- function(path, covariance_path) {
  if (!is.null(layout$unreadable)) {
    stop(layout$unreadable)
  }
  cells <- read_cells(path, layout$form)
  findings$cells <- cells
  header <- cells[layout$header_row, ]
  cells <- cells[-c(seq_len(layout$header_row), layout$skipped_rows), , drop = FALSE]
  cells <- cbind(if (layout$row_names) cells[, -1, drop = FALSE] else cells, "")
  if (ncol(cells) < max(layout$columns$column)) {
    stop("The file has too few columns to be the one that DoseGrain analysed.")
  }
  for (filter in layout$filters) {
    cells <- cells[!is.na(meaning(cells, filter)), , drop = FALSE]
  }
  data <- switch(layout$kind,
    patients = , frequencies = read_patients(cells),
    replicates = , doseColumns = read_side_by_side(cells, header),
    means = read_means(cells),
    responders = read_responders(cells),
    estimates = read_estimates(cells, covariance_path),
    visits = read_visits(cells)
  )
  compare("Rows with a label that DoseGrain did not meet", 0, sum(!is_understood(data)))
  data[is_understood(data), , drop = FALSE]
}

is_understood <- function(data) !is.na(data$arm) & !is.na(data$stage) & !is.na(data$n)

columns_for <- function(role) layout$columns[layout$columns$role %in% role, ]

has_column <- function(role) nrow(columns_for(role)) > 0

cells_for <- function(cells, role, i = 1) cells[, columns_for(role)$column[i]]

numbers_for <- function(cells, role, i = 1) {
  text <- cells_for(cells, role, i)
  ifelse(is_missing(text), NA, as_number(text, columns_for(role)$decimal_comma[i]))
}

# What the cells of each row stand for, by a table of labels from part 1.
meaning <- function(cells, labels) {
  codes <- function(text) {
    coded <- lapply(seq_along(labels$columns), function(j) match_label(text[[j]], labels$table[[j]]))
    do.call(paste, coded)
  }
  labels$table$meaning[match(codes(lapply(labels$columns, function(j) cells[, j])), codes(labels$table))]
}

outcomes_for <- function(cells, i = 1) {
  y <- numbers_for(cells, "response", i)
  if (study$family == "binary") {
    text <- cells_for(cells, "response", i)
    y[grepl("^(yes|y|true|t)$", text, ignore.case = TRUE)] <- 1
    y[grepl("^(no|n|false|f)$", text, ignore.case = TRUE) | text %in% layout$missing_means_no] <- 0
  }
  y
}

rows_of <- function(cells, y, n = 1, arm = meaning(cells, layout$doses)) {
  data <- data.frame(arm = arm, y = as.numeric(y), n = n, squares = 0, exposure = 1, stage = 0)
  if (!is.null(layout$stages)) {
    data$stage <- meaning(cells, layout$stages)
  }
  if (has_column(c("exposure", "offset"))) {
    exposure <- numbers_for(cells, c("exposure", "offset"))
    data$exposure <- if (has_column("offset")) exp(exposure) else exposure
    data$y[which(data$exposure == 0 & data$y == 0)] <- NA
  }
  for (i in seq_along(layout$levels)) {
    levels <- layout$levels[[i]]
    data[[covariate_names()[i]]] <-
      if (is.null(levels)) numbers_for(cells, c("covariate", "factor"), i) else meaning(cells, levels)
  }
  data
}

covariate_names <- function() sprintf("covariate%d", seq_along(layout$levels))

read_patients <- function(cells) {
  responses <- lapply(seq_len(nrow(columns_for("response"))), function(i) outcomes_for(cells, i))
  y <- replace(responses[[study$tested_response]], is.na(Reduce(`+`, responses)), NA)
  data <- rows_of(cells, y, if (has_column("n")) numbers_for(cells, "n") else 1)
  data[!data$n %in% 0, , drop = FALSE]
}

# Here an empty cell is no patient.
read_side_by_side <- function(cells, header) {
  columns <- columns_for("response")$column
  do.call(rbind, lapply(seq_along(columns), function(i) {
    arm <- if (has_column("dose")) {
      meaning(cells, layout$doses)
    } else {
      layout$doses$table$meaning[match_label(header[columns[i]], layout$doses$table[[1]])]
    }
    rows_of(cells, outcomes_for(cells, i), arm = arm)[cells[, columns[i]] != "", , drop = FALSE]
  }))
}

read_means <- function(cells) {
  data <- rows_of(cells, numbers_for(cells, "mean"), numbers_for(cells, "n"))
  sd <- if (has_column("sd")) {
    numbers_for(cells, "sd")
  } else if (has_column("se")) {
    numbers_for(cells, "se") * sqrt(data$n)
  } else {
    df <- if (has_column("df")) numbers_for(cells, "df") else data$n - 1
    width <- numbers_for(cells, "upper") - numbers_for(cells, "lower")
    width / (2 * qt((1 + layout$confidence) / 2, replace(df, is.na(df), Inf))) * sqrt(data$n)
  }
  data$squares <- ifelse(data$n > 1, (data$n - 1) * sd^2, 0)
  data[!data$n %in% 0, , drop = FALSE]
}

read_responders <- function(cells) {
  n <- numbers_for(cells, "n")
  rows_of(cells, numbers_for(cells, "responders") / n, n)[!n %in% 0, , drop = FALSE]
}

# The rows that have an estimate also get their row of the covariance matrix.
read_estimates <- function(cells, covariance_path) {
  data <- rows_of(cells, numbers_for(cells, "estimate"), if (has_column("n")) numbers_for(cells, "n") else 0)
  cells <- cells[!is.na(data$y), , drop = FALSE]
  mirrored <- function(triangle) ifelse(is.na(triangle), t(triangle), triangle)
  se <- if (has_column("se")) numbers_for(cells, "se")
  file <- layout$covariance
  covariance <- if (!is.null(file)) {
    size <- max(file$rows, na.rm = TRUE)
    entries <- read_cells(covariance_path, file$form)[file$header_row + seq_len(size), file$row_names + seq_len(size)]
    ordered <- mirrored(matrix(as_number(entries, file$decimal_comma), size))[file$rows, file$columns, drop = FALSE]
    replace(ordered, is.na(ordered), 0)
  } else if (has_column("covariance")) {
    beside <- mirrored(sapply(seq_len(nrow(cells)), function(i) numbers_for(cells, "covariance", i)))
    if (layout$correlation) beside * outer(se, se) else beside
  } else {
    diag(se^2, length(se))
  }
  if (nrow(covariance) != nrow(cells)) {
    compare("Estimates", nrow(covariance), nrow(cells))
  }
  data$covariance <- matrix(NA, nrow(data), nrow(cells))
  data$covariance[!is.na(data$y), ] <- (covariance + t(covariance)) / 2
  data
}

# One row for each patient, with a matrix of outcomes that has a column for each visit.
read_visits <- function(cells) {
  visits <- length(study$visits$times)
  id <- if (has_column("subject")) cells_for(cells, "subject") else seq_len(nrow(cells))
  patient <- match(id, unique(id))
  rows <- rows_of(cells, NA)
  outcomes <- matrix(NA_real_, max(patient), visits)
  baseline <- if (has_column("baseline")) numbers_for(cells, "baseline") else rep(NA_real_, nrow(cells))
  if (nrow(columns_for("response")) == visits && is.null(layout$visits)) {
    outcomes[patient, ] <- sapply(seq_len(visits), function(i) outcomes_for(cells, i))
    observed <- rep(TRUE, nrow(cells))
  } else {
    visit <- if (is.null(layout$visits)) rep(visits, nrow(cells)) else meaning(cells, layout$visits)
    y <- outcomes_for(cells)
    observed <- visit %in% seq_len(visits) & !is.na(y)
    outcomes[cbind(patient, visit)[observed, , drop = FALSE]] <- y[observed]
    compare("Outcomes that repeat a patient's visit", 0, sum(observed) - sum(!is.na(outcomes)))
    baseline[visit %in% 0] <- y[visit %in% 0]
  }
  # A patient's value is the first that is given, in the rows with an outcome before the others.
  first_known <- function(values) {
    known <- order(is.na(values), !observed)
    values[known][match(seq_len(max(patient)), patient[known])]
  }
  data <- as.data.frame(lapply(rows, first_known), stringsAsFactors = FALSE)
  data$baseline <- first_known(baseline)
  varies <- rows$arm != data$arm[patient] | rows$stage != data$stage[patient] |
    abs(baseline - data$baseline[patient]) > 2e-7 * abs(baseline)
  compare("Rows that change a patient's arm, stage or baseline", 0, sum(varies, na.rm = TRUE))
  data$outcomes <- outcomes
  data$y <- outcomes[, visits]
  data
}

# The patients and their plain means, before any model.
check_data <- function(data) {
  seen <- !is.na(data$y)
  groups <- reported$groups
  if (layout$kind == "estimates" && !has_column("n")) {
    return(compare("Arms", reported$arm_count, length(unique(data$arm[seen]))))
  }
  compare("Arms", reported$arm_count, length(unique(data$arm)))
  compare("Patients enrolled", reported$enrolled, sum(data$n))
  compare("Patients with an outcome", reported$observed, sum(data$n[seen]))
  for (i in seq_len(NROW(groups))) {
    name <- arm_name(groups$arm[i])
    own <- data[seen & data$arm == groups$arm[i], ]
    compare(paste0(name, ": patients with an outcome"), groups$observed[i], sum(own$n))
    if (layout$kind != "estimates") {
      plain <- sum(own$n * own$y) / sum(own$n * own$exposure)
      compare(paste0(name, ": plain mean"), groups$mean[i], plain, 1e-10 * max(abs(own$y), 0))
    }
  }
}

# An arm is known by a number: its dose, unless the study has comparators or regimens.
arm_name <- function(arm) {
  if (is.null(study$arms)) paste("Dose", arm) else study$arms$name[match(arm, study$arms$arm)]
}

dose_of <- function(arm) if (is.null(study$arms)) arm else study$arms$dose[match(arm, study$arms$arm)]

# The number of an arm's regimen. The control lies on the first, and a comparator on none.
regimen_of <- function(arm) {
  if (is.null(study$arms)) rep(1, length(arm)) else study$arms$regimen[match(arm, study$arms$arm)]
}
