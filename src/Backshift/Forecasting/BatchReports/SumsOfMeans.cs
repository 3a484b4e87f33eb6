using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>
/// Adds up the forecasts of a batch as they come. Series that end at different times are forecast for different
/// periods, so there is a sum for each run of periods, and the total is the one that has most of the series.
/// </summary>
internal sealed class SumsOfMeans
{
    /// <summary>No further run of periods gets a sum once they hold this many numbers.</summary>
    private const int MostNumbers = 2_000_000;

    /// <summary>
    /// A few short series may show a calendar of their own. More than one in this many is a mixed batch.
    /// </summary>
    private const int SeriesForEachStray = 20;

    private readonly Dictionary<string, SumOfMeans> sumOfPeriods = [];
    private readonly List<SumOfMeans> sums = [];
    private long numbers;
    private Formula? lastFormula;
    private bool lastAddsUp;

    /// <summary>The first response that cannot be added.</summary>
    private string? unsuitable;

    /// <summary>The number of series so far.</summary>
    public int Count { get; private set; }

    /// <summary>The sum that has the most series; null if there is none.</summary>
    public SumOfMeans? Main => sums.MaxBy(sum => sum.Count);

    /// <summary>The names of the first series that are in other sums.</summary>
    public IEnumerable<string> Others => sums.Except([Main!]).SelectMany(sum => sum.Titles);

    /// <summary>Whether the response is a column or a product of columns, once any transform is undone.</summary>
    public bool AddsUp(Formula formula)
    {
        if (!ReferenceEquals(formula, lastFormula))
        {
            Formula bound = RowProducts.Bind(formula, name => Vocabulary.FindKeyword(name) is null);
            lastAddsUp = ResponseTransform.Inside(bound.Response).Bare is Name;
            lastFormula = formula;
        }

        return lastAddsUp;
    }

    /// <summary>Adds a series, and returns the sum that it went to, if any.</summary>
    public SumOfMeans? Add(SeriesFigures figures, Forecast forecast, ForecastPath path, ForecastSums? byPeriod)
    {
        Count++;
        if (!figures.AddsUp)
        {
            unsuitable ??= forecast.Formula.Response.Text;
            return null;
        }

        string periods = path.Time.Grid.Spacing + string.Join(' ', forecast.Select(point => point.Time));
        if (!sumOfPeriods.TryGetValue(periods, out SumOfMeans? sum) && numbers < MostNumbers)
        {
            sum = new SumOfMeans(path.Time);
            sumOfPeriods.Add(periods, sum);
            sums.Add(sum);
            numbers += sum.Size;
        }

        sum?.Add(figures, path, byPeriod);
        return sum;
    }

    /// <summary>Why the series have no total; null if they have one.</summary>
    public Message? Obstacle()
    {
        if (unsuitable is not null)
        {
            return $"There is no total, since {Wording.Quote(unsuitable)} may not add up over series.";
        }

        SumOfMeans main = Main!;
        SumOfMeans[] strays = [.. sums.Where(sum => !IsOneCalendar(sum, main))];
        if (strays.Sum(sum => (long)sum.Count) * SeriesForEachStray > Count)
        {
            string own = main.Time.Grid.Spacing;
            string other = strays.MaxBy(sum => sum.Count)!.Time.Grid.Spacing;
            string calendars = own == other ? $"{own}, on different days" : $"{own} and {other}";
            return $"There is no total, since the series have different calendars: {calendars}.";
        }

        if (2L * main.Count <= Count)
        {
            return Message.Of($"There is no total, since the series are forecast for different periods. With ")
                + Message.Of($"{Setting.Subtotals} they are all forecast for the same.");
        }

        return double.IsFinite(main.ToPath().Means.Sum()) ? null : (Message)"The total is too large to be a number.";
    }

    /// <summary>Days are one calendar, whichever of them each series is closed on.</summary>
    private static bool IsOneCalendar(SumOfMeans sum, SumOfMeans main)
    {
        bool areDays =
            sum.Time.Grid.ClockStep == TimeSpan.TicksPerDay && main.Time.Grid.ClockStep == TimeSpan.TicksPerDay;
        bool hasSameSpacing = sum.Time.Grid.Spacing == main.Time.Grid.Spacing;
        return areDays || (hasSameSpacing && main.Time.Locate(sum.Time, 0) is { IsOnCalendar: true });
    }
}
