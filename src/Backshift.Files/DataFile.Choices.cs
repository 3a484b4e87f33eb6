using Backshift.Data;
using Backshift.Inference;
using Backshift.Parsing;

namespace Backshift.Files;

// What the reader made of the file, in words.
public sealed partial class DataFile
{
    /// <summary>
    /// What the reader chose, in one sentence: the table, the header, the time column and the rows that it passed over.
    /// It is null for a plain file, and complete once the rows have been read.
    /// </summary>
    public Warning? Choices => DescribeChoices(evenIfPlain: false);

    /// <summary>
    /// The names of the columns that the id is joined from, as in <see cref="NamedTable.IdParts"/>; empty unless there
    /// are several.
    /// </summary>
    public IReadOnlyList<string> IdColumns => chain.JoinedId?.PartNames ?? [];

    internal Warning? DescribeChoices(bool evenIfPlain)
    {
        List<Message?> clauses = [.. chain.Choices, body.Choice];
        bool isPlain = clauses.TrueForAll(clause => clause is null);

        // A time that was given, or made by reshaping the table, is no choice.
        bool choseTime = options.TimeColumn is null;
        if (choseTime && (evenIfPlain || !isPlain || TimeChoice.IsInDoubt(body.Collector, body.Sample, chain.Labels)))
        {
            clauses.Add(TimeChoice.Describe(body.Collector));
        }

        return ReadingChoices.Sentence(clauses) is { } sentence ? new Warning(WarningCode.Layout, sentence) : null;
    }

    /// <summary>Each column's name, and its type if that does not depend on its cells.</summary>
    internal IEnumerable<(string Name, string? Type)> DescribeColumns()
    {
        RowCollector collector = body.Collector;
        string? TypeOf(string name, int column)
        {
            if (collector.Time?.Uses(column) == true)
            {
                return "time";
            }

            if (column == collector.Id || IdColumns.Contains(name))
            {
                return "id";
            }

            return chain.Labels.Contains(name) ? "label" : null;
        }

        // The series of a wide file are listed as such, and a column with no name and no cells is none.
        IEnumerable<(string Name, string? Type)> all = ColumnNames.Select(
            (name, column) => (name, TypeOf(name, column))
        );
        return all.Where((column, place) => column.Type is not null || (!options.Wide && body.NeededColumns[place]));
    }

    /// <summary>The type that a column's first cell with a value suggests.</summary>
    internal string GuessType(string name)
    {
        int column = ColumnNames.ToList().IndexOf(name);
        IEnumerable<CellKind> kinds = column < 0 ? [] : body.Sample.Select(row => CellSurvey.KindOf(row[column]));
        CellKind kind = kinds.FirstOrDefault(kind => kind != CellKind.Missing);
        return kind == CellKind.Missing ? "empty" : Wording.Kebab(kind);
    }

    /// <summary>
    /// Reads the table for a caller who cannot ask for the choices, and must hear of values left out.
    /// </summary>
    internal Table ReadTableWithChoices()
    {
        Table table = ReadTable();
        return chain.LeavesOutData ? table.WithNotices([new Notice(NoticeKind.Layout, Choices!.Explanation)]) : table;
    }

    /// <summary>Adds, to a refusal that asks for an id, the columns that would serve as one.</summary>
    private InputException? WithIdAdvice(InputException error)
    {
        bool asksForId = error.Advice.Any(advice => advice.Setting == Setting.IdColumn);
        if (!asksForId || HasManySeries || body.Collector.Time is not { } time)
        {
            return null;
        }

        int[] columns = LabelColumns.ForSharedTimes(body.Sample, time, ColumnNames.Count);
        if (columns.Length == 0)
        {
            return null;
        }

        Message id = ReadAdvice.Id(string.Join(',', columns.Select(column => ColumnNames[column])));
        Message hint = Message.Of(
            $" In the first rows, {id} tells the series apart; {Setting.Where} keeps some of them."
        );
        return new InputException(error.Explanation + hint, error);
    }
}
