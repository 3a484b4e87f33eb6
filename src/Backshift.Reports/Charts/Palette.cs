using OxyPlot;

namespace Backshift.Reports.Charts;

/// <summary>The colours of charts. They are written for a light page, as any viewer shows them, and a style sheet swaps each for its dark twin.</summary>
internal static class Palette
{
    public const string Paper = "#ffffff", Ink = "#1c2330", Soft = "#566072", Grid = "#e3e7ee", Blue = "#1668c1", Orange = "#d9590b", Green = "#12876f", Purple = "#9345b8", Red = "#cf2f45";

    private static readonly (string Light, string Dark)[] Twins =
    [
        (Paper, "#14181f"), (Ink, "#e4e8ef"), (Soft, "#a3adbd"), (Grid, "#2a313d"), (Blue, "#66b0ff"), (Orange, "#ffa057"), (Green, "#47cdb0"), (Purple, "#cf97ee"), (Red, "#ff7285"),
    ];

    public static string DarkStyle =>
        $"@media screen and (prefers-color-scheme:dark){{{string.Concat(Twins.Select(twin => $"[fill=\"{twin.Light}\"]{{fill:{twin.Dark}}}[stroke=\"{twin.Light}\"]{{stroke:{twin.Dark}}}"))}}}";

    /// <summary>The colours of several lines in turn. The first of them is the data, which the others are read against.</summary>
    public static IReadOnlyList<string> Lines { get; } = [Soft, Blue, Orange, Green, Purple, Red];

    public static OxyColor Of(string colour, byte opacity = 255) => OxyColor.FromAColor(opacity, OxyColor.Parse(colour));
}
