# Times Prophet, with its defaults, on daily series: Rscript prophet.R FILE HORIZON, for a file of id,time,y.
# Prints each series' milliseconds for the fit, and for the prediction of the days ahead with their limits.
arguments <- commandArgs(trailingOnly = TRUE)
rows <- read.csv(arguments[1])
horizon <- as.integer(arguments[2])
suppressMessages(library(prophet))

milliseconds_since <- function(started) 1000 * as.numeric(Sys.time() - started, units = "secs")

time_one <- function(series) {
  history <- data.frame(ds = as.Date(series$time), y = series$y)
  started <- Sys.time()
  model <- suppressMessages(prophet(history))
  fitting <- milliseconds_since(started)
  started <- Sys.time()
  predict(model, make_future_dataframe(model, horizon, include_history = FALSE))
  c(fitting, milliseconds_since(started))
}

each <- split(rows, factor(rows$id, levels = unique(rows$id)))

# The first fit loads Stan, which is start-up.
invisible(time_one(each[[1]]))
for (series in each) {
  times <- time_one(series)
  cat(sprintf("%.3f,%.3f\n", times[1], times[2]))
}
