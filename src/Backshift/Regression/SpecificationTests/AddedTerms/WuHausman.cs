using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The test of whether the instrumented regressors are endogenous (Wu 1973; Hausman 1978): the F test of their
/// first-stage residuals, added to the least-squares regression, under the fit's own kind of covariance.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<WuHausman>))]
public sealed record WuHausman : FitTest
{
    private const string Name = "wu-hausman";

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        LinearizedFit? model = fit switch
        {
            RegressionFit regression => LinearizedFit.Of(regression, cancellation),
            IInstrumentedPanel { TwoStage: { } stages } => LinearizedFit.Of(fit, stages, cancellation),
            IInstrumentedPanel => null,
            _ => throw new InputException($"The {Name} test applies only to a regression or a panel."),
        };
        if (model?.Instruments is not { } instruments)
        {
            return TestResult.Undefined(Name, "there are no instruments; write response ~ terms | instruments");
        }

        if (fit.IsExact())
        {
            return TestResult.Undefined(Name, "the fit is exact");
        }

        OrthonormalBasis regressors = model.Regressors.Copy();
        regressors.AllowFor(instruments);
        foreach (double[] regressor in model.Regressors.Columns)
        {
            regressors.TryAdd(instruments.Remainder(regressor), size: 1);
        }

        int endogenous = regressors.Count - model.Regressors.Count;
        if (endogenous == 0)
        {
            return TestResult.Undefined(Name, "every regressor is among the instruments");
        }

        return new JointHypothesis(Name, "endogenous regressors", Wording.Count(endogenous, "first-stage residual"))
            .TestAdded(model, regressors, instruments: null, cancellation)
            .Meaning(
                "Least squares gives other estimates, so it is inconsistent if the instruments are valid. Keep them.",
                "Least squares gives much the same estimates, and is more precise. "
                    + "With weak instruments this shows little."
            );
    }
}
