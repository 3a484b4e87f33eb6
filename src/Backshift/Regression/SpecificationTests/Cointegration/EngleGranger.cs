using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// Engle and Granger's (1987) test of no cointegration in a static regression of series that have unit roots: the
/// Dickey-Fuller ratio of the residuals, with no constant. The p-value is MacKinnon's (1996), for the number of series,
/// the number of rows, and the regression's constant and trend.
/// </summary>
/// <param name="Lags">
/// The number of lagged differences; null takes the best by AIC on one common sample, up to 12 (n / 100)^(1/4).
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<EngleGranger>))]
public sealed record EngleGranger(int? Lags = null) : RegressionTest
{
    /// <summary>A series is called stationary only on strong evidence, since several are tested.</summary>
    private const double StationaryPValue = 0.01;

    private protected override string Name => "engle-granger";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        int givenLags = Limits.Check($"The number of lags of {Name}", Lags ?? 0, 0, Limits.Regressors);
        RegressionData data = fit.Data;
        int needed = DickeyFullerRegression.ObservationsNeeded(data.Names.Length, givenLags);
        string? obstacle = LongRunTerms.EstimatorObstacle(fit)
            ?? UnbrokenSample.Obstacle(data.Rows, data.Design.Time, needed);
        if (obstacle is not null)
        {
            return TestResult.Undefined(Name, obstacle);
        }

        var terms = new LongRunTerms(data, cancellation);
        if ((terms.Obstacle() ?? SeriesObstacle(data, terms)) is string reason)
        {
            return TestResult.Undefined(Name, reason);
        }

        double[] residuals = fit.Estimate.OneStepErrors;
        int lags = Lags ?? DickeyFullerRegression.Widest(residuals, termCount: 0, cancellation)?.BestLagsByAic() ?? 0;
        int[] rows = RowIndex.PeriodsWithPredecessors(residuals, lags + 1);
        double statistic = new DickeyFullerRegression(residuals, rows, termCount: 0, lags, cancellation).LevelRatio();
        if (double.IsNaN(statistic))
        {
            return TestResult.Undefined(Name, "the residuals follow their own past exactly");
        }

        int series = terms.Series.Length + 1;
        int size = residuals.Length - 1;
        QuantileSurface distribution = EngleGrangerSurfaces.For(series, terms.Terms);
        double pValue = distribution.Below(statistic, size);
        Warning[] stationary = StationarityWarnings(data, terms, cancellation);
        var result = new TestResult(Name, statistic, pValue)
        {
            Alternative = "cointegration",
            Settings = Invariant(
                $"{series} series, {terms.TermsInWords}, {UnitRootTest.LagsInWords(lags, Lags is null)}"
            ),
            CriticalValues = distribution.LowerTail(size),
            Warnings = [.. stationary, .. UnitRootTest.WeakEvidence(Name, pValue, residuals.Length)],
        };
        return result.Meaning(
            result.Rejects
                ? "The residuals are stationary at 5%. If each series has a unit root, they are cointegrated: "
                    + "the coefficients estimate a long-run relation, though their usual standard errors do not hold."
                : "A unit root in the residuals is not rejected at 5%, so there is no evidence of cointegration, "
                    + "and the regression in levels may be spurious."
        );
    }

    /// <summary>Why the regressors are not a few distinct series, as the end of a sentence; or null.</summary>
    private static string? SeriesObstacle(RegressionData data, LongRunTerms terms)
    {
        const string Static = "it is for a static regression, with each series once";
        Regressor[] regressors = Array.ConvertAll(terms.Series, terms.RegressorAt);
        IEnumerable<Regressor> repeats = regressors.GroupBy(SeriesKey).SelectMany(group => group.Skip(1));
        Regressor? dynamic = Array.Find(regressors, column => column.HoldsResponse) ?? repeats.FirstOrDefault();
        if (dynamic is not null)
        {
            return $"{Static}, and {Wording.Quote(dynamic.Name)} repeats one. With lags of the response, use bounds";
        }

        int dummy = Array.FindIndex(terms.Series, column => LongRunTerms.IsDummy(data.Columns[column]));
        if (dummy >= 0)
        {
            return $"it needs a unit root in every series, and {Wording.Quote(regressors[dummy].Name)} is a dummy";
        }

        int series = regressors.Length + 1;
        if (series == 1)
        {
            return "the formula has only one series, whose unit root adf tests";
        }

        if (series > EngleGrangerSurfaces.MostSeries)
        {
            return Invariant($"its tables stop at {EngleGrangerSurfaces.MostSeries} series, and there are {series}");
        }

        int fewest = EngleGrangerSurfaces.FewestObservations(series);
        if (data.Rows.Count < fewest)
        {
            return Invariant($"{series} series need at least {fewest} observations, and there are {data.Rows.Count}");
        }

        return LongRunTerms.NonlinearObstacle(
            regressors.SelectMany(column => column.Form.Parts).Select(part => part.Base)
        );
    }

    /// <summary>What the lags and differences of one series share.</summary>
    private static string SeriesKey(Regressor column) =>
        column.Form.Parts is [var only] ? only.Base.Key : column.UnlaggedForm.Key;

    /// <summary>A stationary response has stationary residuals whatever the regressors are.</summary>
    private Warning[] StationarityWarnings(RegressionData data, LongRunTerms terms, CancellationToken cancellation)
    {
        bool hasTrend = terms.Terms == DeterministicTerms.Trend;
        var test = new AugmentedDickeyFuller
        {
            Terms = hasTrend ? DeterministicTerms.Trend : DeterministicTerms.Constant,
        };
        bool IsStationary(double[] values) => test.Run(values, cancellation).PValue < StationaryPValue;

        List<string> names = IsStationary(data.Response) ? [data.Design.ResponseName] : [];
        names.AddRange(terms.Series.Where(j => IsStationary(data.Columns[j])).Select(j => data.Names[j]));
        if (names.Count == 0)
        {
            return [];
        }

        string message =
            $"The {Name} test needs a unit root in every series, and adf rejects one at 1% in "
            + $"{Wording.List(names.Select(Wording.Quote))}. The bounds test allows stationary regressors.";
        return [new Warning(WarningCode.InvalidTest, message)];
    }
}
