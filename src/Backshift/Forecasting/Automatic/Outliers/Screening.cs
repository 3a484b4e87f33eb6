using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// The search for outliers before any model has been chosen. It uses ARIMA(0,1,1) with a drift, or the airline model,
/// which between them come close to most series. It runs on the data and on its logarithm, and keeps whichever
/// explains the series better once the outliers are paid for.
/// </summary>
/// <param name="Scale">The response that was searched. In it a stray zero has a neighbour's value.</param>
/// <param name="Detection">What was found.</param>
internal sealed record Screening(ResponseScale Scale, Detection Detection)
{
    /// <summary>The most rows to search. Each outlier costs time and memory in proportion to them.</summary>
    public const int MostRows = 5000;

    /// <summary>With two values at a place in the season, either could be the odd one.</summary>
    private const int LeastCycles = 3;

    /// <summary>The longest season of the airline model, whose start costs the square of its length.</summary>
    private const int LongestSeason = 200;

    /// <summary>Counts that are mostly below this are too skewed for a normal test.</summary>
    private const int SmallCount = 10;

    /// <summary>Zeros are stray if at most one value in this many is zero, and nothing else comes near zero.</summary>
    private const int ValuesPerStrayZero = 10;

    /// <summary>A value below this share of the median is near zero.</summary>
    private const double NearZero = 0.05;

    /// <summary>The MA coefficient of a level that takes up a fifth of each shock.</summary>
    private const double SlowLevelMa = -0.8;

    /// <summary>Among this many values, an outlier large enough to change the model cannot hide in it.</summary>
    private const int TooLongToMask = 500;

    /// <summary>The season of the model; 1 for none.</summary>
    public int Period => Detection.Model.Dynamics.Structure.Periods[^1];

    /// <summary>The better search; null where the series is not one to screen, is exact, or is too short.</summary>
    public static Screening? Run(Design rows, CancellationToken cancellation)
    {
        if (IsSparse(rows.Response))
        {
            return null;
        }

        bool isPlain = rows.Transform == ResponseTransform.None;
        int[] zeros = isPlain ? StrayZeros(rows.Response, rows.Time) : [];
        double[] response = WithNeighbors(rows.Response, zeros);
        bool allowsLogs = isPlain && !Array.Exists(response, value => value <= 0);
        Screening?[] searches = Array.ConvertAll(ResponseScale.Of(response, allowsLogs), scale =>
            Run(rows, scale, zeros, cancellation)
        );

        // A series that follows a rule exactly on one scale has no outliers, however it looks on the other.
        return Array.Exists(searches, search => search is null) ? null : searches.MaxBy(search => search!.Score());
    }

    /// <summary>
    /// The model's regressors: a drift, which a seasonal difference makes needless; the days of the week where holidays
    /// put them out of step with the rows; and the formula's.
    /// </summary>
    public static double[][] Columns(TimeIndex time, Regressor[] regressors)
    {
        const int Week = WeekdayGrid.WeekdaysInWeek;
        double[] Column(Func<int, double> value) => [.. Enumerable.Range(0, time.Length).Select(value)];

        List<double[]> columns = [Column(t => (double)time.Start + t)];
        for (int day = 1; day < Week && time.HasWeekdaySeason; day++)
        {
            columns.Add(Column(t => time.SeasonAt(t, Week) == day ? 1 : 0));
        }

        return [.. columns, .. regressors.Select(column => column.Values)];
    }

    private static Screening? Run(Design rows, ResponseScale scale, int[] zeros, CancellationToken cancellation)
    {
        double[][] columns = Columns(rows.Time, rows.Regressors);
        int[] periods = [1, .. Seasons(rows)];
        ScreeningModel? Best(double[] values)
        {
            ScreeningModel?[] models = Array.ConvertAll(periods, period => Fit(values, columns, period, cancellation));
            return models.Contains(null) ? null : models.MaxBy(model => model!.LogLikelihood / model.Observations);
        }

        if (Best(scale.Values) is not { } plain)
        {
            return null;
        }

        ScreeningModel start = Unmasked(plain, scale.Values, columns, zeros, cancellation) ?? plain;
        Detection? detection = OutlierDetector.InTurns(scale.Values, columns, start, Best, zeros, cancellation);
        if (detection is { Search.Shocks: [] })
        {
            detection = detection with { Model = plain };
        }

        return detection is null || !(detection.Search.Scales[^1] > 0) ? null : new Screening(scale, detection);
    }

