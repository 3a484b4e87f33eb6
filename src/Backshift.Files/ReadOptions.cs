using System.Text.Json.Serialization;
using Backshift.Data;
using Backshift.Presentation;
using Backshift.Serialization;

namespace Backshift.Files;

/// <summary>How to read a file. Whatever is left null is found from the file itself.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<ReadOptions>))]
public sealed record ReadOptions
{
    /// <summary>
    /// The name of the time column; several names from coarse to fine, separated by commas; or "none" to take the rows
    /// as consecutive periods.
    /// </summary>
    public string? TimeColumn { get; init; }

    /// <summary>
    /// The column that says which series, or which unit of a panel, a row belongs to; or several, separated by commas,
    /// whose values are then joined with a slash.
    /// </summary>
    public string? IdColumn { get; init; }

    /// <summary>The columns to load; null is all of them. Columns named trend or season are always loaded.</summary>
    public IReadOnlyList<string>? Columns
    {
        get;
        init => field = value is null ? null : new ValueList<string>(value);
    }

    /// <summary>
    /// The columns to load in place of <see cref="Columns"/> if the file has them all. It serves text such as Mkt-RF,
    /// which is a formula unless it is a column's name.
    /// </summary>
    public IReadOnlyList<string>? AlternativeColumns
    {
        get;
        init => field = value is null ? null : new ValueList<string>(value);
    }

    /// <summary>
    /// Conditions of the form COLUMN=VALUE. A row is kept if each column that they name has one of the values given for
    /// it, in any letter case.
    /// </summary>
    public IReadOnlyList<string> Where
    {
        get;
        init => field = new ValueList<string>(value);
    } = new ValueList<string>([]);

    /// <summary>The lines or rows that hold the table, its header included; null is the whole file.</summary>
    public RowRange? Rows { get; init; }

    /// <summary>
    /// The sheet of a workbook, by its name or its place from 1. By default it is the one sheet that holds data.
    /// In a JSON document it is the path of the table, such as response.data.
    /// </summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The character between the cells of a text file. A space stands for any run of spaces and tabs, and a line feed
    /// for none: the file has one column.
    /// </summary>
    public char? Separator { get; init; }

    /// <summary>The decimal mark of numbers that are stored as text: a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>
    /// The custom date pattern of .NET in which the time column is written, such as ddMMyy; q stands for a quarter and
    /// ww for a week. Its finest field sets the precision of the calendar.
    /// </summary>
    public string? TimeFormat { get; init; }

    /// <summary>The order of the numbers in dates such as 01/02/2024.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The IANA name of the zone whose clock the times follow, such as Europe/Berlin. Times without offsets are read on
    /// that clock, through its changes; times with offsets, or in UTC, are moved to it.
    /// </summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// The name of a text file's encoding, such as windows-1251 or shift_jis. A byte-order mark overrules it.
    /// </summary>
    public string? Encoding { get; init; }

    /// <summary>The line or row, from 1, that names the columns; 0 where there is none.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>Further spellings of a missing value, such as ND or -999.</summary>
    public IReadOnlyList<string> MissingMarks
    {
        get;
        init => field = new ValueList<string>(value);
    } = new ValueList<string>([]);

    /// <summary>
    /// Whether an empty row amid data that has no times is a missing value (true) or nothing (false); by default it is
    /// refused. In weekday data, false takes a row with a date but no values in the loaded columns for a holiday.
    /// </summary>
    public bool? EmptyRowsAreMissing { get; init; }

    /// <summary>How to gather rows of single transactions into periods.</summary>
    public Aggregation? Aggregation { get; init; }

    /// <summary>
    /// Whether each column of numbers is a series of its own. Its name is then its id and its values are called y;
    /// any other column in <see cref="Columns"/> is shared by all the series.
    /// </summary>
    public bool Wide { get; init; }

    /// <summary>
    /// Whether the rows of an id may lie apart in a stream that cannot seek. They are then sorted on disk first. A file
    /// needs no such setting.
    /// </summary>
    public bool Ungrouped { get; init; }

    /// <summary>
    /// Whether these options were made for another file, as when this one holds its future values. Those that do not
    /// fit this one, such as a time or id column that it lacks, are then passed over instead of refused.
    /// </summary>
    public bool Lenient { get; init; }

    /// <summary>Stops the reading.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The options and their values.</summary>
    public override string ToString() => RecordText.WithoutToken(nameof(ReadOptions), PrintMembers);
}
