using System.Numerics;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Presentation;
using Backshift.Processes;

namespace Backshift.Multivariate;

// What a fit says of itself.
public sealed partial class VarFit
{
    /// <summary>A root must pass 1 by this much, so that the unit roots that a rank imposes are no cause.</summary>
    private const double ExplosiveMargin = 1e-6;

    /// <summary>
    /// Under a unit root, n (1 - estimate) stays below about this in 99% of samples of one series with a constant.
    /// </summary>
    private const double UnitRootDistance = 20;

    /// <summary>With fewer observations to each coefficient of an equation, estimates are unreliable.</summary>
    private const int FewObservationsPerCoefficient = 2;

    private protected override IEnumerable<Field> Statistics()
    {
        yield return new Field("lags", "lags", Lags);
        if (Rank is { } rank)
        {
            yield return new Field("rank", "rank", rank);
        }

        yield return new Field("largest_root", "largest root", roots[0].Magnitude);
    }

    private protected override IEnumerable<Section?> Details()
    {
        Message[] lines = [.. notes, .. RankNotes()];
        Section[] ofRoots = [.. InverseRootSections.Of(Array.ConvertAll(roots, root => ("ar", 1, root)))];
        return
        [
            lines.Length == 0 ? null : new NoteSection("notes", "", lines),
            EquationTable(),
            ofRoots[0] with
            {
                Heading = "Inverse roots (inside the unit circle is stationary)",
            },
            .. ofRoots[1..],
        ];
    }

    private protected override IEnumerable<Section?> Charts() => ResidualCharts.OfEach(this);

    private static FitSummary Summarize(Source source)
    {
        (VarDesign design, VarEstimate estimate, Complex[] roots, _) = source;
        string name = VarEstimate.NameOf(design.Lags, estimate.Rank);
        EstimationMethod method = estimate.Rank is null ? EstimationMethod.Ols : EstimationMethod.Ml;
        return new FitSummary(name, method, design.Rows.Length, Converged: true, design.Rows.Time.ToString)
        {
            LogLikelihood = VarLikelihood.Of(estimate.Residuals),
            ParameterCount = estimate.ParameterCount,
            Equations = design.SeriesNames.Length,
            Warnings = [.. design.UnusedValues(), .. FitWarnings(design, roots[0].Magnitude), .. estimate.Warnings],
        };
    }

    private static IEnumerable<Warning> FitWarnings(VarDesign design, double largestRoot)
    {
        if (largestRoot > 1 + ExplosiveMargin)
        {
            yield return new Warning(
                WarningCode.Nonstationary,
                $"The fit is explosive: its largest inverse root has modulus {Wording.Number(largestRoot)}, so its "
                    + "forecasts and responses grow without bound. Try the series in logs or differences."
            );
        }

        int observations = design.Rows.Length;
        int regressors = design.RegressorsAt(design.Lags);
        if (observations < FewObservationsPerCoefficient * regressors)
        {
            yield return new Warning(
                WarningCode.SmallSample,
                Invariant($"With only {observations} observations for {regressors} coefficients in each equation, ")
                    + "tests are unreliable and the limits of forecasts are too narrow. Use fewer lags or series."
            );
        }
    }

    private IEnumerable<Message> RankNotes()
    {
        if (Rank is not null)
        {
            yield return "Each equation is of the change in its series, and its terms ec are last period's relations.";
        }
        else if (ObservationCount * (1 - roots[0].Magnitude) < UnitRootDistance)
        {
            yield return "The largest root could be 1. If the series have unit roots, Granger's tests reject too "
                + Message.Of($"often; {Setting.Test.Worded("TestCointegration", "johansen")} counts such roots.");
        }
    }

    private TableSection EquationTable()
    {
        double[,] covariance = forecaster.System.Covariance;
        double Deviation(int series) => Math.Sqrt(covariance[series, series]);
        double Correlation(int i, int j) => i == j ? 1 : covariance[i, j] / Deviation(i) / Deviation(j);

        int[] places = [.. Enumerable.Range(0, SeriesNames.Count)];
        TableColumn[] columns =
        [
            TableColumn.Names("equation", i => SeriesNames[i]),
            new("r2", "R2", i => rSquared[i]),
            new("sigma", "std. dev.", i => Deviation(i)),
            new("correlations", "", i => Array.ConvertAll(places, j => Correlation(i, j))),
            .. places.Select(j => new TableColumn("", SeriesNames[j], i => Correlation(i, j))),
        ];
        return new TableSection("equations", "Equations, and the correlations of their shocks", places.Length, columns);
    }
}
