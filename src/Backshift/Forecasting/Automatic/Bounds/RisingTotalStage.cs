using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// A total that has never fallen, and is forecast not to. A series that grows fast has not fallen either, so the lack
/// of falls must be more than its growth explains: were its n growth rates normal, with their own mean m and standard
/// deviation s, the chance of none would be Phi(m / s)^n.
/// </summary>
/// <param name="Last">The last value, in the data's own units.</param>
/// <param name="HasFallen">Whether an appended value fell, which ends the rule.</param>
internal sealed record RisingTotalStage(double Last, bool HasFallen) : Stage
{
    public const string SavedKind = "total";

    /// <summary>A lack of falls that is less likely than this is no accident.</summary>
    private const double Significance = 0.001;

    /// <summary>A price that was raised a few times is no total. Ten tosses of a coin reach the significance.</summary>
    private const int FewestRises = 10;

    /// <summary>After this many rises, whatever their cause, a fall is too rare for any usual limit to show.</summary>
    private const int ConclusiveRises = 100;

    public override string Kind => SavedKind;

    /// <summary>The stage of a total that never fell; null for any other series.</summary>
    public static StageResult? Find(Design rows)
    {
        if (rows.Formula.Response.Bare is Call { Definition: DifferenceFunction } || Falls(rows.Response))
        {
            return null;
        }

        double[] values = Observed(rows);
        double[] rates = GrowthRates(values);
        int rises = rates.Count(rate => rate > 0);
        bool isTotal = rises >= ConclusiveRises || (rises >= FewestRises && ChanceOfNoFall(rates) < Significance);
        return isTotal ? new StageResult(new RisingTotalStage(values[^1], HasFallen: false), rows) : null;
    }

    public static RisingTotalStage Load(DocumentNode saved) => new(saved.Number("last"), saved.Flag("fallen"));

    public override IEnumerable<string> Sentences() =>
        HasFallen ? [] : ["The series has never fallen, so the forecast and its limits assume that it will not."];

    public override StageResult Append(Design rows, CancellationToken cancellation)
    {
        double[] values = [Last, .. Observed(rows)];
        return new StageResult(new RisingTotalStage(values[^1], HasFallen || Falls(values)), rows);
    }

    /// <summary>Where no path falls, no quantile or mean does: each is raised to that of the period before.</summary>
    public void KeepFromFalling(ForecastPoint[] points)
    {
        for (int h = 1; h < points.Length && !HasFallen; h++)
        {
            ForecastPoint before = points[h - 1];
            ForecastPoint point = points[h];
            points[h] = new ForecastPoint
            {
                Time = point.Time,
                Value = Math.Max(before.Value, point.Value),
                Mean = Math.Max(before.Mean, point.Mean),
                Intervals = [.. before.Intervals.Zip(point.Intervals, Higher)],
                ModelledMean = Math.Max(before.ModelledMean, point.ModelledMean),
                ModelledStandardError = point.ModelledStandardError,
            };
        }
    }

    public override void Save(DocumentNode saved)
    {
        saved.Add("last", Last);
        saved.Add("fallen", HasFallen);
    }

    private static Interval Higher(Interval before, Interval own) =>
        own with
        {
            Lower = Math.Max(before.Lower, own.Lower),
            Upper = Math.Max(before.Upper, own.Upper),
        };

    private static double[] Observed(Design rows) =>
        [.. rows.Response.Where(value => !double.IsNaN(value)).Select(rows.Transform.Undo)];

    private static bool Falls(double[] values)
    {
        double last = double.NegativeInfinity;
        foreach (double value in values)
        {
            if (value < last)
            {
                return true;
            }

            last = double.IsNaN(value) ? last : value;
        }

        return false;
    }

    /// <summary>Each change over the mean size of its two values. Zeros before a start have no rate.</summary>
    private static double[] GrowthRates(double[] values)
    {
        List<double> rates = [];
        for (int t = 1; t < values.Length; t++)
        {
            double size = (Math.Abs(values[t - 1]) / 2) + (Math.Abs(values[t]) / 2);
            if (size > 0)
            {
                rates.Add((values[t] - values[t - 1]) / size);
            }
        }

        return [.. rates];
    }

    private static double ChanceOfNoFall(double[] rates)
    {
        double[] centered = Vectors.Centered(rates);
        double deviation = Math.Sqrt(Vectors.Dot(centered, centered) / (rates.Length - 1));
        return Math.Pow(Tails.Normal(-Vectors.Mean(rates) / deviation), rates.Length);
    }
}
