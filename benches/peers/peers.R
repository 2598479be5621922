# Times R's uroot and arima on the benchmark jobs; prints "job seconds".
# Run from this folder.
suppressMessages(library(uroot))

bundled <- function(name) read.csv(paste0("../../stdlib/data/", name, ".csv"))
y <- ts(bundled("uk_consumption_income")$consumption, frequency = 4)
air <- ts(log(bundled("airline")$passengers), frequency = 12)

timed <- function(job, times, scale, f) {
  elapsed <- system.time(for (i in seq_len(times)) f())[["elapsed"]]
  cat(job, elapsed * scale / times, "\n")
}

terms <- c(1, 1, 1)
fit <- hegy.test(y, terms, "fixed", 4)
timed("hegy_10000_replications", 1, 10, function() {
  hegy.boot.pval(
    y, fit$fitted.model, fit$statistics, terms, "fixed", 4, nb = 1000
  )
})
timed("hegy_10000_series", 200, 10000, function() {
  hegy.test(y, terms, "fixed", 4)
})
timed("airline_fit", 20, 1, function() arima(air, c(0, 1, 1), c(0, 1, 1)))
timed("structural_fit", 3, 1, function() StructTS(air, "BSM"))
