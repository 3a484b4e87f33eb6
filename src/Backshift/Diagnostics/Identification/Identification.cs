using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.Diagnostics;

/// <summary>
/// The first steps of the Box-Jenkins method on one series: its correlogram, mean and tests, and the models that they
/// suggest.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Identification>))]
public sealed class Identification : IDescribable
{
    /// <summary>No estimate of d is shown for a shorter series.</summary>
    private const int FewestForMemory = 50;

    /// <summary>The autocorrelations that show whether the correlogram dies slowly.</summary>
    private const int MemoryLags = 10;

    private readonly Design design;
    private readonly IdentificationOptions options;
    private readonly Lazy<Spectrum> spectrum;
    private readonly MemoryEstimate[] memory;

    private Identification(Design design, IdentificationOptions options, CancellationToken cancellation)
    {
        this.design = design;
        this.options = options;
        double[] values = ResponseRounding.Remove(design);
        Observations.Require(values, fewest: 3, "identify");

        int lags = options.Lags ?? Correlogram.DefaultLags(values.Length, design.Time.Period);
        Correlogram = Correlogram.Of(values, lags);
        Mean = MeanEstimate.Of(values, options.HacLags);
        spectrum = new(() => Spectrum.Of(values, options.SpectrumHalfWidth));
        CrossCorrelograms = CrossCorrelate(values, cancellation);

        List<Warning> warnings = [.. NoticeWarnings.Of(design.Table.Notices), .. Correlogram.Warnings];
        Tests = RunTests(values, warnings, cancellation);
        cancellation.ThrowIfCancellationRequested();
        memory = EstimateMemory(values);
        Conclusion = new Conclusion(design, values, options.DataArguments, memory);

        warnings.AddRange(SampleWarnings());
        warnings.AddRange(Tests.SelectMany(test => test.Warnings));
        Warnings = [.. warnings.Distinct()];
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

    /// <summary>The warnings of the result; empty where there are none.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>
    /// Identifies a series of a table, or a <see cref="Series"/>, which converts to one. Values may be missing.
    /// </summary>
    /// <exception cref="InputException">
    /// There are fewer than three observations, or too few for the lags or tests that were asked for.
    /// </exception>
    public static Identification Of(
        Table data,
        IdentificationOptions? options = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(data);
        options ??= new IdentificationOptions();
        if (options.DataArguments.Count == 0)
        {
            throw new InputException("The data arguments must start with the name of the file.");
        }

        Design design = Design.Build(options.Formula, data, "identify", DesignFeatures.Regressors);
        return new Identification(design, options, cancellation);
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        Spectrum? shownSpectrum = options.ShowSpectrum ? Spectrum : null;
        return Heading().With([Mean, Correlogram, shownSpectrum, .. CrossCorrelograms, FurtherResults(), Conclusion]);
    }

    /// <summary>A readable summary.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>The estimates of d, where the correlogram dies slowly; otherwise none.</summary>
    private static MemoryEstimate[] EstimateMemory(double[] values)
    {
        if (!DiesSlowly(values))
        {
            return [];
        }

        try
        {
            return MemoryEstimates.Both(values);
        }
        catch (InputException)
        {
            // A series that repeats exactly has no power at the low frequencies, and so no memory to report.
            return [];
        }
    }

    /// <summary>
    /// Whether the first autocorrelations are all positive, and their later half average over one standard error.
    /// </summary>
    private static bool DiesSlowly(double[] values)
    {
        int observations = Vectors.CountObserved(values);
        if (observations < FewestForMemory)
        {
            return false;
        }

        double[] autocorrelations = Autocorrelations.Of(values, MemoryLags);
        double laterMean = autocorrelations.TakeLast(MemoryLags / 2).Average();
        return autocorrelations.All(r => r > 0) && laterMean > 1 / Math.Sqrt(observations);
    }

    private CrossCorrelogram[] CrossCorrelate(double[] values, CancellationToken cancellation)
    {
        List<CrossCorrelogram> correlograms = [];
        foreach (Regressor regressor in design.Regressors)
        {
            cancellation.ThrowIfCancellationRequested();
            correlograms.Add(new CrossCorrelogram(values, regressor.Values, Correlogram.Lags, regressor.Name));
        }

        return [.. correlograms];
    }

    private SeriesTest[] UsualTests()
    {
        bool varies = Mean.StandardError > 0;
        if (!varies)
        {
            return [];
        }

        int lags = Portmanteau.DefaultLags(Correlogram.ObservationCount, design.Time.Period, armaCoefficients: 0);
        return
        [
            new LjungBox(lags),
            new BoxPierce(lags),
            new ArchLm(),
            new AugmentedDickeyFuller(),
            new AugmentedDickeyFuller { Terms = DeterministicTerms.Trend },
            new PhillipsPerron(),
            new PhillipsPerron { Terms = DeterministicTerms.Trend },
            new Kpss(),
            new Kpss { Terms = DeterministicTerms.Trend },
        ];
    }

    /// <summary>
    /// A test that was asked for must run. One of the usual ones that cannot is left out, with a warning.
    /// </summary>
    private List<TestResult> RunTests(double[] values, List<Warning> warnings, CancellationToken cancellation)
    {
        const string LeftOut =
            "The series is too short, or has too many holes, for some of the usual tests, which are left out.";
        List<TestResult> results = [];
        foreach (SeriesTest test in options.Tests ?? UsualTests())
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                results.Add(test.RunDated(values, design.Time, cancellation));
            }
            catch (InputException) when (options.Tests is null)
            {
                warnings.Add(new Warning(WarningCode.SmallSample, LeftOut));
            }
        }

