"""Times statsmodels on one workload: fit.py SERIES PERIOD p d q P D Q.

Prints milliseconds and a log-likelihood for each series.
"""
import sys
import time
import warnings

import numpy
from statsmodels.tsa.arima.model import ARIMA

warnings.simplefilter("ignore")
period, p, d, q, seasonal_p, seasonal_d, seasonal_q = map(int, sys.argv[2:])
seasonal_order = (seasonal_p, 0, seasonal_q, period if seasonal_p + seasonal_q else 0)
trend = "n" if d + seasonal_d else "c"


def log_likelihood(y):
    # statsmodels starts a differenced model from a large prior variance; differencing first gives the exact likelihood.
    if seasonal_d:
        y = y[period:] - y[:-period]
    y = numpy.diff(y, d)
    try:
        fit = ARIMA(y, order=(p, 0, q), seasonal_order=seasonal_order, trend=trend).fit()
        fit.bse  # The standard errors are computed on demand, and belong in the time.
        return fit.llf
    except (ValueError, numpy.linalg.LinAlgError):
        return float("nan")


for line in open(sys.argv[1]):
    series = numpy.array(line.split(), dtype=float)
    started = time.perf_counter()
    loglik = log_likelihood(series)
    milliseconds = 1000 * (time.perf_counter() - started)
    print(f"{milliseconds:.6f},{loglik:.10f}")
