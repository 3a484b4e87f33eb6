#!/bin/sh
# Times the basic structural model of the log airline series in Backshift, R and statsmodels, one after another.
# Each is timed inside its process after a first fit. Run from the repository's root, after a build of the benchmarks:
#     dotnet build benchmarks/Backshift.Benchmarks -c Release
set -eu
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

benchmarks/Backshift.Benchmarks/bin/Release/net10.0/Backshift.Benchmarks --filter '*StateSpaceBenchmarks*' | grep '^|'

Rscript - <<'R'
y <- ts(log(read.csv("data/classic/airline.csv")$passengers), frequency = 12)
fit <- StructTS(y, "BSM")
seconds <- system.time(for (i in 1:10) StructTS(y, "BSM"))[["elapsed"]]
cat(sprintf("R %s StructTS: %.1f ms\n", getRversion(), 100 * seconds))
R

"${PYTHON:-python3}" - <<'PYTHON'
import timeit

import numpy
import statsmodels.api as sm

y = numpy.log(numpy.loadtxt("data/classic/airline.csv", delimiter=",", skiprows=1, usecols=1))


def fit():
    return sm.tsa.UnobservedComponents(y, "lltrend", seasonal=12).fit(disp=False)


fit()
print(f"statsmodels {sm.__version__} UnobservedComponents: {100 * timeit.timeit(fit, number=10):.1f} ms")
PYTHON
