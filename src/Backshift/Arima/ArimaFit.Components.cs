using Backshift.Data;
using Backshift.Numerics;
using Backshift.Processes;
using Backshift.StateSpace;

namespace Backshift.Arima;

// The fit in other forms, and what it says about the sample and the time before it.
public sealed partial class ArimaFit
{
    private ArimaDynamics Dynamics =>
        new(Specification.Structure, Estimation.Values[..Specification.Structure.Count], Specification.Differences);

    private Series Observed => new(Design.ResponseName, Design.Time, Design.Response);

    /// <summary>
    /// The fitted process of the series less its drift and regressors, with the differences multiplied into its AR part
    /// and const as its mean.
    /// </summary>
    /// <exception cref="InputException">The fit is exact, so that its shocks have no variance.</exception>
    public ArmaProcess ToProcess()
    {
        ArmaStructure structure = Specification.Structure;
        double[] estimates = Estimation.Values;
        LagPolynomial ar = LagPolynomial.Ar(estimates.AsSpan(structure.ArFactor(0).Range));
        LagPolynomial ma = LagPolynomial.Ma(estimates.AsSpan(structure.MaFactor(0).Range));
        for (int pair = 1; pair < structure.Periods.Length; pair++)
        {
            int period = structure.Periods[pair];
            ar *= LagPolynomial.Ar(estimates.AsSpan(structure.ArFactor(pair).Range), period);
            ma *= LagPolynomial.Ma(estimates.AsSpan(structure.MaFactor(pair).Range), period);
        }

        foreach (int lag in Specification.Differences)
        {
            ar *= LagPolynomial.Ar([1], lag);
        }

        return new ArmaProcess
        {
            Ar = ar,
            Ma = ma,
            InnovationVariance = InnovationVariance,
            Mean = Specification.HasConstant ? estimates[structure.Count] : 0,
        };
    }

    /// <summary>
    /// The fitted process as a system with no noise, for the response less its constant, drift and regressors. The
    /// first state is that series, and each later one is what the past adds to it so many periods on. The start is
    /// stationary for the ARMA part and diffuse for the differences.
    /// </summary>
    /// <exception cref="EstimationException">The fitted AR part is not stationary.</exception>
    public StateSpaceSystem ToStateSpace()
    {
        ArimaDynamics dynamics = Predictor(CancellationToken.None).State.Dynamics;
        if (dynamics.Start() is not { } unitStart)
        {
            throw new EstimationException(
                "The fitted AR part is not stationary, so the model has no state-space form. Difference the series."
            );
        }

        // The dynamics are those of unit shocks.
        SystemMatrices unit = dynamics.System();
        SystemMatrices system = unit with
        {
            StateCovariance = Matrices.Scale(unit.StateCovariance, InnovationVariance),
        };
        double[,] startCovariance = Matrices.Scale(unitStart.Covariance, InnovationVariance);
        var start = new KalmanState(unitStart.Means, startCovariance, unitStart.DiffuseDirections);
        string[] names = ["series", .. Enumerable.Range(1, unit.Size - 1).Select(i => Invariant($"lead(series,{i})"))];
        return new StateSpaceSystem(system, start, names);
    }

    /// <summary>
    /// The states of <see cref="ToStateSpace"/> over the estimation sample. <see cref="StateEstimates.Filled"/> has the
    /// missing values with their standard errors.
    /// </summary>
    /// <exception cref="InputException">The fit was loaded from a file, which keeps no data.</exception>
    public StateEstimates Smooth(CancellationToken cancellation = default)
    {
        StateSpaceSystem system = ToStateSpace();
        return new StateEstimates(system, Observed, Sample.RegressionPart(), cancellation);
    }

