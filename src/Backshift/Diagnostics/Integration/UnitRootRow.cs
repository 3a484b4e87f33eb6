using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>One series of a <see cref="UnitRootTable"/>: its tests, and its order of integration.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<UnitRootRow>))]
public sealed class UnitRootRow
{
    internal UnitRootRow(Design design, UnitRootTest[] tests, CancellationToken cancellation)
    {
        double[] values = ResponseRounding.Remove(design);
        Name = design.ResponseName;
        ObservationCount = Vectors.CountObserved(values);

        // The differences carry the rounding errors of the levels.
        double rounding = RoundingNoise.SizeInResiduals(values);
        double[] differences = Difference(values);
        UnitRootTest[] differenceTests = UnitRootTable.ForDifferences(tests);
        Levels = Array.ConvertAll(tests, test => Run(test, values));
        Differences = Array.ConvertAll(differenceTests, test => Run(test, differences));

        // A higher order is tried only where the first test is defined, and finds a unit root.
        UnitRootTest deciding = differenceTests[0];
        bool?[] inLevels = [.. tests.Select((test, i) => test.FindsStationarity(Levels[i]))];
        bool?[] inDifferences = [.. differenceTests.Select((test, i) => test.FindsStationarity(Differences[i]))];
        Order = (inLevels[0], inDifferences[0]) switch
        {
            (true, _) => 0,
            (false, true) => 1,
            (false, false) when deciding.FindsStationarity(Run(deciding, Difference(differences))) == true => 2,
            _ => null,
        };
        IsDisputed = Order is not null && (Differ(inLevels) || (Order > 0 && Differ(inDifferences)));

        double[] Difference(double[] series)
        {
            double[] steps = Vectors.Difference(series);
            return RoundingNoise.Varies(steps, rounding) ? steps : RoundingNoise.Flatten(steps);
        }

        TestResult Run(UnitRootTest test, double[] series)
        {
            cancellation.ThrowIfCancellationRequested();
            int lost = design.Length - series.Length;
            TimeIndex time = series.Length == 0 ? design.Time : design.Time.Slice(lost, series.Length);
            return test.RunOrExplain(series, time, cancellation);
        }

        static bool Differ(bool?[] findings) => findings.Contains(true) && findings.Contains(false);
    }

    /// <summary>What identifies the series in a batch; null outside one.</summary>
    public string? Id { get; private set; }

    /// <summary>The column or expression.</summary>
    public string Name { get; }

    /// <summary>The number of values that are not missing.</summary>
    public int ObservationCount { get; }

    /// <summary>The tests of the series itself, in the order asked for.</summary>
    public IReadOnlyList<TestResult> Levels { get; }

    /// <summary>The tests of its first differences. Two that differ only in their trend become one.</summary>
    public IReadOnlyList<TestResult> Differences { get; }

    /// <summary>
    /// The fewest differences, up to 2, after which the first test finds stationarity at 5%; null where it finds none,
    /// or is undefined.
    /// </summary>
    public int? Order { get; }

    /// <summary>Whether another of the tests, at 5%, points to another order.</summary>
    public bool IsDisputed { get; }

    /// <summary>The order as people write it, such as I(1), with a question mark if it is disputed.</summary>
    internal string OrderInWords => Order is null ? "unknown" : Invariant($"I({Order}){(IsDisputed ? "?" : "")}");

    /// <summary>The series and its order.</summary>
    public override string ToString() => $"{Label(Name)}: {OrderInWords}";

    /// <summary>An expression of the series with its id, if it has one.</summary>
    internal string Label(string expression) => Id is null ? expression : $"{expression} of {Id}";

    internal UnitRootRow WithId(string id)
    {
        var copy = (UnitRootRow)MemberwiseClone();
        copy.Id = id;
        return copy;
    }
}
