# Times R on one workload: Rscript fit.R SERIES PERIOD KIND [p d q P D Q].
# Prints milliseconds and a log-likelihood for each series.
arguments <- commandArgs(trailingOnly = TRUE)
period <- as.integer(arguments[2])
kind <- arguments[3]
orders <- setNames(as.integer(arguments[4:9]), c("p", "d", "q", "P", "D", "Q"))
suppressMessages(library(if (kind == "garch") "fGarch" else "forecast", character.only = TRUE))

fit_garch <- function(y) -garchFit(~ garch(1, 1), data = as.numeric(y), trace = FALSE)@fit$llh

fit_automatic <- function(y) {
  forecast(auto.arima(y), h = 18)
  NA
}

fit_arima <- function(y) {
  # R starts a differenced model from a large prior variance; differencing first gives the exact likelihood.
  if (orders[["D"]] > 0) y <- diff(y, period)
  if (orders[["d"]] > 0) y <- diff(y)
  order <- c(orders[["p"]], 0, orders[["q"]])
  seasonal <- list(order = c(orders[["P"]], 0, orders[["Q"]]), period = period)
  has_mean <- orders[["d"]] + orders[["D"]] == 0
  arima(y, order, seasonal, include.mean = has_mean)$loglik
}

fit <- switch(kind, garch = fit_garch, forecast = fit_automatic, arima = fit_arima)
for (line in readLines(arguments[1])) {
  y <- ts(as.numeric(strsplit(line, " ")[[1]]), frequency = period)
  started <- Sys.time()
  loglik <- tryCatch(suppressWarnings(fit(y)), error = function(e) NA)
  milliseconds <- 1000 * as.numeric(Sys.time() - started, units = "secs")
  cat(sprintf("%.6f,%.10f\n", milliseconds, as.numeric(loglik)))
}
