namespace Backshift.Data;

/// <summary>Numbered periods.</summary>
/// <param name="Origin">The number at position 0.</param>
/// <param name="Step">The difference between successive numbers.</param>
/// <param name="Implied">Whether the data had no times, so that its rows were numbered.</param>
internal sealed record CountGrid(long Origin, long Step, bool Implied) : TimeGrid
{
    public override Frequency Frequency => Frequency.Count;

    public override double[] Cycles => [];

    public override string Spacing => "numbered";

    public override long? CountStep => Step;

    public override long Key(long position) => Origin + (position * Step);

    public override string Label(long position) => Wording.Integer(Key(position));

    /// <summary>Counts from period 1, which is thus the first season.</summary>
    public override long Ordinal(long position) => (Origin / Step) + position - 1;
}
