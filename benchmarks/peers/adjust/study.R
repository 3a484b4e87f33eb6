# Compares `backshift adjust` with R's stl on simulated series whose season and calendar part are known.
#
#   Rscript benchmarks/peers/adjust/study.R TOOL [REPLICATIONS]
#
# docs/guides/adjust.md describes the design and gives the results.

arguments <- commandArgs(trailingOnly = TRUE)
tool <- arguments[1]
replications <- if (length(arguments) > 1) as.integer(arguments[2]) else 1
set.seed(1)

# Easter Sunday, by the anonymous Gregorian algorithm.
easter <- function(year) {
  golden <- year %% 19
  century <- year %/% 100
  moon <- (19 * golden + century - century %/% 4 - (century - (century + 8) %/% 25 + 1) %/% 3 + 15) %% 30
  sunday <- (32 + 2 * (century %% 4) + 2 * (year %% 100 %/% 4) - moon - year %% 4) %% 7
  as.Date(paste0(year, "-03-22")) + moon + sunday - 7 * ((golden + 11 * moon + 22 * sunday) %/% 451)
}

# Each period's label, its counts of six weekdays less its Sundays, and its share of the eight days before Easter.
calendar <- function(years, period) {
  days <- seq(as.Date(paste0(2020 - years, "-01-01")), as.Date("2019-12-31"), by = "day")
  label <- if (period == 12) format(days, "%Y-%m") else paste0(format(days, "%Y-"), quarters(days))
  counts <- unclass(table(label, format(days, "%u")))
  before <- as.numeric(easter(as.integer(format(days, "%Y"))) - days)
  share <- as.numeric(tapply(before >= 1 & before <= 8, label, sum)) / 8
  list(label = rownames(counts), days = counts[, 1:6] - counts[, 7], easter = share - ave(share, cycle_of(share, period)))
}

cycle_of <- function(x, period) (seq_along(x) - 1) %% period + 1

# A smooth wave with a peak in the last period, as retail sales have.
shape <- function(period) {
  values <- sin(2 * pi * (1:period / period + runif(1))) + rnorm(period, sd = 0.5) + c(rep(0, period - 1), runif(1, 0, 2))
  (values - mean(values)) / sd(values)
}

# The season and the rest of an airline process. The season is that of the canonical decomposition: its spectrum is
# the seasonal partial fraction of the model's, less its minimum.
airline <- function(n, period, theta = runif(1, 0.2, 0.7), seasonal_theta = runif(1, 0.4, 0.8)) {
  size <- 4096
  w <- 2 * pi * (seq_len(size) - 0.5) / size
  gain <- function(coefficients) Mod(exp(1i * outer(w, seq_along(coefficients))) %*% coefficients)[, 1]^2
  sums <- gain(rep(1, period))
  differences <- gain(c(1, -2, 1))
  whole <- gain(c(1, -theta)) * gain(c(1, rep(0, period - 1), -seasonal_theta))
  waves <- cos(outer(w, 0:(period - 2)))
  fraction <- waves %*% qr.solve(cbind(waves * differences, cos(outer(w, 0:2)) * sums), whole)[1:(period - 1)]
  seasonal <- fraction[, 1] - min(fraction / sums) * sums
  rest <- (whole - seasonal * differences) / sums
  draw <- function(spectrum) {
    noise <- complex(real = rnorm(size), imaginary = rnorm(size)) * sqrt(pmax(spectrum, 0) / size)
    Re(fft(noise) * exp(-1i * pi * (seq_len(size) - 1) / size))[1:n]
  }
  list(season = as.numeric(filter(draw(seasonal), rep(-1, period - 1), "recursive")), rest = cumsum(cumsum(draw(rest))))
}

# A series about zero, in units of a twentieth of its level; and what an exact adjustment would take out of it.
simulate <- function(case, dates) {
  period <- case$period
  n <- case$years * period
  place <- cycle_of(1:n, period)
  noise <- if (case$noise == "high") 0.8 else 0.2
  season <- 2 * shape(period)[place]
  if (case$process == "airline") {
    parts <- airline(n, period)
    season <- season + noise * parts$season
    rest <- noise * residuals(lm(parts$rest ~ seq_len(n)))
  } else if (case$process == "cycle") {
    rest <- noise * (as.numeric(arima.sim(list(ar = c(1.3, -0.5)), n, sd = 0.4)) + rt(n, 5) / 2)
  } else if (case$process == "smooth") {
    rest <- 2 * sin(2 * pi * (1:n / (9 * period) + runif(1))) + rnorm(n, sd = noise)
  } else {
    rest <- noise * (cumsum(rnorm(n, sd = 0.4)) + rnorm(n, sd = 0.8))
  }
  if (case$season == "drifting" && case$process != "airline") {
    season <- season + (1:n - n / 2) / (20 * period) * 2 * shape(period)[place]
  }
  effects <- 0
  if (case$extras %in% c("calendar", "both")) {
    strength <- sample(c(0.03, 0.1, 0.2), 1) * period / 12
    effects <- drop(dates$days %*% (strength * c(-0.5, -0.4, -0.2, 0.3, 0.9, 1.1))) + runif(1, 0, 1.5) * period / 12 * dates$easter
  }
  if (case$extras %in% c("outliers", "both")) {
    spikes <- sample(n, ceiling(case$years / 5))
    rest[spikes] <- rest[spikes] + noise * runif(length(spikes), 4, 10) * sample(c(-1, 1), length(spikes), TRUE)
    rest <- rest + (1:n >= sample(period:(n - period), 1)) * noise * runif(1, 4, 10) * sample(c(-1, 1), 1)
  }
  list(values = 0.8 * (1:n) / period + rest + season + effects, removed = season + effects)
}

