# Prints quantiles of Engle and Granger's ratio by MacKinnon's (1996) response surfaces, whose coefficients R's urca
# holds as lines of text. The columns: series, terms (0 none, 1 constant, 2 trend), rows, probability, quantile.
urca <- loadNamespace("urca")
probabilities <- urca$.probsUrcval[, 1]
fields <- function(lines) strsplit(trimws(lines), " +")

for (series in 2:12) for (terms in 0:2) {
  # A block is a heading, whose fifth field is the shortest sample, and a line for each probability.
  lines <- urca[[paste0(".urc", series)]]
  heading <- 2 + terms * (length(probabilities) + 1)
  shortest <- as.numeric(fields(lines[heading])[[1]][5])
  block <- do.call(rbind, lapply(fields(lines[heading + seq_along(probabilities)]), as.numeric))
  coefficients <- block[, -ncol(block)]
  for (rows in c(20, 25, 30, 40, 50, 70, 100, 200, 500, 1e5)) if (rows >= shortest) {
    quantiles <- coefficients %*% rows^-(seq_len(ncol(coefficients)) - 1)
    write.table(cbind(series, terms, rows, probabilities, quantiles), row.names = FALSE, col.names = FALSE)
  }
}
