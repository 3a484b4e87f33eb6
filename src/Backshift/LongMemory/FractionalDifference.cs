using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.LongMemory;

/// <summary>A series less its mean, filtered by (1 - L)^d = 1 - d L + d (d - 1) L^2 / 2 - ..., with the values before the sample taken as that mean.</summary>
public sealed class FractionalDifference : IDescribable
{
    private const double LargestD = 2;

    private readonly Coefficient? estimate;

    private FractionalDifference(Series values, double d, double mean, Coefficient? estimate) => (Values, D, Mean, this.estimate) = (values, d, mean, estimate);

    /// <summary>The differenced series, which is as long as the sample.</summary>
    public Series Values { get; }

    /// <summary>The order of the difference.</summary>
    public double D { get; }

    /// <summary>The mean that was taken out first.</summary>
    public double Mean { get; }

    private IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>Applies (1 - L)^d by FFT to values as they are, with zeros before the first. Applying -d undoes it.</summary>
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
        if (Array.FindIndex(result, value => !double.IsFinite(value)) is >= 0 and var bad)
        {
            throw new InputException(Invariant($"A fractional difference needs every value, and number {bad + 1} is missing or infinite."));
        }

        // The whole part is done exactly, so that the transform's rounding never meets weights that grow.
        int whole = (int)Math.Round(d);
        for (int k = 0; k < whole; k++)
        {
            result = Vectors.Difference([0, .. result]);
        }

        if (d != whole && result.Length > 0)
        {
            var weights = new double[result.Length];
            weights[0] = 1;
            for (int j = 1; j < weights.Length; j++)
            {
                weights[j] = weights[j - 1] * (j - 1 - (d - whole)) / j;
            }

            result = Fourier.Convolve(result, weights, result.Length);
        }

        for (int k = 0; k > whole; k--)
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
        Design design = Design.Build(formula, data, "fracdiff", DesignFeatures.None);
        design.RequireNoHoles("A fractional difference", "Fill it first, as statespace does, or choose a sample without it.");
        Coefficient? estimate = d is null ? MemoryEstimates.LocalWhittle(design.Response) : null;
        double mean = design.HasConstant ? Vectors.Mean(design.Response) : 0, order = d ?? estimate!.Estimate;
        return new(new Series(design.ResponseName, design.Time, Apply(Array.ConvertAll(design.Response, value => value - mean), order)), order, mean, estimate)
        {
            Notices = data.Notices,
        };
    }

    /// <inheritdoc/>
    public Description Describe() => new($"Fractional difference of {Values.Name}",
    [
        new FieldSection("statistics", "",
        [
            new("d", estimate is null ? "d" : "d (local Whittle)", D),
            new("d_se", "std. error", estimate?.StandardError),
            new("mean", "mean taken out", Mean),
        ]),
        new TableSection("series", "Differences", Values.Count, [new("time", "time", t => Values.Time.Label(t)), new("value", "value", t => Values[t])]),
        new ChartSection("Fractional differences", () => Chart.Of(Values), Main: true),
    ],
    [.. NoticeWarnings.Of(Notices), .. EstimateWarnings()]);

    /// <summary>The differences as a table.</summary>
    public override string ToString() => Describe().ToString();

    private Warning[] EstimateWarnings() =>
        estimate?.Caveat is { } caveat ? [new(WarningCode.Boundary, $"The estimate of d is {caveat}.")] : [];
}