        return results;
    }

    private IEnumerable<Warning> SampleWarnings()
    {
        if (Conclusion.NeedsDifferencing)
        {
            const string Nonstationary =
                "The series seems to need differencing. "
                + "The standard errors of its mean and autocorrelations hold only if it is stationary.";
            yield return new Warning(WarningCode.Nonstationary, Nonstationary);
        }

        int missing = design.Length - Correlogram.ObservationCount;
        if (missing > 0)
        {
            string where =
                design.RowsLackingRegressors > 0 ? " in the series or in one that it is correlated with" : "";
            string message =
                Invariant($"Values are missing{where} in {missing} of {design.Length} periods. ")
                + "Holes keep their place in time, and each statistic uses the pairs or rows that are observed.";
            yield return new Warning(WarningCode.MissingValues, message);
        }
    }

    private Description Heading()
    {
        Field[] fields =
        [
            new("formula", "", design.Formula.ToString()),
            new("sample", "sample", design.Time.ToString()),
            new("nobs", "observations", Correlogram.ObservationCount),
        ];
        Chart SeriesChart() => Chart.Of(new Series(design.ResponseName, design.Time, design.Response));
        Section[] sections = [new FieldSection("", "", fields), new ChartSection("The series", SeriesChart)];
        return new Description($"Identification of {design.ResponseName}", sections, Warnings);
    }

    private Description FurtherResults()
    {
        // A spectrum that is shown brings its own chart.
        Section?[] sections =
        [
            options.ShowBartlettCovariance ? BartlettCovarianceTable() : null,
            options.ShowSpectrum ? null : new ChartSection(Spectrum.ChartHeading, () => Spectrum.Chart()),
            TestSections.Table(Tests, isOfSeries: true),
            TestSections.Interpretations(Tests),
            memory.Length > 0 ? MemoryTable() : null,
        ];
        return new Description("", sections);
    }

    /// <summary>The matrix with one row of the table for each entry.</summary>
    private TableSection BartlettCovarianceTable()
    {
        const string Title = "Bartlett's covariance of the autocorrelations";
        double[,] covariance = Correlogram.BartlettCovariance();
        int lags = Correlogram.Lags;
        TableColumn[] columns =
        [
            new("lag", "lag", entry => (entry / lags) + 1),
            new("other_lag", "with lag", entry => (entry % lags) + 1),
            new("covariance", "covariance", entry => covariance[entry / lags, entry % lags]),
        ];
        return new TableSection("bartlett_covariance", Title, covariance.Length, columns);
    }

    private TableSection MemoryTable()
    {
        const string Title = "The correlogram dies slowly: estimates of the fractional difference d";
        return CoefficientTable.Section("memory", Title, Array.ConvertAll(memory, NamedForEstimator));

        static Coefficient NamedForEstimator(MemoryEstimate entry) =>
            new(entry.Method, entry.Estimate.Estimate, entry.Estimate.StandardError, null, entry.Estimate.Caveat);
    }
}
