# Times R on one workload: Rscript fit.R SERIES PERIOD KIND [p d q P D Q]. Prints milliseconds and a log-likelihood for each series.
arguments <- commandArgs(trailingOnly = TRUE)
period <- as.integer(arguments[2])
orders <- as.integer(arguments[-(1:3)])
suppressMessages(library(if (arguments[3] == "garch") "fGarch" else "forecast", character.only = TRUE))
fit <- switch(arguments[3],
  garch = function(y) -garchFit(~ garch(1, 1), data = as.numeric(y), trace = FALSE)@fit$llh,
  forecast = function(y) { forecast(auto.arima(y), h = 18); NA },
  arima = function(y) {
    # R starts a differenced model from a large prior variance; differencing first gives the exact likelihood.
    if (orders[5] > 0) y <- diff(y, period)
    if (orders[2] > 0) y <- diff(y)
    arima(y, c(orders[1], 0, orders[3]), list(order = c(orders[4], 0, orders[6]), period = period), include.mean = orders[2] + orders[5] == 0)$loglik
  })
for (line in readLines(arguments[1])) {
  y <- ts(as.numeric(strsplit(line, " ")[[1]]), frequency = period)
  started <- Sys.time()
  loglik <- tryCatch(suppressWarnings(fit(y)), error = function(e) NA)
  cat(sprintf("%.6f,%.10f\n", 1000 * as.numeric(Sys.time() - started, units = "secs"), as.numeric(loglik)))
}
