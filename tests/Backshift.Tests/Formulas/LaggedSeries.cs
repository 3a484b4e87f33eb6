using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Volatility;

namespace Backshift.Tests.Formulas;

/// <summary>A positive series y that follows its own lags and x, and a model of each family to fit to it.</summary>
internal static class LaggedSeries
{
    public const int Length = 170;

    /// <summary>The last period of the estimation sample. Later rows supply future regressors.</summary>
    public const string Origin = "2149";

    public static TheoryData<string> Families =>
        ["ols", "prais-winsten", "ml", "nls", "arima", "arfima", "statespace", "panel", "garch", "automatic"];

    public static Table Draw(int seed) => Of(Columns(seed));

    public static Table Of(params (string Name, double[] Values)[] columns) =>
        new(TimeIndex.Yearly(2000, columns[0].Values.Length), columns);

    public static (string Name, double[] Values)[] Columns(int seed)
    {
        var random = new SeededRandom(seed);
        double[] y = Vectors.Filled(Length, 50);
        double[] x = Vectors.Filled(Length, 10);
        double[] w = Vectors.Filled(Length, 5);
        double shock = 0;
        for (int t = 2; t < Length; t++)
        {
            x[t] = 4 + (0.6 * x[t - 1]) + random.Normal();
            w[t] = 5 + (0.3 * random.Normal());
            shock = Math.Sqrt(0.5 + (0.4 * shock * shock)) * random.Normal();
            y[t] = 7 + (0.9 * y[t - 1]) - (0.2 * y[t - 2]) + (0.5 * x[t]) + (0.3 * x[t - 1]) + shock;
        }

        return [("y", y), ("x", x), ("w", w)];
    }

    /// <summary>A panel of three such series, named a, b and c, of which a is the one that has the seed.</summary>
    public static Table Panel(int seed, Action<(string Name, double[] Values)[]>? revise = null)
    {
        (string Name, double[] Values)[][] units = [Columns(seed), Columns(seed + 100), Columns(seed + 200)];
        revise?.Invoke(units[1]);
        string[] names = [.. "abc".SelectMany(name => Enumerable.Repeat(name.ToString(), Length))];
        int[] years = [.. Enumerable.Range(0, names.Length).Select(row => 2000 + (row % Length))];
        return Table.FromPanel(
            names,
            years,
            units[0].Select((column, j) => (column.Name, units.SelectMany(unit => unit[j].Values).ToArray()))
        );
    }

    public static Model ModelOf(string family, string formula) =>
        family switch
        {
            "ols" => new RegressionModel(formula),
            "prais-winsten" => new RegressionModel(formula) { Method = RegressionMethod.PraisWinsten },
            "ml" => new RegressionModel(formula) { Method = RegressionMethod.Ml, Errors = new(0, 1) },
            "nls" => new RegressionModel(formula) { Method = RegressionMethod.Nls, Errors = new(0, 1) },
            "arima" => new ArimaModel(0, 0, 1) { Formula = formula },
            "arfima" => new ArfimaModel(0, 0) { Formula = formula },
            "statespace" => StateSpaceModel.LocalLevel() with { Formula = formula },
            "panel" => new PanelModel(formula) { Effects = PanelEffects.Fixed, Unit = "a" },
            "garch" => new GarchModel(formula) { Garch = 0, Paths = 500 },
            _ => new Forecaster { Formula = formula },
        };

    public static FittedModel Fit(string family, string formula, int seed = 1)
    {
        Table data = family == "panel" ? Panel(seed) : Draw(seed);
        return ModelOf(family, formula).Fit(data.Between("2010", Origin));
    }
}
