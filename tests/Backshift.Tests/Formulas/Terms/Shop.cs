using Backshift.Arima;
using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Volatility;

namespace Backshift.Tests.Formulas;

/// <summary>Ten years of months with two measured columns and two of text, for the tests of terms.</summary>
internal static class Shop
{
    public const int Rows = 120;

    public static readonly double[] X = new SeededRandom(1).Normals(Rows);
    public static readonly double[] Z = new SeededRandom(2).Normals(Rows);
    public static readonly string[] A = [.. Enumerable.Range(0, Rows).Select(t => "pqrrqpq".Substring(t % 7, 1))];
    public static readonly string[] B = [.. Enumerable.Range(0, Rows).Select(t => t % 5 < 2 ? "yes" : "no")];

    /// <summary>The slope of x is 1 where b is no, and 3 where it is yes.</summary>
    public static readonly double[] Y =
    [
        .. new SeededRandom(3).Normals(Rows).Select((noise, t) => 50 + (X[t] * (B[t] == "yes" ? 3 : 1)) + noise),
    ];

    public static Table Sample { get; } = With();

    public static Table With(params (string Name, double[] Values)[] more) =>
        new Table(TimeIndex.Count(Rows), [("y", Y), ("x", X), ("z", Z), .. more])
            .WithText("a", A)
            .WithText("b", B)
            .WithPeriod(4);

    public static double[] Column(Func<int, double> valueInRow) => [.. Enumerable.Range(0, Rows).Select(valueInRow)];

    public static RegressionFit Regress(Formula formula, Table? data = null) =>
        new RegressionModel { Formula = formula }.Fit(data ?? Sample);

    public static string Names(Fit fit) => string.Join(' ', fit.Coefficients.Select(coefficient => coefficient.Name));

    /// <summary>The last rows' forecasts, by a model that is fitted on 100 rows, saved, and given 15 more.</summary>
    public static double[] LaterForecasts(string family, Formula formula, Table data)
    {
        FittedModel fit = ModelOf(family, formula).Fit(data.Between(null, "100"));
        FittedModel later = SavedModel.FromJson(SavedModel.ToJson(fit)).Append(data.Between(null, "115"));
        return [.. later.Forecast(5).Select(point => point.Value)];
    }

    private static Model ModelOf(string family, Formula formula) =>
        family switch
        {
            "regress" => new RegressionModel { Formula = formula },
            "arima" => new ArimaModel(1, 0, 0) { Formula = formula },
            "arfima" => new ArfimaModel { Formula = formula },
            "garch" => new GarchModel { Formula = formula },
            "statespace" => StateSpaceModel.LocalLevel() with { Formula = formula },
            _ => new Forecaster { Formula = formula },
        };
}
