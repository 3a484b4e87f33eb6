using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The outlier stage of sparse demand, where every sale stands out from the zeros and large lots are ordinary. Only a
/// sale that lies far beyond the tail of all the others is a spike, and it becomes a missing value. Two such sales are
/// a habit.
/// </summary>
/// <param name="Ceiling">The largest sale that the others make plausible.</param>
/// <param name="Expected">The mean of the other periods.</param>
internal sealed record LoneSaleStage(double Ceiling, double Expected) : Stage
{
    public const string SavedKind = "lone-sale";

    /// <summary>
    /// In a Pareto tail, the largest logarithm leads the next by more than the k after it exceed their threshold in all
    /// with probability 2^-k, whatever the tail's index. With this k that is one in a thousand.
    /// </summary>
    private const int TailSales = 10;

    /// <summary>Small counts tie, and then show no tail; so a spike must also be this many median sales.</summary>
    private const double LeastRatio = 10;

    public override string Kind => SavedKind;

    /// <summary>The sale that was set aside, if any.</summary>
    public Outlier[] Outliers { get; init; } = [];

    /// <summary>The stage of a series that has enough sales to show their tail; otherwise null.</summary>
    public static StageResult? Find(Design rows)
    {
        double[] sales = [.. rows.Response.Where(value => value > 0).OrderDescending()];
        if (sales.Length < TailSales + 2)
        {
            return null;
        }

        double[] others = [.. rows.Response];
        int largest = Array.IndexOf(others, sales[0]);
        others[largest] = double.NaN;
        var stage = new LoneSaleStage(CeilingOf(sales[1..]), Vectors.Mean(others));
        if (sales[0] > stage.Ceiling && !RegressorsMove(rows, largest))
        {
            return new StageResult(stage.SettingAside(rows, largest), rows.WithResponse(others));
        }

        return new StageResult(new LoneSaleStage(CeilingOf(sales), Vectors.Mean(rows.Response)), rows);
    }

    public static LoneSaleStage Load(DocumentNode saved)
    {
        var stage = new LoneSaleStage(saved.Number("ceiling"), saved.Number("expected"));
        return saved.Has("time") ? stage.SettingAside(saved.Text("time"), saved.Number("value")) : stage;
    }

    public override void Save(DocumentNode saved)
    {
        saved.Add("ceiling", Ceiling);
        saved.Add("expected", Expected);
        if (Outliers is [var spike])
        {
            saved.Add("time", spike.Time);
            saved.Add("value", spike.Value);
        }
    }

    public override IEnumerable<string> Sentences() =>
        Outliers.Select(spike =>
            $"The value of {Wording.Number(spike.Value)} at {spike.Time} is far beyond any other, and is set aside."
        );

    /// <summary>A model with regressors takes every new row, since they may explain it.</summary>
    public override StageResult Append(Design rows, CancellationToken cancellation)
    {
        int row = Array.FindIndex(rows.Response, value => value > Ceiling);
        if (row < 0 || Outliers.Length > 0 || rows.Regressors.Length > 0)
        {
            return new StageResult(this, rows);
        }

        double[] others = [.. rows.Response];
        others[row] = double.NaN;
        return new StageResult(SettingAside(rows, row), rows.WithResponse(others));
    }

    /// <summary>The largest plausible sale beside these, which are in descending order.</summary>
    private static double CeilingOf(double[] sales)
    {
        double excess = sales.Take(TailSales).Sum(sale => Math.Log(sale / sales[TailSales]));
        double ceiling = Math.Max(sales[0] * Math.Exp(excess), LeastRatio * sales[sales.Length / 2]);
        return Math.Min(double.MaxValue, ceiling);
    }

    /// <summary>Whether any regressor changes at a row, and so may be the cause of its sale.</summary>
    private static bool RegressorsMove(Design rows, int row) =>
        Array.Exists(rows.Regressors, column => column.Values[row] != column.Values[row > 0 ? row - 1 : 1]);

    private LoneSaleStage SettingAside(Design rows, int row) => SettingAside(rows.Time.Label(row), rows.Response[row]);

    private LoneSaleStage SettingAside(string time, double value) =>
        this with
        {
            Outliers = [new Outlier(time, until: null, OutlierKind.Spike, value, Expected)],
        };
}
