using System.Runtime.CompilerServices;

namespace Backshift.Data;

// C# 12 and F# spread arguments only into an array, so each member that takes a params sequence has a twin that takes
// one. Its low priority hides it from later versions of C#, where it could make a call ambiguous.
public sealed partial class Table
{
    /// <inheritdoc cref="Table(TimeIndex, IEnumerable{ValueTuple{string, double[]}})"/>
    [OverloadResolutionPriority(-1)]
    public Table(TimeIndex time, params (string Name, double[] Values)[] columns)
        : this(time, columns.AsEnumerable()) { }

    /// <inheritdoc cref="FromDates(IReadOnlyList{DateTime}, IEnumerable{ValueTuple{string, double[]}})"/>
    [OverloadResolutionPriority(-1)]
    public static Table FromDates(IReadOnlyList<DateTime> times, params (string Name, double[] Values)[] columns) =>
        FromDates(times, columns.AsEnumerable());

    /// <inheritdoc cref="FromDates(IReadOnlyList{DateTime}, IEnumerable{ValueTuple{string, double[]}})"/>
    [OverloadResolutionPriority(-1)]
    public static Table FromDates(IReadOnlyList<DateOnly> times, params (string Name, double[] Values)[] columns) =>
        FromDates(times, columns.AsEnumerable());

    /// <inheritdoc
    ///     cref="FromPanel(IReadOnlyList{string}, IReadOnlyList{int}, IEnumerable{ValueTuple{string, double[]}})"/>
    [OverloadResolutionPriority(-1)]
    public static Table FromPanel(
        IReadOnlyList<string> units,
        IReadOnlyList<int> times,
        params (string Name, double[] Values)[] columns
    ) => FromPanel(units, times, columns.AsEnumerable());

    /// <inheritdoc
    ///     cref="FromPanel(IReadOnlyList{string}, IReadOnlyList{int}, IEnumerable{ValueTuple{string, double[]}})"/>
    [OverloadResolutionPriority(-1)]
    public static Table FromPanel(
        IReadOnlyList<string> units,
        IReadOnlyList<DateTime> times,
        params (string Name, double[] Values)[] columns
    ) => FromPanel(units, times, columns.AsEnumerable());
}
