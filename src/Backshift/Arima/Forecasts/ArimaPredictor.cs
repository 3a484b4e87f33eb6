using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Arima;

/// <summary>
/// A regression with ARIMA errors at known coefficients, standing at a forecast origin. It holds no history.
/// </summary>
/// <param name="Specification">The model.</param>
/// <param name="Linear">The coefficients of the constant, the drift and the regressors.</param>
/// <param name="Variance">The variance of the shocks.</param>
/// <param name="State">The state of the regression's errors at the origin.</param>
internal sealed record ArimaPredictor(
    ArimaSpecification Specification,
    double[] Linear,
    double Variance,
    ArimaState State
)
{
    /// <summary>The filters of any rational terms, at the origin.</summary>
    public RationalFilter[] Rational { get; init; } = [];

    public static ArimaPredictor Load(DocumentNode saved, int regressors)
    {
        var state = ArimaState.Load(saved.Child("errors"));
        var specification = new ArimaSpecification(
            state.Dynamics.Structure,
            state.Dynamics.Differences,
            HasConstant: saved.Flag("constant"),
            HasDrift: saved.Flag("drift")
        );
        double[] linear = saved.Numbers("linear", specification.DeterministicCount + regressors);
        double variance = saved.Number("sigma2");
        DocumentNode[] filters = saved.Has("rational") ? saved.Children("rational") : [];
        return new ArimaPredictor(specification, linear, variance, state)
        {
            Rational = Array.ConvertAll(filters, filter => RationalFilter.Load(filter, regressors)),
        };
    }

    public DocumentNode Save() =>
        new()
        {
            { "constant", Specification.HasConstant },
            { "drift", Specification.HasDrift },
            { "linear", Linear },
            { "sigma2", Variance },
            { "errors", State.Save() },
            { "rational", Rational.Select(filter => filter.Save()) },
        };

    /// <summary>The predictor after further periods, whose response may have missing values.</summary>
    public ArimaPredictor Append(
        TimeIndex time,
        double[] response,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        (Regressor[] divided, RationalFilter[] after) = RationalFilter.Apply(Rational, time, regressors);
        double[] errors = LinearCombination.Residuals(response, Specification.LinearColumns(time, divided), Linear);
        return this with { State = State.Append(errors, cancellation), Rational = after };
    }

    /// <summary>The feedback of any lagged responses.</summary>
    public ResponseFeedback Feedback(Regressor[] regressors)
    {
        double[] DenominatorOf(int column) => Rational.First(filter => filter.Column == column).Denominator;
        return ResponseFeedback.Of(regressors, Linear.AsSpan(Specification.DeterministicCount), DenominatorOf);
    }

    /// <summary>The means of <see cref="Forecast"/> alone, which cost far less than its variances.</summary>
    public double[] Means(TimeIndex time, Regressor[] regressors)
    {
        // Only the variances show which periods the data says nothing about.
        if (State.ToKalman().DiffuseDirections.Length > 0)
        {
            return Forecast(time, regressors, CancellationToken.None).Means;
        }

        return Feedback(regressors).Forecast(MeansBeforeFeedback(time, regressors));
    }

    /// <summary>
    /// The means and variances of the next periods, dynamic where the response is lagged. Both are NaN for a period
    /// that the data says nothing about.
    /// </summary>
    public (double[] Means, double[] Variances) Forecast(
        TimeIndex time,
        Regressor[] regressors,
        CancellationToken cancellation
    )
    {
        ResponseFeedback feedback = Feedback(regressors);
        double[] means = MeansBeforeFeedback(time, regressors);
        double[] variances = State.Variances(time.Length, feedback, cancellation);
        for (int h = 0; h < means.Length; h++)
        {
            if (double.IsFinite(variances[h]))
            {
                variances[h] *= Variance;
            }
            else
            {
                means[h] = double.NaN;
                variances[h] = double.NaN;
            }
        }

        return (feedback.Forecast(means), variances);
    }

    private double[] MeansBeforeFeedback(TimeIndex time, Regressor[] regressors)
    {
        Regressor[] divided = RationalFilter.Apply(Rational, time, regressors).Regressors;
        double[] means = State.Means(time.Length);
        LinearCombination.Add(means, Specification.LinearColumns(time, divided), Linear);
        return means;
    }
}