    /// <summary>
    /// Splits the estimation sample into a random-walk trend and a stationary cycle (Beveridge and Nelson 1981). Each
    /// period's parts use only the data up to it.
    /// </summary>
    /// <exception cref="InputException">
    /// The model does not have exactly one difference, at lag 1, or it was loaded from a file.
    /// </exception>
    public TrendCycle BeveridgeNelson()
    {
        Series observed = Observed;
        ArimaDynamics dynamics = Dynamics;
        bool hasLaggedResponse = Array.Exists(Regressors, column => column.IsLaggedResponse);
        bool isStationary = Polynomials.ToPartials(Vectors.Scaled(dynamics.Ar.AsSpan(1), -1));
        if (Specification.Differences is not [1] || hasLaggedResponse || !isStationary)
        {
            throw new InputException(
                "The Beveridge-Nelson decomposition needs d = 1, no seasonal difference, a stationary AR part and no "
                    + $"lagged response, and this model is {ModelName}."
            );
        }

        double longRunEffect = dynamics.Ma.Sum() / dynamics.Ar.Sum();
        return new TrendCycle(observed, Cycle(dynamics), longRunEffect);
    }

    /// <summary>
    /// The periods before the estimation sample. A Gaussian ARIMA process is the same backwards, so they are exact
    /// forecasts of the reversed series.
    /// </summary>
    /// <param name="periods">How many, from 1 to 10,000.</param>
    /// <exception cref="InputException">The AR part is not stationary, or the model was loaded from a file.</exception>
    public Backcast Backcast(int periods)
    {
        TimeIndex time = PeriodsBefore(periods);
        if (Dynamics.Filter([.. Sample.RegressionErrors().Reverse()]) is not { } backwards)
        {
            throw new InputException("The fitted AR part is not stationary, so the model has no backcasts.");
        }

        double[] means = backwards.State.Means(periods);
        double[] variances = backwards.State.Variances(periods);
        double[] values = Vectors.Filled(periods, double.NaN);
        double[] standardErrors = Vectors.Filled(periods, double.NaN);
        for (int h = 0; h < periods; h++)
        {
            if (double.IsFinite(variances[h]))
            {
                int row = periods - 1 - h;
                values[row] = means[h];
                standardErrors[row] = Math.Sqrt(variances[h] * InnovationVariance);
            }
        }

        // The constant and the drift are known before the sample, and other regressors are not.
        string name = "the regression's error";
        if (Regressors.Length == 0)
        {
            name = Design.ResponseName;
            ReadOnlySpan<double> linear = Estimation.Values.AsSpan(Specification.Structure.Count);
            LinearCombination.Add(values, Specification.LinearColumns(time, regressors: []), linear);
        }

        return new Backcast(new Series(name, time, values), new Series("se", time, standardErrors));
    }

    /// <summary>Each period's regression error, less the forecast made then of its far future.</summary>
    private double[] Cycle(ArimaDynamics dynamics)
    {
        double[] errors = Sample.RegressionErrors();
        double[] cycle = Vectors.Filled(errors.Length, double.NaN);
        int first = IsConditional ? Specification.Structure.ArDegree : 0;
        ArimaState state = Sample.Likelihood.Filter(Estimation.Values, errors[..(first + 1)])!.State;
        for (int t = first; t < errors.Length; t++)
        {
            if (t > first)
            {
                state = state.Append([errors[t]]);
            }

            // The forecasts are the power series of state(L) / ((1 - L) AR(L)), so they tend to state(1) / AR(1).
            double[] statePolynomial = LagFilter.Apply(dynamics.Integrated, state.Means(dynamics.StateSize));
            double farForecast = statePolynomial.Sum() / dynamics.Ar.Sum();
            cycle[t] = errors[t] - farForecast;
        }

        return cycle;
    }

    private TimeIndex PeriodsBefore(int periods)
    {
        TimeIndex sampleTime = Design.Time;
        Limits.Check("The number of backcasts", periods, 1, Limits.Horizon);
        TimeIndex time = sampleTime.Slice(-periods, periods);

        // Numbered periods may be negative, but a year may not.
        if (time.Grid is not CountGrid && time.Label(0).StartsWith('-'))
        {
            throw new InputException(
                Invariant($"{periods} backcasts would reach back past the start of the calendar. Ask for fewer.")
            );
        }

        return time;
    }
}
