namespace Backshift.Data;

/// <summary>
/// The bare words that a formula takes for built-in terms. A table's own column of such a name comes first, so readers
/// keep that column although no formula lists it among those that it needs.
/// </summary>
internal static class TermKeywords
{
    public const string Trend = "trend";
    public const string Season = "season";

    public static string[] All { get; } = [Trend, Season];
}
