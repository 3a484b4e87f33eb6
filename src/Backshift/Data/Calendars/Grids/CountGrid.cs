using Backshift.Persistence;

namespace Backshift.Data;

/// <summary>Numbered periods.</summary>
/// <param name="Origin">The number at position 0.</param>
/// <param name="Step">The difference between successive numbers.</param>
/// <param name="Implied">Whether the data had no times, so that its rows were numbered.</param>
internal sealed record CountGrid(long Origin, long Step, bool Implied) : TimeGrid
{
    public const string SavedKind = "count";

    public override Frequency Frequency => Frequency.Count;

    public override double[] Cycles => [];

    public override string Spacing => "numbered";

    public override long? CountStep => Step;

    public static CountGrid Load(DocumentNode saved) =>
        new(saved.Long("origin"), saved.Long("step", least: 1), saved.Flag("implied"));

    public override DocumentNode Save() =>
        new()
        {
            { "kind", SavedKind },
            { "origin", Origin },
            { "step", Step },
            { "implied", Implied },
        };

    public override long Key(long position) => Origin + (position * Step);

    public override string Label(long position) => Wording.Integer(Key(position));

    /// <summary>Counts from period 1, which is thus the first season.</summary>
    public override long Ordinal(long position) => (Origin / Step) + position - 1;

    /// <summary>Years may be read as a count in one file and as years in another.</summary>
    public override long? YearAt(long position) => Key(position);

    public override Placement? Locate(TimeGrid source, long position) =>
        source.YearAt(position) is { } number ? Placement.At(number - Origin, Step) : null;
}
