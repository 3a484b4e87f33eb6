using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>The first steps of the Box-Jenkins method on one series: its correlogram, mean and tests, and the models that they suggest.</summary>
public sealed class Identification : IDescribable
{
    private readonly Design design;
    private readonly IdentificationOptions options;
    private readonly Lazy<Spectrum> spectrum;
    private readonly (string Name, Coefficient Estimate)[] memory;

    private Identification(Design design, IdentificationOptions options, CancellationToken cancellation)
    {
        (this.design, this.options) = (design, options);
        double[] values = ResponseRounding.Remove(design);
        int n = Observations.Require(values, 3, "identify"), period = design.Time.Period;
        Correlogram = Correlogram.Of(values, options.Lags ?? Correlogram.DefaultLags(values.Length, period));
        Mean = MeanEstimate.Of(values, options.HacLags);
        spectrum = new(() => Spectrum.Of(values, options.SpectrumHalfWidth));
        CrossCorrelograms = Array.ConvertAll(design.Regressors, column =>
        {
            cancellation.ThrowIfCancellationRequested();
            return new CrossCorrelogram(values, column.Values, Correlogram.Lags, column.Name);
        });

        List<TestResult> results = [];
        List<Warning> warnings = [.. NoticeWarnings.Of(design.Table.Notices), .. Correlogram.Warnings];
        foreach (SeriesTest test in options.Tests ?? (Mean.StandardError > 0 ? UsualTests(n, period) : []))
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                results.Add(test.Run(values, cancellation));
            }
            catch (InputException) when (options.Tests is null)
            {
                warnings.Add(new(WarningCode.SmallSample, "The series is too short, or has too many holes, for some of the usual tests, which are left out."));
            }
        }

        cancellation.ThrowIfCancellationRequested();
        Tests = results;
        memory = LongMemory(values, n);
        Conclusion = new Conclusion(design, values, options.DataArguments, Array.ConvertAll(memory, entry => entry.Estimate));
        if (Conclusion.Differences + Conclusion.SeasonalDifferences > 0)
        {
            warnings.Add(new(WarningCode.Nonstationary, "The series seems to need differencing. The standard errors of its mean and autocorrelations hold only if it is stationary."));
        }

        if (n < values.Length)
        {
            string cause = design.RowsLackingRegressors > 0 ? " in the series or in one that it is correlated with" : "";
            warnings.Add(new(WarningCode.MissingValues, Invariant($"Values are missing{cause} in {values.Length - n} of {values.Length} periods. Holes keep their place in time, and each statistic uses the pairs or rows that are observed.")));
        }

        Warnings = [.. warnings.Concat(results.SelectMany(result => result.Warnings)).Distinct()];
    }

    /// <summary>The autocorrelations and partial autocorrelations of the series as it was given.</summary>
    public Correlogram Correlogram { get; }

    /// <summary>The mean, with its long-run variance and interval.</summary>
    public MeanEstimate Mean { get; }

    /// <summary>The periodogram and the smoothed spectrum, which are computed when first asked for.</summary>
    public Spectrum Spectrum => spectrum.Value;

    /// <summary>The cross-correlations with each term on the right side of the formula.</summary>
    public IReadOnlyList<CrossCorrelogram> CrossCorrelograms { get; }

    /// <summary>The tests, in the order asked for.</summary>
    public IReadOnlyList<TestResult> Tests { get; }

    /// <summary>The transform, the differences and the orders worth trying.</summary>
    public Conclusion Conclusion { get; }

    /// <summary>Reasons to doubt the result; empty where there are none.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Identifies a series of a table, or a <see cref="Series"/>, which converts to one. Holes are allowed.</summary>
    /// <exception cref="InputException">There are fewer than three observations, or too few for the lags or tests that were asked for.</exception>
    public static Identification Of(Table data, IdentificationOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new IdentificationOptions();
        return options.DataArguments.Count > 0
            ? new Identification(Design.Build(options.Formula, data, "identify", DesignFeatures.Regressors), options, cancellation)
            : throw new InputException("The data arguments must start with the name of the file.");
    }

    /// <inheritdoc/>
    public Description Describe() => new Description($"Identification of {design.ResponseName}",
    [
        new FieldSection("", "", [new("formula", "", design.Formula.ToString()), new("sample", "sample", design.Time.ToString()), new("nobs", "observations", Correlogram.ObservationCount)]),
        new ChartSection("The series", () => Chart.Of(new Series(design.ResponseName, design.Time, design.Response))),
    ],
    Warnings).With([Mean, Correlogram, options.ShowSpectrum ? Spectrum : null, .. CrossCorrelograms, Further(), Conclusion]);

    /// <summary>A readable summary.</summary>
    public override string ToString() => Describe().ToString();

    private static SeriesTest[] UsualTests(int observations, int period) =>
    [
        new LjungBox(Portmanteau.DefaultLags(observations, period, 0)),
        new BoxPierce(Portmanteau.DefaultLags(observations, period, 0)),
        new ArchLm(),
        new AugmentedDickeyFuller(),
        new AugmentedDickeyFuller { Terms = DeterministicTerms.Trend },
        new PhillipsPerron(),
        new PhillipsPerron { Terms = DeterministicTerms.Trend },
        new Kpss(),
        new Kpss { Terms = DeterministicTerms.Trend },
    ];

    /// <summary>The estimates of d where the correlogram dies slowly: its first ten values are positive, and the last five of those average over one standard error.</summary>
    private static (string, Coefficient)[] LongMemory(double[] values, int observations)
    {
        double[] first = Autocorrelations.Of(values, 10);
        try
        {
            return observations >= 50 && first.All(r => r > 0) && first[6..].Average() > 1 / Math.Sqrt(observations)
                ? [("log-periodogram", MemoryEstimates.LogPeriodogram(values)), ("local-whittle", MemoryEstimates.LocalWhittle(values))]
                : [];
        }
        catch (InputException)
        {
            // A series that repeats exactly has no power at the low frequencies, and so no memory to report.
            return [];
        }
    }

    private Description Further()
    {
        double[,]? covariance = options.ShowBartlettCovariance ? Correlogram.BartlettCovariance() : null;
        return new Description("",
        [
            covariance is null ? null : new TableSection("bartlett_covariance", "Bartlett's covariance of the autocorrelations", covariance.Length,
            [
                new("lag", "lag", i => (i / Correlogram.Lags) + 1),
                new("other_lag", "with lag", i => (i % Correlogram.Lags) + 1),
                new("covariance", "covariance", i => covariance[i / Correlogram.Lags, i % Correlogram.Lags]),
            ]),
            options.ShowSpectrum ? null : new ChartSection("Periodogram and smoothed spectrum", () => Spectrum.Chart()),
            TestResult.Section(Tests),
            memory.Length == 0 ? null : CoefficientTable.Section("memory", "The correlogram dies slowly: estimates of the fractional difference d",
                Array.ConvertAll(memory, entry => new Coefficient(entry.Name, entry.Estimate.Estimate, entry.Estimate.StandardError, null, entry.Estimate.Caveat))),
        ]);
    }
}
