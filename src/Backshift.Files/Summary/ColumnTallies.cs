using Backshift.Data;
using Backshift.Presentation;

namespace Backshift.Files;

/// <summary>The type of each column, with its missing values and its range over all series.</summary>
internal sealed class ColumnTallies
{
    private readonly List<Tally> tallies = [];

    /// <summary>By name and, where a name is repeated, by how many of that name come before.</summary>
    private readonly Dictionary<(string Name, int Copy), Tally> byName = [];

    /// <summary>Lists a file's columns in its order, each with its type if the layout has settled that.</summary>
    public void List(IEnumerable<(string Name, string? Type)> columns)
    {
        Dictionary<string, int> copies = [];
        foreach ((string name, string? type) in columns)
        {
            Find(name, copies).Type = type;
        }
    }

    /// <summary>Gives each column whose type is still unknown the one that its first cells suggest.</summary>
    public void Guess(Func<string, string> typeOf) => tallies.ForEach(tally => tally.Type ??= typeOf(tally.Name));

    public void Add(Table table)
    {
        int[] rows = TidyRows.InSample(table);
        Dictionary<string, int> copies = [];
        foreach (Column column in table.Columns)
        {
            Find(column.Name, copies).Add(column, table, rows);
        }
    }

    public TableSection? Section()
    {
        TableColumn[] columns =
        [
            new("name", "name", i => tallies[i].Name),
            new("type", "type", i => tallies[i].Type),
            new("missing", "missing", i => new Cell(tallies[i].Missing)),
            new("min", "least", i => tallies[i].Least),
            new("max", "greatest", i => tallies[i].Greatest),
            new("problem", "problem", i => tallies[i].Problem),
        ];
        return tallies.Count == 0
            ? null
            : new TableSection("columns", "Columns", tallies.Count, columns) { IsShownWhole = true };
    }

    private Tally Find(string name, Dictionary<string, int> copies)
    {
        int copy = copies.GetValueOrDefault(name);
        copies[name] = copy + 1;
        if (!byName.TryGetValue((name, copy), out Tally? tally))
        {
            tally = new Tally(name);
            byName.Add((name, copy), tally);
            tallies.Add(tally);
        }

        return tally;
    }

    private sealed class Tally(string name)
    {
        private const string Number = "number";

        public string Name => name;

        /// <summary>Null for a column that was not loaded.</summary>
        public string? Type { get; set; }

        public long? Missing { get; private set; }

        public double Least { get; private set; } = double.PositiveInfinity;

        public double Greatest { get; private set; } = double.NegativeInfinity;

        public string? Problem { get; private set; }

        public void Add(Column column, Table table, int[] rows)
        {
            Type ??= TypeOf(column);
            if (Type != Number)
            {
                return;
            }

            if (column.BadText is not null)
            {
                Problem ??= $"{Wording.Quote(column.BadText)} at {table.Where(column.BadRow)} is not a number";
                return;
            }

            Missing ??= 0;
            foreach (int row in rows)
            {
                double value = column.Values[row];
                Missing += double.IsNaN(value) ? 1 : 0;
                Least = double.MinNumber(Least, value);
                Greatest = double.MaxNumber(Greatest, value);
            }
        }

        /// <summary>A column with no values is marked as text too, so that it does not count as a series.</summary>
        private static string TypeOf(Column column) =>
            column switch
            {
                { Role: ColumnRole.Index } => "index",
                { Role: ColumnRole.Text } when column.BadText is not null || column.Levels is not null => "text",
                _ => Number,
            };
    }
}
