using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Hansen's test of the overidentifying restrictions: the minimum of the GMM criterion. After two-stage least squares
/// its weight follows the fit's covariance, and under the classical one it is Sargan's n R^2.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<HansenJ>))]
public sealed record HansenJ : RegressionTest
{
    private const string TestName = "hansen-j";
    private const string Alternative = "invalid instruments";

    internal override Finding Finding => Finding.InvalidInstruments;

    private protected override string Name => TestName;

    /// <summary>The test under a given weight. It is chi-square, with a degree for each surplus instrument.</summary>
    internal static TestResult Compute(TwoStageLeastSquares fit, Covariance weight, CancellationToken cancellation)
    {
        int surplus = fit.Instruments.Length - fit.Free.Length;
        if (surplus == 0)
        {
            return TestResult.Undefined(TestName, "there are no more instruments than coefficients");
        }

        if (weight.Kind == CovarianceKind.Classical)
        {
            double[] moments = fit.Moments(fit.SecondStage.Residuals);
            double sargan = fit.Data.Dimensions * Vectors.Dot(moments, moments) / fit.SecondStage.SumOfSquares;
            return TestResult.ChiSquare(
                TestName,
                sargan,
                surplus,
                Alternative,
                "Sargan's form, for white-noise errors"
            );
        }

        var gmm = TwoStepGmm.Minimize(fit, weight, cancellation);
        bool isOfSums = weight.Kind is CovarianceKind.Cluster or CovarianceKind.DriscollKraay;
        string need = isOfSums ? "; it needs more clusters or periods than instruments" : "";
        return gmm is null
            ? TestResult.Undefined(TestName, $"the covariance of the moments is singular{need}")
            : TestResult.ChiSquare(TestName, gmm.Criterion, surplus, Alternative, gmm.WeightChoices);
    }

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        if (fit.Estimate.Overidentification is null)
        {
            throw NeedsInstruments();
        }

        return fit.Estimate.Overidentification(fit.Covariance, cancellation);
    }

    private protected override TestResult RunOnOtherFamily(Fit fit, CancellationToken cancellation)
    {
        if (fit is not IInstrumentedPanel panel)
        {
            return base.RunOnOtherFamily(fit, cancellation);
        }

        TwoStageLeastSquares stages = panel.TwoStage ?? throw NeedsInstruments();
        return panel.IsExact
            ? TestResult.Undefined(Name, "the fit is exact")
            : Compute(stages, fit.Covariance, cancellation);
    }

    private InputException NeedsInstruments() =>
        new($"The {Name} test needs instruments: write the formula as response ~ terms | instruments.");
}