    /// <summary>
    /// A shift or an episode makes a noisy series look like a random walk, in which it is nothing unusual. So the
    /// largest outlier is also sought as if the level moved slowly. This gives the model without it, if the gain in
    /// likelihood pays its price.
    /// </summary>
    private static ScreeningModel? Unmasked(
        ScreeningModel plain,
        double[] values,
        double[][] columns,
        int[] zeros,
        CancellationToken cancellation
    )
    {
        ArimaDynamics model = plain.Dynamics;
        if (model.Coefficients[0] <= SlowLevelMa || plain.Observations >= TooLongToMask)
        {
            return null;
        }

        var slow = new ArimaDynamics(model.Structure, [SlowLevelMa, .. model.Coefficients[1..]], model.Differences);
        var search = new OutlierSearch(values, columns, slow, zeros, cancellation, onlyLargest: true);
        if (search.Shocks.Length == 0)
        {
            return null;
        }

        double[] cleaned = Shock.Remove(values, search.Shocks);
        ScreeningModel? without = Fit(cleaned, columns, model.Structure.Periods[^1], cancellation);
        return 2 * (without?.LogLikelihood - plain.LogLikelihood) > search.Price ? without : null;
    }

    /// <summary>Fits the airline model, or for a period of 1 ARIMA(0,1,1), with <see cref="Columns"/>.</summary>
    public static ScreeningModel? Fit(double[] values, double[][] columns, int period, CancellationToken cancellation)
    {
        if (period == 1)
        {
            return ScreeningModel.Fit(values, columns, new ArmaStructure([0, 1], [1]), [1], cancellation);
        }

        var airline = new ArmaStructure([0, 1, 0, 1], [1, period]);
        return ScreeningModel.Fit(values, columns[1..], airline, [1, period], cancellation);
    }

    private static IEnumerable<int> Seasons(Design rows)
    {
        int observations = Vectors.CountObserved(rows.Response);
        double[] cycles = rows.Time.HasWeekdaySeason ? [] : rows.Time.Cycles;
        return cycles
            .Select(cycle => (int)Math.Round(cycle))
            .Where(period =>
                period is > 1 and <= LongestSeason && observations >= (LeastCycles * period) + rows.Regressors.Length
            );
    }

    /// <summary>Small counts, or demand that is zero a third of the time: a large value is ordinary there.</summary>
    private static bool IsSparse(double[] response)
    {
        double[] values = Array.FindAll(response, value => !double.IsNaN(value));
        if (Array.Exists(values, value => value < 0))
        {
            return false;
        }

        bool isMostlySmall = 4 * values.Count(value => value >= SmallCount) < values.Length;
        bool isOftenZero = 3 * values.Count(value => value == 0) > values.Length;
        return isOftenZero || (isMostlySmall && Array.TrueForAll(values, double.IsInteger));
    }

    /// <summary>The rows of a few zeros in data that is otherwise well above zero, unless they keep a season.</summary>
    private static int[] StrayZeros(double[] response, TimeIndex time)
    {
        int[] zeros = [.. Enumerable.Range(0, response.Length).Where(t => response[t] == 0)];
        if (zeros.Length == 0 || zeros.Length * ValuesPerStrayZero > Vectors.CountObserved(response))
        {
            return [];
        }

        double least = Math.Max(0, NearZero * NoiseScale.Median(response));
        if (Array.Exists(response, value => value != 0 && value <= least))
        {
            return [];
        }

        bool IsZero(int row) => row >= 0 && row < response.Length && response[row] == 0;
        int recurring = zeros.Count(row => Recurrence.SamePlaces(row, time.Cycles).Any(IsZero));
        return 2 * recurring > zeros.Length ? [] : zeros;
    }

    /// <summary>The values with the last positive one, or else the first, standing in for each zero.</summary>
    private static double[] WithNeighbors(double[] response, int[] zeros)
    {
        double[] filled = [.. response];
        foreach (int row in zeros)
        {
            int before = Array.FindLastIndex(filled, row, value => value > 0);
            filled[row] = before >= 0 ? filled[before] : Array.Find(filled, value => value > 0);
        }

        return filled;
    }

    /// <summary>
    /// The log-likelihood of an observation in the data's units, less its share of the outliers' prices. In logarithms
    /// an episode's length is not charged, since a dip that only they show would still mislead their members.
    /// </summary>
    private double Score()
    {
        (OutlierSearch search, ScreeningModel model) = Detection;
        int furtherPeriods = Scale.InLogs ? 0 : search.Shocks.Sum(shock => shock.Effects.Length - 1);
        double price = (search.Shocks.Length * search.Price) + (furtherPeriods * OutlierSearch.FurtherPeriodPrice);
        double score = (model.LogLikelihood - (price / 2)) / model.Observations;
        if (!Scale.InLogs)
        {
            return score;
        }

        // The Jacobian of the logarithm.
        double[] ordinary = Shock.Remove(Scale.Values, search.Shocks.Where(shock => !shock.IsShift));
        return score - ordinary.Where(value => !double.IsNaN(value)).Average();
    }
}
