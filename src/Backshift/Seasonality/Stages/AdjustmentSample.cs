using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Seasonality;

/// <summary>
/// A series as the adjustment takes it: in its own units, with its cycles, calendar and closures. In weekday data each
/// absent holiday has a row, so that five rows are always a week.
/// </summary>
internal sealed class AdjustmentSample
{
    /// <summary>With fewer values than this on open days, the trend and the noise cannot be told apart.</summary>
    private const int LeastOpenValues = 6;

    private readonly TimeIndex givenTime;
    private readonly WholeWeeks? weeks;

    public AdjustmentSample(Design design, SeasonalAdjustment settings, CancellationToken cancellation)
    {
        givenTime = design.Time;
        weeks = givenTime.HasWeekdaySeason ? WholeWeeks.Of(givenTime) : null;
        Name = design.History.Name;
        GivenTransform = design.Transform;
        Notices = design.Table.Notices;
        Time = weeks?.Time ?? givenTime;

        double[] values = InOwnUnits(design);
        Values = weeks?.Spread(values) ?? values;
        Cycles = SeasonCycles.Of(Time, Values);
        Calendar = new CalendarTerms(Time, Values, settings, cancellation);
        Closures = new Closures(Values, Time, Cycles, Calendar.DayShifts, settings.Outliers == OutlierHandling.Auto);

        double OrdinaryValue(double value, int t) =>
            Closures[t] == Closure.Open ? Calendar.DayShifts[t].Undo(value, Calendar.InLogs) : double.NaN;

        Ordinary = [.. Values.Select(OrdinaryValue)];
        if (Vectors.CountObserved(Ordinary) < LeastOpenValues)
        {
            throw new InputException($"{Wording.Quote(Name)} has too few values that are not zero to adjust.");
        }
    }

    public string Name { get; }

    /// <summary>The scale that the formula asks for; none where it leaves the choice open.</summary>
    public ResponseTransform GivenTransform { get; }

    public IReadOnlyList<Notice> Notices { get; }

    public TimeIndex Time { get; }

    public double[] Values { get; }

    /// <summary>The values less the effects of single days, and missing where they are closed.</summary>
    public double[] Ordinary { get; }

    public SeasonCycles Cycles { get; }

    public CalendarTerms Calendar { get; }

    public Closures Closures { get; }

    public int Length => Values.Length;

    /// <summary>A value for each row, as a series on the data's own calendar.</summary>
    public Series AsSeries(string name, double[] values) => new(name, givenTime, weeks?.Gather(values) ?? values);

    /// <summary>The expression inside any transform. Undoing the transform would change its last digits.</summary>
    private static double[] InOwnUnits(Design design)
    {
        if (design.Transform == ResponseTransform.None)
        {
            return design.Response;
        }

        var evaluator = new Evaluator(design.Table, design.Table.Sample);
        double[] inside = evaluator.Evaluate(ResponseTransform.Inside(design.Formula.Response));
        return inside[design.FirstRow..(design.FirstRow + design.Length)];
    }
}
