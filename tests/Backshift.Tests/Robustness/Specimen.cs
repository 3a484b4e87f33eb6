using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Robustness;

/// <summary>One kind of model that every test of this folder is run on. A new family or method is one more line of <see cref="All"/>.</summary>
internal sealed record Specimen(Model Model)
{
    public static IReadOnlyDictionary<string, Specimen> All { get; } = new Dictionary<string, Specimen>
    {
        ["arma"] = new(new ArimaModel(1, 0, 1)),
        ["arima-drift"] = new(new ArimaModel(1, 1, 0) { Drift = true }),
        ["airline"] = new(new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1)] }),
        ["css"] = new(new ArimaModel(1, 0, 1) { Method = ArimaMethod.Css }),
        ["uls"] = new(new ArimaModel(1, 0, 1) { Method = ArimaMethod.Uls }),
        ["one-step"] = new(new ArimaModel(1, 0, 1) { Method = ArimaMethod.OneStep }),
        ["hannan-rissanen"] = new(new ArimaModel(1, 0, 1) { Method = ArimaMethod.HannanRissanen }),
        ["yule-walker"] = new(new ArimaModel(2, 0, 0) { Method = ArimaMethod.YuleWalker }),
        ["burg"] = new(new ArimaModel(3, 0, 0) { Method = ArimaMethod.Burg }),
        ["moments"] = new(new ArimaModel(1, 0, 1) { Method = ArimaMethod.Moments }),
        ["search"] = new(new ArimaSearch { MaxOrder = 2 }),
        ["automatic"] = new(new Forecaster()),
        ["arfima"] = new(new ArfimaModel(0, 1)),
        ["whittle"] = new(new ArfimaModel(0, 0) { Method = ArfimaMethod.Whittle }),
        ["local-level"] = new(StateSpaceModel.LocalLevel()),
        ["structural"] = new(StateSpaceModel.Structural(4)),
        ["ols"] = new(new RegressionModel()) { Terms = "x" },
        ["newey-west"] = new(new RegressionModel { Covariance = new(CovarianceKind.Hac) { Prewhiten = true } }) { Terms = "lag(y,1) + lag(x,0:2)" },
        ["prais-winsten"] = new(new RegressionModel { Method = RegressionMethod.PraisWinsten }) { Terms = "x" },
        ["cochrane-orcutt"] = new(new RegressionModel { Method = RegressionMethod.CochraneOrcutt, Errors = new(2) }) { Terms = "x" },
        ["fgls"] = new(new RegressionModel { Method = RegressionMethod.Fgls, Errors = new(1, 1) }) { Terms = "x" },
        ["regress-ml"] = new(new RegressionModel { Errors = new(1) }) { Terms = "pdl(x,3,1)" },
        ["nls"] = new(new RegressionModel { Method = RegressionMethod.Nls }) { Terms = "x" },
        ["hatanaka"] = new(new RegressionModel { Method = RegressionMethod.Hatanaka }) { Terms = "lag(y,1) + x" },
        ["gmm"] = new(new RegressionModel { Method = RegressionMethod.Gmm }) { Terms = "x", Instruments = "x + lag(x,1)" },
        ["panel-fixed"] = new(new PanelModel { Unit = "a" }) { Terms = "x" },
        ["panel-random"] = new(new PanelModel { Unit = "a", Effects = PanelEffects.Random, Errors = new(1) }) { Terms = "x" },
        ["garch"] = new(new GarchModel()),
        ["gjr-t"] = new(new GarchModel { Variance = VarianceFamily.Gjr, Distribution = Innovations.StudentT, Ar = 1, Paths = 200 }),
        ["egarch"] = new(new GarchModel { Variance = VarianceFamily.Egarch, Paths = 200 }),
        ["garch-in-mean"] = new(new GarchModel { InMean = InMean.StandardDeviation, Paths = 200 }),
        ["two-step-arch"] = new(new GarchModel { Garch = 0, Method = GarchMethod.TwoStep }),
    };

    public static TheoryData<string> Names => [.. All.Keys];

    /// <summary>The terms that the model always has, in x and y.</summary>
    public string? Terms { get; init; }

    public string? Instruments { get; init; }

    /// <summary>All the cases for the first model of each family, and a share of them for its variants.</summary>
    public static IEnumerable<T> Cases<T>(string name, IEnumerable<T> cases) =>
        Trials.Share(cases, name, All.First(other => other.Value.Model.GetType() == All[name].Model.GetType()).Key == name ? 1 : 3);

    /// <summary>A series that the model suits, whose last 12 values are held back: ARMA(1,1) about 10, or GARCH(1,1) returns.</summary>
    public double[] Typical(int draw = 0) => Model is GarchModel
        ? [.. new GarchModel { Seed = 3 + draw, Fixed = new Dictionary<string, double> { ["const"] = 0.1, ["omega"] = 0.1, ["alpha1"] = 0.2, ["beta1"] = 0.7 } }.Simulate(312).Values]
        : Samples.Arma(132, 11 + draw, [0.6], [0.3], mean: 10);

    /// <summary>The model of y on its own terms and any further ones.</summary>
    public Model With(string? terms = null, string response = "y")
    {
        static string Sum(params string?[] parts) => string.Join(" + ", parts.OfType<string>());
        string right = Sum(Terms?.Replace("(y,", $"({response},", StringComparison.Ordinal), terms) + (Instruments is null ? "" : " | " + Sum(Instruments, terms));
        return Model with { Formula = Formula.Parse(right == "" ? response : $"{response} ~ {right}") };
    }

    /// <summary>A table of the rows; a panel has them as unit a, and rotated as four more units.</summary>
    public Table Table(Rows rows)
    {
        if (Model is not PanelModel)
        {
            return Backshift.Data.Table.FromDates(rows.Dates, rows.Columns);
        }

        // Whole years, so that the seasons stay in their places.
        int n = rows.Dates.Length;
        int[] byDate = [.. Enumerable.Range(0, n).OrderBy(i => rows.Dates[i])];
        (int Unit, int Date, int Row)[] cells = [.. Enumerable.Range(0, 5 * n).Select(i => (i / n, i < n ? i : byDate[i % n], i < n ? i : byDate[((i % n) + (12 * (i / n))) % n]))];
        return Backshift.Data.Table.FromPanel(
            [.. cells.Select(cell => "abcde"[cell.Unit].ToString())],
            [.. cells.Select(cell => rows.Dates[cell.Date])],
            rows.Columns.Select(column => (column.Name, Array.ConvertAll(cells, cell => column.Values[cell.Row]))));
    }

    /// <summary>Fits the model to all but the last 12 rows, which supply future regressors.</summary>
    public FittedModel Fit(Rows rows, string? terms = null, string response = "y")
    {
        Table table = Table(rows);
        return With(terms, response).Fit(table.WithSample(0, table.Time.Length - Rows.HeldBack), TestContext.Current.CancellationToken);
    }
}
