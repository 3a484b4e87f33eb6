using System.Numerics;
using Backshift.Parsing;

namespace Backshift.Data;

/// <summary>
/// Names the columns of a table, and says how each is taken from a row. Each method adds a column and returns this same
/// object, so that calls can be chained.
/// </summary>
/// <typeparam name="T">The type of a row.</typeparam>
public sealed class ColumnSelectors<T>
{
    private readonly List<SelectedColumn<T>> columns = [];

    internal ColumnSelectors() { }

    /// <summary>Adds a column of numbers. NaN is missing.</summary>
    /// <typeparam name="TValue">A type of number, such as double, decimal, int or long.</typeparam>
    /// <param name="name">The name by which a formula refers to the column.</param>
    /// <param name="value">Gives a row's value.</param>
    /// <exception cref="InputException">The name is blank or taken.</exception>
    public ColumnSelectors<T> Number<TValue>(string name, Func<T, TValue> value)
        where TValue : struct, INumber<TValue>
    {
        ArgumentNullException.ThrowIfNull(value);
        return Add(name, row => TypedValue.ToDouble(value(row)));
    }

    /// <summary>Adds a column of numbers. Null and NaN are missing.</summary>
    /// <inheritdoc cref="Number{TValue}(string, Func{T, TValue})"/>
    public ColumnSelectors<T> Number<TValue>(string name, Func<T, TValue?> value)
        where TValue : struct, INumber<TValue>
    {
        ArgumentNullException.ThrowIfNull(value);
        return Add(name, row => value(row) is { } number ? TypedValue.ToDouble(number) : double.NaN);
    }

    /// <summary>Adds a column that is 1 for true and 0 for false. Its sum counts the rows that are true.</summary>
    /// <param name="name">The name by which a formula refers to the column.</param>
    /// <param name="value">Gives a row's value.</param>
    /// <exception cref="InputException">The name is blank or taken.</exception>
    public ColumnSelectors<T> Flag(string name, Func<T, bool> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return Add(name, row => NumberOf(value(row)));
    }

    /// <summary>Adds a column that is 1 for true, 0 for false and missing for null.</summary>
    /// <inheritdoc cref="Flag(string, Func{T, bool})"/>
    public ColumnSelectors<T> Flag(string name, Func<T, bool?> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        return Add(name, row => value(row) is { } flag ? NumberOf(flag) : double.NaN);
    }

    /// <summary>
    /// Adds a column of text, which cannot be aggregated. As a term of a formula it gives a dummy for each level but
    /// the first. Null is missing, and the empty text is as an empty cell of a file.
    /// </summary>
    /// <inheritdoc cref="Flag(string, Func{T, bool})"/>
    public ColumnSelectors<T> Text(string name, Func<T, string?> value)
    {
        ArgumentNullException.ThrowIfNull(value);
        var levels = new LevelCodes();
        return Add(name, row => value(row) is { } text ? levels.Of(text) : double.NaN, levels);
    }

    /// <summary>The names of the columns.</summary>
    public override string ToString() => string.Join(", ", columns.Select(column => column.Name));

    /// <summary>The columns that a caller asks for, with no rows yet.</summary>
    internal static SelectedColumn<T>[] Choose(Action<ColumnSelectors<T>> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        var selectors = new ColumnSelectors<T>();
        columns(selectors);
        if (selectors.columns.Count == 0)
        {
            throw new InputException("A table needs a column. Add one with Number, Flag or Text.");
        }

        return [.. selectors.columns];
    }

    private static double NumberOf(bool flag) => flag ? 1 : 0;

    private ColumnSelectors<T> Add(string name, Func<T, double> valueOf, LevelCodes? levels = null)
    {
        ArgumentNullException.ThrowIfNull(name);
        if (string.IsNullOrWhiteSpace(name))
        {
            throw new InputException("The name of a column is blank.");
        }

        if (columns.Exists(column => column.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
        {
            throw ColumnLookup.RepeatedName(name, count: 2);
        }

        columns.Add(new SelectedColumn<T>(name, valueOf, levels));
        return this;
    }
}
