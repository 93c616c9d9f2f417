# ---- 3. Reading a file's cells ---------------------------------------------------------------------------------------

# The cells of a file as a matrix of text, without its empty rows.
read_cells <- function(path, form) {
  if (!file.exists(path) || dir.exists(path)) {
    stop("There is no file ", path, ".")
  }
  cells <- switch(form$format,
    text = read_text(path, form),
    xlsx = , xls = read_workbook(path, form),
    xpt5 = , xpt8 = read_transport(path, form)
  )
  cells[] <- trim(cells)
  # A spreadsheet keeps a value as text if it is written ="007" or '007.
  cells[] <- sub("^'", "", trim(sub("^=\"(.*)\"$|^'(.*)'$", "\\1\\2", cells, perl = TRUE)))
  cells[rowSums(cells != "") > 0, , drop = FALSE]
}

trim <- function(text) {
  blank <- "[\\s\u00a0\u2000-\u200b\u200e\u200f\u202f\u3000\ufeff]+"
  gsub(paste0("^", blank, "|", blank, "$"), "", text, perl = TRUE)
}

read_text <- function(path, form) {
  text <- iconv(list(readBin(path, "raw", file.size(path))), form$encoding, "UTF-8", sub = "?")
  text <- gsub("\r\n?", "\n", sub("^\ufeff+", "", text), useBytes = TRUE)
  text <- sub("\032+$", "", text, useBytes = TRUE)
  # A quote inside a cell, as in 5" tall, is plain text. It is hidden while R splits the cells.
  quoted <- paste0("(?:^|(?<=[\n", form$delimiter, "])) *\"(?:[^\"]++|\"\")*+\"")
  text <- gsub(paste0(quoted, "(*SKIP)(*FAIL)|\""), "\001", text, perl = TRUE, useBytes = TRUE)
  with_text <- function(read, ...) {
    connection <- rawConnection(charToRaw(paste0(text, "\n")))
    on.exit(close(connection))
    read(connection, sep = form$delimiter, quote = "\"", comment.char = "", ...)
  }
  width <- max(with_text(count.fields), na.rm = TRUE)
  cells <- do.call(cbind, with_text(
    scan, what = rep(list(""), width), fill = TRUE, multi.line = FALSE, na.strings = character(), quiet = TRUE,
    encoding = "UTF-8"
  ))
  cells[] <- gsub("\001", "\"", cells, fixed = TRUE)
  if (form$delimiter == " ") t(apply(cells, 1, function(row) row[order(row == "")])) else cells
}

# A stored number is written with an exponent, so that no decimal mark can change its meaning.
as_cells <- function(values) {
  text <- if (is.numeric(values)) sprintf("%.17e", values) else as.character(values)
  text[is.na(values)] <- ""
  ifelse(validUTF8(text), iconv(text, "UTF-8", "UTF-8"), iconv(text, "WINDOWS-1252", "UTF-8", sub = "?"))
}

read_workbook <- function(path, form) {
  need("readxl")
  read <- if (form$format == "xlsx") readxl::read_xlsx else readxl::read_xls
  sheet <- read(
    path, form$sheet, range = readxl::cell_limits(c(1, 1), c(NA, NA)), col_names = FALSE, col_types = "list",
    .name_repair = "minimal"
  )
  cells <- do.call(cbind, lapply(unname(as.list(sheet)), function(column) vapply(column, as_cells, "")))
  for (i in seq_len(NROW(form$merged))) {
    merged <- form$merged[i, ]
    if (merged$column <= ncol(cells) && merged$first <= nrow(cells)) {
      cells[merged$first:min(merged$last, nrow(cells)), merged$column] <- cells[merged$first, merged$column]
    }
  }
  cells
}

read_transport <- function(path, form) {
  need(if (form$format == "xpt5") "foreign" else "haven")
  set <- if (form$format == "xpt5") foreign::read.xport(path) else haven::read_xpt(path, .name_repair = "minimal")
  set <- as.list(if (is.data.frame(set)) set else set[[form$sheet]])
  for (i in seq_len(NROW(form$short_numbers))) {
    column <- form$short_numbers$column[i]
    set[[column]] <- untruncated(as.numeric(set[[column]]), form$short_numbers$bytes[i])
  }
  rbind(names(set), do.call(cbind, lapply(unname(set), function(column) as_cells(as.vector(unclass(column))))))
}

# SAS cuts a number that it stores in under 8 bytes, so that 0.3 becomes 0.29999995. This is the shortest decimal
# that would have been cut to the same value.
untruncated <- function(values, bytes) {
  size <- abs(values)
  step <- 2^(floor(log2(size)) - (8 * bytes - 12))
  for (digits in 15:1) {
    decimal <- signif(size + step / 2, digits)
    fits <- which(size != round(size) & decimal >= size & decimal < size + step)
    values[fits] <- sign(values[fits]) * decimal[fits]
  }
  values
}

# Numbers with either decimal mark, and with any separator of thousands. `comma` settles what 1,234 means.
as_number <- function(cells, comma = FALSE) {
  with_point <- function(text) {
    grouped <- grepl("^[+-]?[1-9]\\d{0,2}([,' ])\\d{3}(\\1\\d{3})*(\\.\\d*)?$", text, perl = TRUE)
    text[grouped] <- gsub("[,' ]", "", text[grouped])
    text[!grepl("^[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?$", text, perl = TRUE)] <- NA
    as.numeric(text)
  }
  text <- gsub("[\u00a0\u2009\u202f\u2019]", " ", gsub("[\u2212\u2013]", "-", cells, perl = TRUE), perl = TRUE)
  readings <- list(with_point(text), with_point(chartr(",.", ".,", text)))[if (comma) 2:1 else 1:2]
  ifelse(is.na(readings[[1]]), readings[[2]], readings[[1]])
}

# The place of each cell among some labels. Numbers match in any spelling.
match_label <- function(cells, labels) {
  by_number <- match(signif(as_number(cells), 13), signif(as_number(labels), 13), incomparables = NA)
  ifelse(cells %in% labels, match(cells, labels), by_number)
}

is_missing <- function(cells) {
  marks <- c(
    "", ".", "-", "--", "\u2013", "\u2014", "na", "n/a", "n.a.", "#n/a", "<na>", "nan", "null", "missing", "#null!",
    "$sysmis", "sysmis", "._", paste0(".", letters)
  )
  lower <- function(text) chartr(paste(LETTERS, collapse = ""), paste(letters, collapse = ""), text)
  lower(cells) %in% marks | !is.na(match_label(lower(cells), lower(layout$missing_codes %||% character())))
}
