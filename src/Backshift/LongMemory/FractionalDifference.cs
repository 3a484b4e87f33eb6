using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Presentation;

namespace Backshift.LongMemory;

/// <summary>
/// A series less its mean, filtered by (1 - L)^d = 1 - d L + d (d - 1) L^2 / 2 - ..., with the values before the sample
/// taken as that mean.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<FractionalDifference>))]
public sealed class FractionalDifference : IDescribable
{
    private const double LargestD = 2;

    /// <summary>The local Whittle estimate of d; null where d was given.</summary>
    private readonly Coefficient? estimate;
    private readonly IReadOnlyList<Notice> notices;

    private FractionalDifference(
        Series values,
        double d,
        double mean,
        Coefficient? estimate,
        IReadOnlyList<Notice> notices
    )
    {
        Values = values;
        D = d;
        Mean = mean;
        this.estimate = estimate;
        this.notices = notices;
    }

    /// <summary>The differenced series, which is as long as the sample.</summary>
    public Series Values { get; }

    /// <summary>The order of the difference.</summary>
    public double D { get; }

    /// <summary>The mean that was taken out first.</summary>
    public double Mean { get; }

    /// <summary>
    /// Applies (1 - L)^d by FFT to values as they are, with zeros before the first. Applying -d undoes it.
    /// </summary>
    /// <param name="values">The series, oldest first.</param>
    /// <param name="d">From -2 to 2; a negative one integrates.</param>
    /// <exception cref="InputException">A value is missing or infinite, or d is out of range.</exception>
    public static double[] Apply(ReadOnlySpan<double> values, double d)
    {
        if (!(Math.Abs(d) <= LargestD))
        {
            throw new InputException($"The fractional difference is {Wording.Number(d)}; it must be from -2 to 2.");
        }

        double[] result = values.ToArray();
        int firstUnusable = Array.FindIndex(result, value => !double.IsFinite(value));
        if (firstUnusable >= 0)
        {
            throw new InputException(
                "A fractional difference needs every value, "
                    + Invariant($"and number {firstUnusable + 1} is missing or infinite.")
            );
        }

        // The whole part is done exactly, so that the transform's rounding never meets weights that grow.
        int wholePart = (int)Math.Round(d);
        for (int difference = 0; difference < wholePart; difference++)
        {
            result = Vectors.Difference([0, .. result]);
        }

        if (d != wholePart && result.Length > 0)
        {
            result = Fourier.Convolve(result, BinomialWeights(d - wholePart, result.Length), result.Length);
        }

        for (int integration = 0; integration < -wholePart; integration++)
        {
            result = Polynomials.Divide(result, [1, -1], result.Length);
        }

        return result;
    }

    /// <summary>Differences a series of a table about its mean.</summary>
    /// <param name="data">A table, or a <see cref="Series"/>, which converts to one.</param>
    /// <param name="d">From -2 to 2; null takes the local Whittle estimate.</param>
    /// <param name="formula">The series; null takes the only one. "y ~ 0" leaves the mean in.</param>
    /// <exception cref="InputException">A value is missing, or d is out of range or cannot be estimated.</exception>
    public static FractionalDifference Of(Table data, double? d = null, Formula? formula = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        Design design = Design.Build(formula, data, "fracdiff", DesignFeatures.None);
        const string Remedy = "Fill it first, as statespace does, or choose a sample without it.";
        design.RequireNoMissingValues("A fractional difference", Remedy);

        Coefficient? estimate = d is null ? MemoryEstimates.LocalWhittle(design.Response) : null;
        double order = d ?? estimate!.Estimate;
        double mean = design.HasConstant ? Vectors.Mean(design.Response) : 0;
        double[] centered = Array.ConvertAll(design.Response, value => value - mean);
        var differences = new Series(design.ResponseName, design.Time, Apply(centered, order));
        return new FractionalDifference(differences, order, mean, estimate, data.Notices);
    }

    /// <inheritdoc/>
    public Description Describe()
    {
        Field[] statistics =
        [
            new("d", estimate is null ? "d" : "d (local Whittle)", D),
            new("d_se", "std. error", estimate?.StandardError),
            new("mean", "mean taken out", Mean),
        ];
        TableColumn[] columns = [new("time", "time", t => Values.Time.Label(t)), new("value", "value", t => Values[t])];
        Section[] sections =
        [
            new FieldSection("statistics", "", statistics),
            new TableSection("series", "Differences", Values.Count, columns),
            new ChartSection("Fractional differences", () => Chart.Of(Values), Main: true),
        ];
        return new Description($"Fractional difference of {Values.Name}", sections, Warnings());
    }

    /// <summary>The differences as a table.</summary>
    public override string ToString() => Describe().ToString();

    /// <summary>The first coefficients of (1 - L)^d.</summary>
    private static double[] BinomialWeights(double d, int count)
    {
        var weights = new double[count];
        weights[0] = 1;
        for (int j = 1; j < count; j++)
        {
            weights[j] = weights[j - 1] * (j - 1 - d) / j;
        }

        return weights;
    }

    private List<Warning> Warnings()
    {
        List<Warning> warnings = [.. NoticeWarnings.Of(notices)];
        if (estimate?.Caveat is not null)
        {
            warnings.Add(new Warning(WarningCode.Boundary, $"The estimate of d is {estimate.Caveat}."));
        }

        return warnings;
    }
}
