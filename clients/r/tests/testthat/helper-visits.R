visit_study <- function(...) {
  dg_study(
    arms = data.frame(dose = c(0, 10, 20)), model = list(type = "linear", maxEffect = 1),
    visits = list(times = c(4, 12), baseline = TRUE, correlation = c(ar = 0.8)), fit = list(intervals = "wald"), ...
  )
}

visit_rows <- data.frame(id = rep(1:36, each = 2), dose = rep(c(0, 10, 20), each = 2), time = c(4, 12))
visit_rows$before <- cos(visit_rows$id)
visit_rows$response <- visit_rows$dose / 20 + visit_rows$before + sin(visit_rows$id^2) + sin((1:72)^2)
