# A double holds every whole number with this many digits.
exact_digits <- 15

is_named <- function(x) {
  !is.null(names(x)) && all(nzchar(names(x)))
}

study_json <- function(keys) {
  as.character(jsonlite::toJSON(json_tree(keys, character()), pretty = TRUE, json_verbatim = TRUE, null = "null"))
}

json_tree <- function(x, path) {
  if (is.null(x)) {
    NULL
  } else if (inherits(x, "Mods")) {
    json_tree(dg_candidates(x), path)
  } else if (is.data.frame(x)) {
    json_items(frame_rows(x), path)
  } else if (is.matrix(x)) {
    json_items(lapply(seq_len(nrow(x)), function(i) as.list(unname(x[i, ]))), path)
  } else if (is.list(x)) {
    if (length(x) == 0 || !is.null(names(x))) json_mapping(x, path) else json_items(x, path)
  } else if (is.atomic(x)) {
    json_vector(x, path)
  } else {
    fail_at(dotted(path), paste0("This is a ", class(x)[1], "."), "Give numbers, text or a list.")
  }
}

json_vector <- function(x, path) {
  if (is_mapping(x, path)) {
    return(json_mapping(as.list(x), path))
  }

  values <- vapply(seq_along(x), function(i) json_scalar(x[[i]], path), "")
  is_list <- length(x) != 1 || inherits(x, "AsIs")
  structure(if (is_list) paste0("[", paste(values, collapse = ", "), "]") else values, class = "json")
}

# Where the study takes only a value or a list, names are mere labels, as in coef(fit)["ed50"]. Where it takes both a
# list and a mapping, the names must be the mapping's keys, as in c(ar = 0.8), or those of a range.
is_mapping <- function(x, path) {
  if (!is_named(x)) {
    return(FALSE)
  }

  types <- schema_types(path)
  if (length(types) == 0) {
    return(length(x) > 1)
  }
  has_keys <- all(names(x) %in% schema_keys(path)) || all(c("from", "to") %in% names(x))
  "object" %in% types && (!"array" %in% types || has_keys)
}

json_scalar <- function(value, path) {
  if (is.na(value)) {
    fail_at(dotted(path), "A value is NA.", "Give a value, or leave the key out.")
  } else if (is.numeric(value) && is.finite(value)) {
    exact_text(value)
  } else if (is.logical(value)) {
    tolower(value)
  } else {
    text <- if (is.numeric(value)) tolower(value) else enc2utf8(as.character(value))
    as.character(jsonlite::toJSON(text, auto_unbox = TRUE))
  }
}

json_mapping <- function(x, path) {
  keys <- as.character(names(x))
  if (!all(nzchar(keys))) {
    fail_at(dotted(path), "Only some items have names.", "Name all of them, or none.")
  }
  if (anyDuplicated(keys)) {
    fail_at(dotted(c(path, keys[duplicated(keys)][1])), "This key is given twice.", "Keep one of the two.")
  }
  stats::setNames(lapply(seq_along(x), function(i) json_tree(x[[i]], c(path, keys[i]))), keys)
}

json_items <- function(x, path) {
  lapply(seq_along(x), function(i) json_tree(x[[i]], c(path, i - 1)))
}

# An NA in a row leaves its key out.
frame_rows <- function(frame) {
  lapply(seq_len(nrow(frame)), function(i) {
    Filter(function(value) !identical(unname(is.na(value)), TRUE), lapply(frame, `[[`, i))
  })
}

dotted <- function(path) {
  if (length(path) > 0) paste(path, collapse = ".")
}

# Fifteen digits where they read back as the same double, which keeps 0.1 short, and otherwise all seventeen.
exact_text <- function(x) {
  x <- as.double(x)
  short <- sprintf("%.15g", x)
  ifelse(is.finite(x) & suppressWarnings(as.double(short)) != x, sprintf("%.17g", x), short)
}

# Turns sequences of like scalars into vectors. In a study, a sequence of one stays a list, to be written as one.
simplify <- function(x, in_study = FALSE) {
  if (!is.list(x)) {
    return(x)
  }

  if (in_study && length(x) == 0 && is.null(names(x))) {
    # list() would be written as an empty mapping.
    return(character())
  }

  x[] <- lapply(x, simplify, in_study)
  if (!is.null(names(x)) || length(x) <= in_study || any(vapply(x, is.list, TRUE) | lengths(x) > 1)) {
    return(x)
  }

  modes <- vapply(x, mode, "")
  if (!in_study && any(modes == "numeric")) {
    # A number that does not exist is null, and a dose at infinity is "inf".
    vapply(x, function(value) as.double(value %||% NA), 0)
  } else if (all(modes == modes[1]) && modes[1] != "NULL") {
    unlist(x)
  } else {
    x
  }
}
