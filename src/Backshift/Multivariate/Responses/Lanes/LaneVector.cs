namespace Backshift.Multivariate;

/// <summary>
/// A vector in each of <see cref="Lanes"/> bootstrap draws. An entry is that many doubles in a row, one for each draw,
/// and places are counted in entries.
/// </summary>
/// <param name="Values">The array that holds it.</param>
/// <param name="Start">The place of its first entry.</param>
/// <param name="Step">The distance from one of its entries to the next.</param>
internal readonly record struct LaneVector(LaneArray Values, int Start, int Step = 1)
{
    /// <summary>The draws that are made at once, which fill the widest vector of any processor.</summary>
    public const int Lanes = 8;
}