# The p-values of QS, and of F tests for seasonal dummies and for trading days with ARIMA(0,1,1) errors.
tests <- function(adjusted, period, dates) {
  changes <- diff(adjusted)
  n <- length(changes)
  r <- pmax(0, acf(changes, 2 * period, plot = FALSE)$acf[1 + period * 1:2])
  qs <- if (r[1] > 0) n * (n + 2) * sum(r^2 / (n - period * 1:2)) else 0
  theta <- coef(arima(changes, c(0, 0, 1), method = "ML"))[1]
  root <- t(chol(toeplitz(c(1 + theta^2, theta, rep(0, n - 2)))))
  whiten <- function(x) forwardsolve(root, x)
  y <- whiten(changes)
  constant <- whiten(rep(1, n))
  f <- function(columns) anova(lm(y ~ 0 + constant), lm(y ~ 0 + constant + whiten(diff(columns))))[2, "Pr(>F)"]
  dummies <- outer(cycle_of(adjusted, period), 2:period, "==") + 0
  c(qs = pchisq(qs, 2, lower.tail = FALSE), season = f(dummies), days = f(dates$days))
}

cases <- expand.grid(
  period = c(12, 4), years = c(5, 12, 30), noise = c("low", "high"), scale = c("additive", "multiplicative"),
  process = c("walk", "smooth", "cycle", "airline"), season = c("fixed", "drifting"),
  extras = c("none", "calendar", "outliers", "both"), replication = seq_len(replications), stringsAsFactors = FALSE
)
cases <- cases[cases$process != "airline" | cases$season == "drifting", ]
calendars <- list()
for (period in c(12, 4)) for (years in unique(cases$years)) calendars[[paste(period, years)]] <- calendar(years, period)
dates_of <- function(case) calendars[[paste(case$period, case$years)]]
series <- lapply(seq_len(nrow(cases)), function(i) simulate(cases[i, ], dates_of(cases[i, ])))
to_data <- function(x, case) if (case$scale == "additive") 150 + 5 * x else 100 * exp(x / 20)
from_data <- function(y, case) if (case$scale == "additive") (y - 150) / 5 else 20 * log(y / 100)

adjusted <- list()
for (period in c(12, 4)) {
  rows <- lapply(which(cases$period == period), function(i) {
    data.frame(id = i, time = dates_of(cases[i, ])$label, y = to_data(series[[i]]$values, cases[i, ]))
  })
  file <- tempfile(fileext = ".csv")
  write.csv(do.call(rbind, rows), file, row.names = FALSE)
  result <- read.csv(text = system2(tool, c("adjust", file, "y --id id --format csv"), stdout = TRUE, stderr = FALSE))
  adjusted <- c(adjusted, split(result$adjusted, result$id))
}

# stl is given the right scale, which adjust must find. An error is taken about its mean, in units of the noise.
settings <- expand.grid(window = list(7, 13, "periodic"), robust = c(FALSE, TRUE))
names <- paste0(ifelse(settings$robust, "robust_", "stl_"), settings$window)
scores <- t(sapply(seq_len(nrow(cases)), function(i) {
  case <- cases[i, ]
  values <- series[[i]]$values
  truth <- values - series[[i]]$removed
  ours <- from_data(adjusted[[as.character(i)]], case)
  theirs <- sapply(seq_len(nrow(settings)), function(s) {
    values - stl(ts(values, frequency = case$period), settings$window[[s]], robust = settings$robust[s])$time.series[, 1]
  })
  errors <- apply(cbind(ours, theirs) - truth, 2, sd) / (if (case$noise == "high") 0.8 else 0.2)
  rejects <- function(x) tests(as.numeric(x), case$period, dates_of(case)) < 0.05
  c(setNames(errors, c("adjust", names)), adjust = rejects(ours), stl = rejects(theirs[, 2]), truth = rejects(truth))
}))

summarise <- function(rows) {
  means <- colMeans(scores[rows, c("adjust", names)])
  best <- names[which.min(means[names])]
  c(series = sum(rows), means, ratio = means[["adjust"]] / means[[best]], wins = mean(scores[rows, "adjust"] < scores[rows, best]))
}
table_of <- function(chosen, factors) {
  rows <- list(all = summarise(chosen))
  for (factor in factors) for (level in unique(cases[[factor]])) {
    rows[[paste(factor, level)]] <- summarise(chosen & cases[[factor]] == level)
  }
  round(do.call(rbind, rows), 3)
}
options(width = 160)
factors <- c("period", "years", "noise", "scale", "process", "season")
cat("Mean RMSE of the adjusted series; the ratio and the wins are against the row's best stl\n")
print(table_of(rep(TRUE, nrow(cases)), c("extras", factors)))
cat("\nThe same with no calendar effects and no outliers\n")
print(table_of(cases$extras == "none", factors))
cat("\nShare of series in which a test rejects at 5% (stl: window 13)\n")
print(round(sapply(split(as.data.frame(scores[, -(1:7)]), cases$extras), colMeans), 3))
