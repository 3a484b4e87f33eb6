using System.Globalization;
using System.Runtime.CompilerServices;
using Backshift.Forecasting;

namespace Backshift.Reports;

/// <summary>Builds rows of CSV that each start with a series' id, if it has one, and end with its status.</summary>
/// <param name="series">The id and the status.</param>
/// <param name="buffer">Room for the text, which moves to a pooled array if it outgrows this.</param>
internal ref struct CsvRows(SeriesResult series, Span<char> buffer)
{
    /// <summary>Room for any double in its shortest form that reads back exactly.</summary>
    public const int LongestNumber = ShortestNumber.LongestText;

    private readonly string? id = series.Id is null ? null : CsvText.Encode(series.Id);
    private readonly string ending = Ending(series);
    private DefaultInterpolatedStringHandler text = new(0, 0, CultureInfo.InvariantCulture, buffer);

    /// <summary>
    /// Spells a number at full precision in <paramref name="digits"/>; one that is not finite is empty.
    /// </summary>
    public static ReadOnlySpan<char> Spell(double number, Span<char> digits) =>
        double.IsFinite(number) ? digits[..ShortestNumber.Spell(number, digits)] : [];

    /// <summary>The last cells of each row of a series: its status, and the parts of its id.</summary>
    public static string Ending(SeriesResult series) =>
        series.IdParts.Count == 0
            ? series.StatusName
            : string.Join(',', series.IdParts.Select(part => CsvText.Encode(part.Value)).Prepend(series.StatusName));

    public void BeginRow()
    {
        if (id is not null)
        {
            Add(id);
        }
    }

    /// <summary>Adds a cell that is already encoded.</summary>
    public void Add(scoped ReadOnlySpan<char> cell)
    {
        text.AppendFormatted(cell);
        text.AppendLiteral(",");
    }

    public void Add(double number) => Add(Spell(number, stackalloc char[LongestNumber]));

    public void EndRow()
    {
        text.AppendLiteral(ending);
        text.AppendLiteral("\n");
    }

    /// <summary>All the rows. Nothing can be added afterwards.</summary>
    public string Finish() => text.ToStringAndClear();
}
