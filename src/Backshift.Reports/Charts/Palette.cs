using OxyPlot;

namespace Backshift.Reports;

/// <summary>
/// The colours of charts. They are written for a light page, as any viewer shows them, and a style sheet swaps each for
/// its dark counterpart.
/// </summary>
internal static class Palette
{
    public const string Paper = "#ffffff";
    public const string Ink = "#1c2330";
    public const string Soft = "#566072";
    public const string Grid = "#e3e7ee";
    public const string Blue = "#1668c1";
    public const string Orange = "#d9590b";
    public const string Green = "#12876f";
    public const string Purple = "#9345b8";
    public const string Red = "#cf2f45";

    private static readonly ColourPair[] Pairs =
    [
        new(Paper, Dark: "#14181f"),
        new(Ink, Dark: "#e4e8ef"),
        new(Soft, Dark: "#a3adbd"),
        new(Grid, Dark: "#2a313d"),
        new(Blue, Dark: "#66b0ff"),
        new(Orange, Dark: "#ffa057"),
        new(Green, Dark: "#47cdb0"),
        new(Purple, Dark: "#cf97ee"),
        new(Red, Dark: "#ff7285"),
    ];

    /// <summary>The CSS that swaps the colours on a dark screen.</summary>
    public static string DarkStyle =>
        "@media screen and (prefers-color-scheme:dark){" + string.Concat(Pairs.Select(SwapRules)) + "}";

    /// <summary>
    /// The colours of several lines in turn. The first of them is the data, which the others are read against.
    /// </summary>
    public static IReadOnlyList<string> Lines { get; } = [Soft, Blue, Orange, Green, Purple, Red];

    public static OxyColor Of(string colour, byte opacity = byte.MaxValue) =>
        OxyColor.FromAColor(opacity, OxyColor.Parse(colour));

    private static string SwapRules(ColourPair pair) =>
        $$"""[fill="{{pair.Light}}"]{fill:{{pair.Dark}}}[stroke="{{pair.Light}}"]{stroke:{{pair.Dark}}}""";

    private sealed record ColourPair(string Light, string Dark);
}
