using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.Arima;

public sealed partial class ArimaFit
{
    private ArimaDynamics Dynamics => new(Specification.Structure, Estimation.Values[..Specification.Structure.Count], Specification.Differences);

    /// <summary>The fitted process of the series less its drift and regressors, with the differences multiplied into its AR part and const as its mean.</summary>
    /// <exception cref="InputException">The fit is exact, so that its shocks have no variance.</exception>
    public ArmaProcess ToProcess()
    {
        double[] values = Estimation.Values;
        IEnumerable<LagPolynomial> Factors(bool isAr) => Specification.Structure.Factors.Where(factor => factor.IsAr == isAr).Select(factor =>
            isAr ? LagPolynomial.Ar(values.AsSpan(factor.Range), factor.Period) : LagPolynomial.Ma(values.AsSpan(factor.Range), factor.Period));
        return new ArmaProcess
        {
            Ar = Factors(isAr: true).Concat(Specification.Differences.Select(lag => LagPolynomial.Ar([1], lag))).Aggregate((left, right) => left * right),
            Ma = Factors(isAr: false).Aggregate((left, right) => left * right),
            InnovationVariance = InnovationVariance,
            Mean = Specification.HasConstant ? values[Specification.Structure.Count] : 0,
        };
    }

    /// <summary>Splits the estimation sample into a random-walk trend and a stationary cycle. Each period's parts use only the data up to it.</summary>
    /// <exception cref="InputException">The model does not have exactly one difference, at lag 1, or it was loaded from a file.</exception>
    public TrendCycle BeveridgeNelson()
    {
        Design sample = Design;
        ArimaDynamics dynamics = Dynamics;
        if (Specification.Differences is not [1] || Array.Exists(Regressors, column => column.IsLaggedResponse) || !Polynomials.ToPartials(Vectors.Scaled(dynamics.Ar.AsSpan(1), -1)))
        {
            throw new InputException($"The Beveridge-Nelson decomposition needs d = 1, no seasonal difference, a stationary AR part and no lagged response, and this model is {ModelName}.");
        }

        // The forecasts are the power series of state(L) / ((1 - L) AR(L)), so they tend to state(1) / AR(1).
        double[] errors = likelihood!.Errors(Estimation.Values), cycle = Vectors.Filled(errors.Length, double.NaN);
        int first = IsConditional ? Specification.Structure.ArDegree : 0;
        ArimaState state = likelihood.Filter(Estimation.Values, errors[..(first + 1)])!.Value.State;
        for (int t = first; t < errors.Length; t++)
        {
            state = t == first ? state : state.Append([errors[t]]);
            cycle[t] = errors[t] - (LagFilter.Apply(dynamics.Integrated, state.Means(dynamics.StateSize)).Sum() / dynamics.Ar.Sum());
        }

        return new TrendCycle(new Series(sample.ResponseName, sample.Time, sample.Response), cycle, dynamics.Ma.Sum() / dynamics.Ar.Sum());
    }

    /// <summary>The periods before the estimation sample. A Gaussian ARIMA process is the same backwards, so they are exact forecasts of the reversed series.</summary>
    /// <param name="periods">How many, from 1 to 10,000.</param>
    /// <exception cref="InputException">The AR part is not stationary, or the model was loaded from a file.</exception>
    public Backcast Backcast(int periods)
    {
        TimeIndex time = Design.Time.Slice(-Limits.Check("The number of backcasts", periods, 1, Limits.Horizon), periods);
        if (time.Grid is not CountGrid && time.Label(0).StartsWith('-'))
        {
            throw new InputException(Invariant($"{periods} backcasts would reach back past the start of the calendar. Ask for fewer."));
        }

        ArimaState state = Dynamics.Filter([.. likelihood!.Errors(Estimation.Values).Reverse()])?.State ?? throw new InputException("The fitted AR part is not stationary, so the model has no backcasts.");
        double[] errors = [.. state.Variances(periods).Reverse().Select(variance => double.IsFinite(variance) ? Math.Sqrt(variance * InnovationVariance) : double.NaN)];
        double[] means = [.. state.Means(periods).Reverse().Select((mean, t) => double.IsNaN(errors[t]) ? double.NaN : mean)];
        double[][] columns = Regressors.Length == 0 ? Specification.LinearColumns(time, []) : [];
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(means, columns[j], Estimation.Values[Specification.Structure.Count + j]);
        }

        return new Backcast(new Series(Regressors.Length == 0 ? Design.ResponseName : "the regression's error", time, means), new Series("se", time, errors));
    }
}
