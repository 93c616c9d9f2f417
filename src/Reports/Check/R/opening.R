# Repeats one DoseGrain analysis in R, from your own data file, and compares the numbers.
#
#   Rscript check.R DATA [COVARIANCE]
#
# In an R session, call source("check.R") and then check("DATA").
#
# The exit status is 0 if the numbers agree, 1 if one differs, and 2 if the check could not be completed.
# The script needs R 4.0 or later and the package DoseFinding. For visits it uses mmrm, or else nlme. It reads
# workbooks with readxl, and SAS transport files with foreign (version 5) or haven (version 8). It writes no file.
#
# Part 1 is all that comes from DoseGrain: the study, the layout of the file, and the numbers that were reported. It
# holds no row of your data. The other parts are the same for every study.

# A data frame, written row by row.
table_of <- function(columns, ...) {
  rows <- list(...)
  table <- lapply(seq_along(columns), function(i) unlist(lapply(rows, `[[`, i)))
  as.data.frame(setNames(table, columns), stringsAsFactors = FALSE)
}
