using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Regression;

/// <summary>
/// Brown, Durbin and Evans' (1975) test of coefficients that drift or break. W(j) is the sum of the first j of the m
/// recursive residuals over s sqrt(m), and the statistic is the largest |W(j)| / (1 + 2 j / m). The scale s is their
/// standard deviation, or under a HAC covariance the root of their long-run variance. Where the test rejects at 5%,
/// <see cref="TestResult.Time"/> is when the sum first leaves its band, which is some time after the change.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Cusum>))]
public sealed record Cusum : RegressionTest
{
    /// <summary>Fewer recursive residuals have no variance to speak of.</summary>
    private const int LeastResiduals = 4;

    /// <summary>A spread below this share of the largest residual is only rounding.</summary>
    private const double RoundingShare = 1e-10;

    private static readonly CriticalValues Critical = CriticalValues.Of(CusumDistribution.CriticalValue);

    private protected override string Name => "cusum";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        if (fit.HasInstruments)
        {
            return TestResult.Undefined(Name, "recursive residuals need exogenous regressors; use sup-wald");
        }

        var model = LinearizedFit.Of(fit, cancellation);
        (double[] residuals, RowIndex rows) = RecursiveResiduals(model, cancellation);
        int m = residuals.Length;
        if (m < LeastResiduals)
        {
            string reason = Invariant($"it needs at least {LeastResiduals} recursive residuals, and there are {m}");
            return TestResult.Undefined(Name, reason);
        }

        (double deviation, string scale) = Scale(residuals, rows, fit.Covariance, cancellation);
        if (!(deviation > RoundingShare * Vectors.Largest(residuals)))
        {
            return TestResult.Undefined(Name, "the recursive residuals do not vary");
        }

        var sums = new double[m];
        var widths = new double[m];
        double sum = 0;
        for (int j = 0; j < m; j++)
        {
            sum += residuals[j];
            sums[j] = sum / (deviation * Math.Sqrt(m));
            widths[j] = 1 + (2.0 * (j + 1) / m);
        }

        TimeIndex time = fit.Data.Design.Time;
        string settings = $"{Wording.Count(m, "recursive residual")}{Regimes.OrderNote(time)}, {scale}";
        double[] ratios = [.. sums.Zip(widths, (value, width) => Math.Abs(value) / width)];
        return Judge(fit, ratios, rows, settings)
            .WithChart("Cumulated recursive residuals", () => SumChart(sums, widths, rows, time));
    }

    /// <summary>Each row has one but those that raise the rank: the first few, and a dummy's first.</summary>
    private static (double[] Residuals, RowIndex Rows) RecursiveResiduals(
        LinearizedFit model,
        CancellationToken cancellation
    )
    {
        var sample = new RecursiveLeastSquares(model.Regressors.Columns, model.Residuals, model.Regressors.Tolerance);
        var residuals = new double[model.Rows.Count];
        for (int row = 0; row < residuals.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            residuals[row] = sample.Add(row);
        }

        int[] predicted = RowIndex.Observed(residuals).Periods;
        return (residuals.At(predicted), model.Rows.Select(predicted));
    }

    /// <summary>The standard deviation that a residual adds to the sum, and how it was estimated.</summary>
    private static (double Deviation, string Choices) Scale(
        double[] residuals,
        RowIndex rows,
        Covariance covariance,
        CancellationToken cancellation
    )
    {
        double[] centered = Vectors.Centered(residuals);
        if (covariance.Kind != CovarianceKind.Hac)
        {
            return (Math.Sqrt(Vectors.Dot(centered, centered) / (rows.Count - 1)), "classical variance");
        }

        // There are fewer recursive residuals than rows, so the fit may have had more lags than they allow.
        Covariance hac = covariance.Lags >= rows.Count ? covariance with { Lags = rows.Count - 1 } : covariance;
        double[,] identity = Matrices.Identity(1);
        (double[,] ofSum, _) = LongRunCovariance.Estimate([centered], rows, hac, identity, constant: -1, cancellation);
        return (Math.Sqrt(ofSum[0, 0] / rows.Count), "hac variance");
    }

    private static Chart SumChart(double[] sums, double[] widths, RowIndex rows, TimeIndex time)
    {
        double[] periods = Array.ConvertAll(rows.Periods, period => (double)period);
        double[] upper = Vectors.Scaled(widths, Critical.FivePercent);
        Layer[] layers =
        [
            new(LayerKind.Band, "5% band", periods, Vectors.Scaled(upper, -1), upper),
            new(LayerKind.Line, "CUSUM", periods, sums),
        ];
        return new Chart("", "standardised sum", layers) { Time = time };
    }

    private TestResult Judge(RegressionFit fit, double[] ratios, RowIndex rows, string settings)
    {
        double statistic = ratios.Max();
        var result = new TestResult(Name, statistic, CusumDistribution.PValue(statistic))
        {
            Alternative = "unstable coefficients",
            Settings = settings,
            CriticalValues = Critical,
            Warnings = RobustnessWarnings(fit),
        };
        int crossing = Array.FindIndex(ratios, ratio => ratio > Critical.FivePercent);
        if (crossing < 0)
        {
            return result.Meaning("The sum of the prediction errors stays in its band: no sign of drift in the level.");
        }

        TimeIndex time = fit.Data.Design.Time;
        int period = rows.Periods[crossing];
        return result
            .At(time, period)
            .Meaning(
                $"The sum of the prediction errors leaves its band at {time.Label(period)}, so the coefficients "
                    + "changed some time before. The sup-wald test dates a break."
            );
    }

    private Warning[] RobustnessWarnings(RegressionFit fit)
    {
        CovarianceKind kind = fit.Covariance.Kind;
        if (!fit.IsRobust || kind == CovarianceKind.Hac)
        {
            return [];
        }

        string text =
            $"The {Name} test is not robust as the {Wording.Kebab(kind)} standard errors are: it takes the errors "
            + "for uncorrelated, and their variance for the same early and late. The sup-wald test is robust.";
        return [new Warning(WarningCode.InvalidTest, text)];
    }
}
