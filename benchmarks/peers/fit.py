"""Times statsmodels on one workload: fit.py SERIES PERIOD p d q P D Q. Prints milliseconds and a log-likelihood for each series."""
import sys
import time
import warnings

import numpy
from statsmodels.tsa.arima.model import ARIMA

warnings.simplefilter("ignore")
period, p, d, q, sp, sd, sq = map(int, sys.argv[2:])
for line in open(sys.argv[1]):
    y = numpy.array(line.split(), dtype=float)
    started = time.perf_counter()
    # statsmodels starts a differenced model from a large prior variance; differencing first gives the exact likelihood.
    y = numpy.diff(y[period:] - y[:-period] if sd else y, d)
    try:
        fit = ARIMA(y, order=(p, 0, q), seasonal_order=(sp, 0, sq, period if sp + sq else 0), trend="n" if d + sd else "c").fit()
        fit.bse
        loglik = fit.llf
    except (ValueError, numpy.linalg.LinAlgError):
        loglik = float("nan")
    print(f"{1000 * (time.perf_counter() - started):.6f},{loglik:.10f}")
