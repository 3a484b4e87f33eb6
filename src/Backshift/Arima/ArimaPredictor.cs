using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>A regression with ARIMA errors at known coefficients, standing at a forecast origin. It holds no history.</summary>
internal sealed record ArimaPredictor(ArimaSpecification Specification, double[] Linear, double Variance, ArimaState State)
{
    /// <summary>The filters of any rational terms, at the origin.</summary>
    public RationalFilter[] Rational { get; init; } = [];

    public static ArimaPredictor Load(Saved saved, int regressors)
    {
        ArimaState state = ArimaState.Load(saved.Child("errors"));
        var specification = new ArimaSpecification(state.Dynamics.Structure, state.Dynamics.Differences, saved.Flag("constant"), saved.Flag("drift"));
        return new(specification, saved.Numbers("linear", regressors + specification.LinearNames([]).Length), saved.Number("sigma2"), state)
        {
            Rational = saved.Has("rational") ? Array.ConvertAll(saved.Children("rational"), filter => RationalFilter.Load(filter, regressors)) : [],
        };
    }

    public Saved Save() => new()
    {
        { "constant", Specification.HasConstant },
        { "drift", Specification.HasDrift },
        { "linear", Linear },
        { "sigma2", Variance },
        { "errors", State.Save() },
        { "rational", Rational.Select(filter => filter.Save()) },
    };

    /// <summary>The predictor after further periods, whose response may have holes.</summary>
    public ArimaPredictor Append(TimeIndex time, double[] response, Regressor[] regressors, CancellationToken cancellation)
    {
        (regressors, RationalFilter[] after) = RationalFilter.Apply(Rational, time, regressors);
        return this with { State = State.Append(AddRegression([.. response], time, regressors, -1), cancellation), Rational = after };
    }

    /// <summary>The feedback of any lagged responses.</summary>
    public ResponseFeedback Feedback(Regressor[] regressors) =>
        ResponseFeedback.Of(
            regressors,
            Linear.AsSpan(^regressors.Length..),
            column => Rational.First(filter => filter.Column == column).Denominator
        );

    /// <summary>The means and variances of the next periods, dynamic where the response is lagged.</summary>
    public (double[] Means, double[] Variances) Forecast(
        TimeIndex time,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        ResponseFeedback feedback = Feedback(regressors);
        double[] means = AddRegression(State.Means(time.Length), time, RationalFilter.Apply(Rational, time, regressors).Regressors, 1), variances = State.Variances(time.Length, feedback, cancellation);
        for (int h = 0; h < means.Length; h++)
        {
            (means[h], variances[h]) = double.IsFinite(variances[h]) ? (means[h], variances[h] * Variance) : (double.NaN, double.NaN);
        }

        return (feedback.Forecast(means), variances);
    }

    private double[] AddRegression(double[] values, TimeIndex time, Regressor[] regressors, int sign)
    {
        double[][] columns = Specification.LinearColumns(time, regressors);
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(values, columns[j], sign * Linear[j]);
        }

        return values;
    }
}
