using Backshift.Parsing;

namespace Backshift.Files;

/// <summary>Keeps the rows that have, in each of some columns, one of the values that were given for it.</summary>
internal sealed class RowFilter : RowTransform
{
    /// <summary>Where no row is kept, so many of a column's values are listed.</summary>
    private const int MostValuesListed = 20;

    private readonly Condition[] conditions;
    private bool hasKeptAny;

    private RowFilter(TableRows input, Condition[] conditions)
        : base(input) => this.conditions = conditions;

    /// <summary>The names of the columns that the rows are chosen by.</summary>
    public IEnumerable<string> Columns => conditions.Select(condition => Input.NameOf(condition.Column));

    public static RowFilter? For(TableRows table, ReadOptions options)
    {
        List<Condition> conditions = [];
        foreach (string text in options.Where)
        {
            int sign = SignAfterName(text, table);
            string name = text[..sign].Trim();
            if (options.Lenient && !table.Has(name))
            {
                continue;
            }

            int column = table.IndexOf(name);
            Condition? condition = conditions.Find(other => other.Column == column);
            if (condition is null)
            {
                condition = new Condition(column);
                conditions.Add(condition);
            }

            condition.Allow(text[(sign + 1)..].Trim());
        }

        return conditions.Count == 0 ? null : new RowFilter(table, [.. conditions]);
    }

    /// <summary>Tells whether some conditions allow a value of one column.</summary>
    public static Predicate<string> Allows(string name, IEnumerable<string> where)
    {
        var condition = new Condition(column: 0);
        foreach (string[] sides in where.Select(text => text.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            if (sides[0].Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                condition.Allow(sides[1]);
            }
        }

        return value => condition.Values.Length == 0 || condition.IsMetBy(value);
    }

    public override Row? Next()
    {
        for (Row? row = Input.Next(); row is not null; row = Input.Next())
        {
            if (row.Width > 0 && Meets(row))
            {
                hasKeptAny = true;
                return row;
            }
        }

        if (!hasKeptAny)
        {
            throw NoRows();
        }

        return null;
    }

    public override void Select(bool[] needed) => SelectWith(needed, conditions.Select(condition => condition.Column));

    /// <summary>
    /// Names and values may have equals signs of their own, so the one after a column's name is sought.
    /// </summary>
    private static int SignAfterName(string text, TableRows table)
    {
        int first = text.IndexOf('=');
        for (int sign = first; sign >= 0; sign = text.IndexOf('=', sign + 1))
        {
            if (table.Has(text[..sign].Trim()))
            {
                return sign;
            }
        }

        return first;
    }

    private bool Meets(Row row)
    {
        foreach (Condition condition in conditions)
        {
            if (!condition.IsMetBy(row[condition.Column]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Blames the first condition that no row met, of those that met the ones before it.</summary>
    private InputException NoRows()
    {
        int failed = Array.FindIndex(conditions, condition => !condition.WasMet);
        Condition blamed = conditions[failed];
        string values = Wording.List(blamed.Values.Select(Wording.Quote), "or");
        string column = Wording.Quote(Input.NameOf(blamed.Column));
        string among = failed > 0 ? " that meets the other conditions" : "";
        string[] seen =
        [
            .. Input.Sample.Select(row => row[blamed.Column].ToString()).Distinct().Where(cell => cell != ""),
        ];
        string listed = string.Join(", ", seen.Take(MostValuesListed).Select(Wording.Quote));
        string examples = seen.Length == 0 ? "" : $" The first values there are {listed}.";
        return new InputException(
            Message.Of($"{Setting.Where} keeps nothing: no row{among} has {values} in column {column}.{examples}")
        );
    }

    private sealed class Condition(int column)
    {
        private readonly List<double> numbers = [];

        public int Column => column;

        public string[] Values { get; private set; } = [];

        public bool WasMet { get; private set; }

        public void Allow(string value)
        {
            Values = [.. Values, value];
            if (NumberText.TryPlain(value, '.', out double number))
            {
                numbers.Add(number);
            }
        }

        /// <summary>Text matches in any letter case, and 2 matches 2.0. Codes such as 02 and 2 stay apart.</summary>
        public bool IsMetBy(ReadOnlySpan<char> cell)
        {
            bool isMet = Words.IsAmong(cell, Values) || (numbers.Count > 0 && cell.Contains('.') && HasNumber(cell));
            WasMet |= isMet;
            return isMet;
        }

        private bool HasNumber(ReadOnlySpan<char> cell) =>
            NumberText.TryPlain(cell, '.', out double number) && double.IsInteger(number) && numbers.Contains(number);
    }
}
