using Backshift.Data;
using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>
/// How much the reading of a file depends on a column, as far as that is known before any row is read.
/// </summary>
internal enum Demand
{
    /// <summary>It is never read.</summary>
    None,

    /// <summary>Its first rows are looked at, if they can be read, for the time or a part of it.</summary>
    Sample,

    /// <summary>The file cannot be read without it.</summary>
    Required,
}

/// <summary>Decides from the names and types of a Parquet file's columns which of them need be read.</summary>
internal static class ColumnDemand
{
    /// <param name="columns">The file's columns.</param>
    /// <param name="options">The names that were asked for.</param>
    /// <param name="keys">The further columns that the file's path gives, in a folder.</param>
    public static Demand[] Of(ParquetColumn[] columns, ReadOptions options, string[] keys)
    {
        string[] header = [.. columns.Select(column => column.Name), .. keys];
        string[] asked = [.. options.Columns ?? [], .. Parts(options.IdColumn, header), .. FilteredColumns(options)];

        // A name that the file lacks may be one that the table has only once it is reshaped.
        if (options.Wide || options.Columns is not { Count: > 0 } || !asked.All(name => Words.IsAmong(name, header)))
        {
            return Array.ConvertAll(columns, _ => Demand.Required);
        }

        string[] timeNames = Parts(options.TimeColumn, header);
        string[] named =
        [
            .. asked,
            .. options.AlternativeColumns ?? [],
            .. timeNames,
            .. TermKeywords.All,
            ColumnPlan.ConventionalId,
        ];
        bool hasNamedTime = timeNames.All(name => Words.IsAmong(name, header));
        bool wantsNoTime = Words.IsAmong(options.TimeColumn, [TimeAdvice.NoTimeColumn]);

        // A file of future values may lack the time that was named for the data.
        bool seeksTime = options.TimeColumn is null || (!hasNamedTime && !wantsNoTime);
        bool seeksParts = seeksTime || (timeNames.Length == 1 && !wantsNoTime);
        bool hasTypedTime = Array.Exists(columns, column => column.Meaning.IsTime);

        Demand DemandFor(ParquetColumn column)
        {
            if (Words.IsAmong(column.Name, named) || (seeksTime && column.Meaning.IsTime))
            {
                return Demand.Required;
            }

            if (seeksTime && TimeNames.Within(column.Name).NamesTime())
            {
                return Demand.Required;
            }

            bool mayBePart = seeksParts && PartNames.MayNamePart(column.Name);
            return mayBePart || (seeksTime && !hasTypedTime) ? Demand.Sample : Demand.None;
        }

        return Array.ConvertAll(columns, DemandFor);
    }

    /// <summary>An option's value may name one column or several.</summary>
    private static string[] Parts(string? names, string[] header)
    {
        if (names is null)
        {
            return [];
        }

        return Words.IsAmong(names, header) ? [names] : names.Split(',', StringSplitOptions.TrimEntries);
    }

    private static IEnumerable<string> FilteredColumns(ReadOptions options) =>
        options.Where.Select(condition => condition.Split('=')[0].Trim());
}
