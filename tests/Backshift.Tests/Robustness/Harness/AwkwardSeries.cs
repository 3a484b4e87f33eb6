using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>A series that suits no model.</summary>
/// <param name="Name">What it is like.</param>
/// <param name="Values">Its values.</param>
/// <param name="RefusedByAll">How every model must refuse it, if it is not data at all.</param>
internal sealed record AwkwardSeries(string Name, double[] Values, string? RefusedByAll = null)
{
    public static double[] Noise { get; } = new SeededRandom(5).Normals(120);

    public static IReadOnlyList<AwkwardSeries> All { get; } =
    [
        new("sevens", Make(30, _ => 7)),
        new("zeros", Make(30, _ => 0)),
        new("tenths", Make(60, _ => 0.1)),
        new("spike", Make(60, t => t == 20 ? 5 : 0)),
        new("last spike", Make(60, t => t == 59 ? 5 : 0)),
        new("line", Make(60, t => 3 + (0.7 * t))),
        new("step", Make(60, t => t < 30 ? 1 : 2)),
        new("season", Make(60, t => t % 12)),
        new("explosive", Make(60, t => Math.Pow(1.05, t) + (0.1 * Noise[t]))),
        new("alternating", Make(50, t => (t % 2) + (1e-6 * Noise[t]))),
        new("noise", Noise),
        new("walk", Samples.Cumulate(Noise)),
        new("outlier", Make(120, t => t == 70 ? 1e6 : Noise[t])),
        new("jump in variance", Make(120, t => Noise[t] * (t < 60 ? 1 : 5))),
        new("runs of zeros", Make(120, t => t % 40 < 25 ? 0 : Noise[t])),
        new("every second", Make(120, t => t % 2 == 1 ? double.NaN : Noise[t])),
        new("two years gone", Make(48, t => t is >= 12 and < 36 ? double.NaN : Noise[t])),
        new("ends only", Make(60, t => t is 0 or 59 ? Noise[t] : double.NaN)),
        new("all missing", Make(30, _ => double.NaN), RefusedByAll: "no observations"),
        new("infinite", Make(60, t => t == 9 ? double.PositiveInfinity : Noise[t]), RefusedByAll: "it is infinite"),
        new("one vast value", Make(60, t => t == 9 ? 1e200 : Noise[t]), RefusedByAll: "The largest value of 'y'"),
    ];

    /// <summary>A few values of white noise about 10.</summary>
    public static AwkwardSeries Short(int length) =>
        new(Wording.Count(length, "point"), Make(length, t => 10 + Noise[t]));

    /// <summary>How a fit to this series must end.</summary>
    public Expectation ExpectedOf(Specimen specimen)
    {
        if (RefusedByAll is not null)
        {
            return Expectation.Refusal(RefusedByAll);
        }

        int observations = Values.Count(value => !double.IsNaN(value));
        bool hasMissingValues = observations < Values.Length;
        if (hasMissingValues && specimen.NeedsEveryValue)
        {
            return Expectation.Refusal("cannot take missing values");
        }

        if (observations < specimen.FewestObservations)
        {
            // The other units of a panel have their values in other periods, which may be enough.
            return new Expectation(MaySucceed: hasMissingValues, Causes: ["at least", "no observations"]);
        }

        bool isConstant = Values.Distinct().Count() == 1;
        if (isConstant && specimen.RefusesConstant is not null)
        {
            return Expectation.Refusal(specimen.RefusesConstant);
        }

        var refusals = specimen.MayRefuse.Where(refusal => refusal.Series.Contains(Name));
        return Expectation.SuccessOr([.. refusals.Select(refusal => refusal.Cause)]);
    }

    private static double[] Make(int length, Func<int, double> value) => [.. Enumerable.Range(0, length).Select(value)];
}
