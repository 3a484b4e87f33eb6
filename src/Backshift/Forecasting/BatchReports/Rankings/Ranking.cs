namespace Backshift.Forecasting;

/// <summary>One reason for which a series of a batch may need a look.</summary>
/// <param name="Key">Its name for programs.</param>
/// <param name="Heading">Its name for people.</param>
/// <param name="Score">How much a series needs a look, the highest first; null where the reason does not hold.</param>
/// <param name="Rule">Says what the ranking holds, given how many series have a score.</param>
/// <param name="Reason">Says why a series that has a score is in it.</param>
internal sealed record Ranking<TRow>(
    string Key,
    string Heading,
    Func<TRow, double?> Score,
    Func<int, string> Rule,
    Func<TRow, Message> Reason
);
