using Backshift.Arima;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Multivariate;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Volatility;

namespace Backshift.Tests.Support;

/// <summary>
/// The one list of families in the tests. A new family or estimator is entered here, and is then put through the tests
/// of robustness, options, backtests, reports and released files.
/// </summary>
internal static class ModelFamilies
{
    private const string OfLikelihood = "hessian opg sandwich";
    private const string OfLeastSquares = "classical hc0 hc1 hc2 hc3 hac";
    private const string OfNonlinearLeastSquares = "classical hc0 hc1 hac";
    private const string NoVariance = "no variance to model";
    private const string NoErrors = "no errors to model";

    private static readonly string[] HacOptions = ["--hac-lags", "--kernel", "--prewhiten"];

    public static IReadOnlyList<ModelFamily> All { get; } =
    [
        new("forecast")
        {
            Specimens = [Automatic()],
            Arguments = ["y --period 1"],
            RefusedOptions = ["--parameter-uncertainty"],
            Backtests = [new("", "y", RefitEvery: 1), new("", "y ~ x", RefitEvery: 0)],
            Reports =
            [
                [Samples.Classic("airline")],
                [Samples.Classic("uk-employment"), "emp", "--id", "firm"],
            ],
        },
        new("arima")
        {
            Specimens = [.. ArimaByLikelihood(), .. ArimaByLeastSquares(), .. ArimaByMoments()],
            Arguments = ["y --order 1,0,0 --horizon 2", "y --period 1", "y --order 0,1,0"],
            Backtests =
            [
                new("", "log(y)", RefitEvery: 1),
                new("--order 1,0,1", "y ~ lag(x,0:1) + trend", RefitEvery: 0),
                new("--order 1,0,0", "y ~ lead(x,1)", RefitEvery: 2),
            ],
            Reports =
            [
                [Samples.Classic("airline"), "log(passengers)", "--order=2,1,1", "--seasonal=0,1,1", "--horizon=24"],
            ],
        },
        new("arfima")
        {
            Specimens = [.. LongMemory()],
            Arguments = ["y --order 0,0 --horizon 2", "y --max-order 1 --candidates"],
            RefusedOptions = HacOptions,
            Backtests = [new("--order 0,0", "y", RefitEvery: 3)],
        },
        new("statespace")
        {
            Specimens = [.. StateSpace()],
            Arguments = ["y --system local-level --horizon 2", "y --system arima --order 1,1,0"],
            RefusedOptions = HacOptions,
            Backtests = [new("", "y", RefitEvery: 0)],
            Reports =
            [
                [Samples.Classic("nile"), "--system", "local-trend", "--components"],
            ],
        },
        new("regress")
        {
            Specimens = [.. Regression(), .. FeasibleGls(), .. RegressionBySearch()],
            Arguments =
            [
                "y~x --to 2006-06 --horizon 2",
                "y~x --method prais-winsten",
                "y~lag(y,1)+lag(x,0:3)",
                "y~x|x+lag(x,1)",
            ],
            Backtests = [new("--errors ar1", "y ~ lag(y,1) + x", RefitEvery: 2)],
            Reports =
            [
                [Samples.Classic("us-macro"), "log(consumption) ~ lag(log(dpi),0:4)"],
            ],
        },
        new("panel")
        {
            Specimens = [.. Panel()],
            Arguments =
            [
                "y~x --id unit",
                "y~x --id unit --to 2000-11 --unit u0 --horizon 2",
                "y~x|lag(x,1:2) --id unit",
            ],
            RefusedOptions = ["--parameter-uncertainty"],
        },
        new("garch")
        {
            Specimens = [.. Garch(), TwoStepArch()],
            Arguments = ["y --horizon 2", "y --garch 0 --arch 2"],
            RefusedOptions = [.. HacOptions, "--parameter-uncertainty"],
            Backtests = [new("--arma 1,0 --paths 2000", "y", RefitEvery: 0)],
            Reports =
            [
                [Samples.Classic("mark-pound"), "return", "--horizon", "1"],
            ],
        },
        new("var")
        {
            Specimens = [.. Multivariate()],
            Arguments = ["y+x --horizon 2", "y+x --lags 2 --rank 1", "y+x --lags 1 --steps 2 --draws 100"],
            RefusedOptions = ["--fix", "--parameter-uncertainty"],
            Backtests = [new("--lags 2", "y + diff(x) ~ trend", RefitEvery: 2)],
            Reports =
            [
                [
                    Samples.Classic("us-macro"),
                    "inflation + unemp",
                    "--lags=2",
                    "--horizon=4",
                    "--steps=8",
                    "--draws=100",
                ],
            ],
        },
    ];

    /// <summary>The arguments of every family's reports, each with its command first.</summary>
    public static IEnumerable<string[]> Reports =>
        All.SelectMany(family => family.Reports.Select(arguments => arguments.Prepend(family.Name).ToArray()));

    private static Specimen Automatic() =>
        new()
        {
            Name = "automatic",
            Model = new Forecaster(),
            FewestObservations = 1,
            RefusesParameterUncertainty = "does not apply to the automatic forecast",
        };

    private static IEnumerable<Specimen> ArimaByLikelihood()
    {
        var arma = new Specimen
        {
            Name = "arma",
            Model = new ArimaModel(1, 0, 1),
            FewestObservations = 5,
            Covariances = OfLikelihood,
        };
        yield return arma;
        yield return arma with
        {
            Name = "arima-drift",
            Model = new ArimaModel(1, 1, 0) { Drift = true },
        };
        yield return arma with
        {
            Name = "airline",
            Model = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1)] },
            FewestObservations = 26,
        };
        yield return arma with
        {
            Name = "search",
            Model = new ArimaSearch { MaxOrder = 2 },
            FewestObservations = 3,
            RefusesFixing = "A search cannot hold coefficients",
        };
    }

    private static IEnumerable<Specimen> ArimaByLeastSquares()
    {
        var css = new Specimen
        {
            Name = "css",
            Model = Arma(ArimaMethod.Css),
            FewestObservations = 6,
            Covariances = OfNonlinearLeastSquares,
            NeedsEveryValue = true,
            RefusesConstant = "Nothing varies",
        };
        yield return css;
        yield return css with
        {
            Name = "uls",
            Model = Arma(ArimaMethod.Uls),
            FewestObservations = 5,
            NeedsEveryValue = false,
        };
        yield return css with
        {
            Name = "one-step",
            Model = Arma(ArimaMethod.OneStep),
            FewestObservations = 11,
        };
        yield return css with
        {
            Name = "hannan-rissanen",
            Model = Arma(ArimaMethod.HannanRissanen),
            FewestObservations = 11,
            Covariances = "classical",
            MayRefuse = [("is not stationary", ["spike", "alternating", "outlier"])],
        };
    }

    private static IEnumerable<Specimen> ArimaByMoments()
    {
        var yuleWalker = new Specimen
        {
            Name = "yule-walker",
            Model = new ArimaModel(2, 0, 0) { Method = ArimaMethod.YuleWalker },
            FewestObservations = 5,
            Covariances = "classical",
            NeedsEveryValue = true,
            RefusesConstant = "Nothing varies",
            FixesOnlyConstant = true,
        };
        yield return yuleWalker;
        yield return yuleWalker with
        {
            Name = "burg",
            Model = new ArimaModel(3, 0, 0) { Method = ArimaMethod.Burg },
            FewestObservations = 6,
        };

        // The AR coefficient is r(2) / r(1), which can be anything where both are near zero.
        string[] uncorrelated =
        [
            "spike",
            "last spike",
            "noise",
            "outlier",
            "jump in variance",
            "runs of zeros",
            "14 points",
        ];
        yield return yuleWalker with
        {
            Name = "moments",
            Model = Arma(ArimaMethod.Moments),
            MayRefuse = [("No stationary model has the sample's autocorrelations", uncorrelated)],
        };
    }

    private static ArimaModel Arma(ArimaMethod method) => new(1, 0, 1) { Method = method };

    private static IEnumerable<Specimen> LongMemory()
    {
        var exact = new Specimen
        {
            Name = "arfima",
            Model = new ArfimaModel(0, 1),
            FewestObservations = 5,
            Covariances = OfLikelihood + " information",
            RefusesConstant = NoVariance,
        };
        yield return exact;
        yield return exact with
        {
            Name = "whittle",
            Model = new ArfimaModel(0, 0) { Method = ArfimaMethod.Whittle },
            FewestObservations = 4,
            Covariances = "hessian information",
            NeedsEveryValue = true,
        };
    }

    private static IEnumerable<Specimen> StateSpace()
    {
        var level = new Specimen
        {
            Name = "local-level",
            Model = StateSpaceModel.LocalLevel(),
            FewestObservations = 4,
            Covariances = OfLikelihood + " information",
            RefusesConstant = NoVariance,
        };
        yield return level;
        yield return level with
        {
            Name = "structural",
            Model = StateSpaceModel.Structural(4),
            FewestObservations = 10,
            MayRefuse = [(NoVariance, ["line"])],
        };
    }

    private static IEnumerable<Specimen> Regression()
    {
        var ols = new Specimen
        {
            Name = "ols",
            Model = new RegressionModel(),
            Terms = "x",
            FewestObservations = 3,
            Covariances = OfLeastSquares,
        };
        yield return ols;

        Specimen dynamic = ols with
        {
            Name = "newey-west",
            Model = new RegressionModel { Covariance = new(CovarianceKind.Hac) { Prewhiten = true } },
            Terms = "lag(y,1) + lag(x,0:2)",
            FewestObservations = 9,
            RefusesConstant = "equals the response",
            MayRefuse = [("is collinear", ["last spike"]), ("no observations", ["every second"])],
        };
        yield return dynamic;
        yield return dynamic with
        {
            Name = "hatanaka",
            Model = new RegressionModel { Method = RegressionMethod.Hatanaka },
            Terms = "lag(y,1) + x",
            FewestObservations = 7,
            RefusesFixing = "hatanaka takes no",
        };
        yield return ols with
        {
            Name = "gmm",
            Model = new RegressionModel { Method = RegressionMethod.Gmm },
            Instruments = "x + lag(x,1)",
            FewestObservations = 5,
            Covariances = "hac hc0",
            RefusesConstant = "no GMM weight",
        };
    }

    private static IEnumerable<Specimen> FeasibleGls()
    {
        var praisWinsten = new Specimen
        {
            Name = "prais-winsten",
            Model = new RegressionModel { Method = RegressionMethod.PraisWinsten },
            Terms = "x",
            FewestObservations = 4,
            Covariances = OfLeastSquares,
            RefusesConstant = NoErrors,
            MayRefuse = [("that directly follow", ["every second"])],
        };
        yield return praisWinsten;
        yield return praisWinsten with
        {
            Name = "cochrane-orcutt",
            Model = new RegressionModel { Method = RegressionMethod.CochraneOrcutt, Errors = new(2) },
            FewestObservations = 7,
        };
        yield return praisWinsten with
        {
            Name = "fgls",
            Model = new RegressionModel { Method = RegressionMethod.Fgls, Errors = new(1, 1) },
            FewestObservations = 5,
            MayRefuse = [],
        };
    }

    private static IEnumerable<Specimen> RegressionBySearch()
    {
        var ml = new Specimen
        {
            Name = "regress-ml",
            Model = new RegressionModel { Errors = new(1) },
            Terms = "pdl(x,3,1)",
            FewestObservations = 9,
            Covariances = OfLikelihood,
            RefusesConstant = NoErrors,
        };
        yield return ml;
        yield return ml with
        {
            Name = "nls",
            Model = new RegressionModel { Method = RegressionMethod.Nls },
            Terms = "x",
            FewestObservations = 6,
            Covariances = OfNonlinearLeastSquares,
            NeedsEveryValue = true,
            MayRefuse = [("errors are not stationary", ["last spike", "line", "explosive"])],
        };
    }

    private static IEnumerable<Specimen> Panel()
    {
        var within = new Specimen
        {
            Name = "panel-fixed",
            Model = new PanelModel { Unit = "a" },
            Terms = "x",
            FewestObservations = 3,
            Covariances = "classical hac cluster driscoll-kraay",
            RefusesParameterUncertainty = "does not apply to a panel",
        };
        yield return within;
        yield return within with
        {
            Name = "panel-random",
            Model = new PanelModel
            {
                Unit = "a",
                Effects = PanelEffects.Random,
                Errors = new(1),
            },
            FewestObservations = 4,
            Covariances = within.Covariances + " hc0 hc1",
            RefusesConstant = "no rho to estimate",
            MayRefuse = [("two periods running", ["every second"])],
        };
    }

    private static IEnumerable<Specimen> Garch()
    {
        var garch = new Specimen
        {
            Name = "garch",
            Model = new GarchModel(),
            FewestObservations = 7,
            Covariances = OfLikelihood + " information bollerslev-wooldridge",
            RefusesConstant = NoVariance,
            RefusesParameterUncertainty = "coefficients as known",
        };
        yield return garch;

        var fewPaths = new GarchModel { Paths = 200 };
        yield return garch with
        {
            Name = "gjr-t",
            Model = fewPaths with { Variance = VarianceFamily.Gjr, Distribution = Innovations.StudentT, Ar = 1 },
            FewestObservations = 11,
            Covariances = OfLikelihood,
        };
        yield return garch with
        {
            Name = "egarch",
            Model = fewPaths with { Variance = VarianceFamily.Egarch },
            FewestObservations = 8,
        };
        yield return garch with
        {
            Name = "garch-in-mean",
            Model = fewPaths with { InMean = InMean.StandardDeviation },
            FewestObservations = 8,
        };
    }

    private static IEnumerable<Specimen> Multivariate()
    {
        var levels = new Specimen
        {
            Name = "var",
            Model = new VarModel(),
            OtherSeries = "x",
            FewestObservations = 6,
            Covariances = OfLeastSquares,
            NeedsEveryValue = true,
            RefusesConstant = "is collinear",
            RefusesFixing = "its equations share their regressors",
            RefusesParameterUncertainty = "coefficients as known",
            MayRefuse = [("is collinear", ["last spike", "line"])],
        };
        yield return levels;
        yield return levels with
        {
            Name = "error-correction",
            Model = new VarModel { Lags = 2, Rank = 1 },
            FewestObservations = 9,
            Covariances = "classical",
        };
    }

    private static Specimen TwoStepArch() =>
        new()
        {
            Name = "two-step-arch",
            Model = new GarchModel { Garch = 0, Method = GarchMethod.TwoStep },
            FewestObservations = 6,
            Covariances = "hc0",
            RefusesConstant = NoVariance,
            RefusesFixing = "neither fixes coefficients",
            RefusesParameterUncertainty = "coefficients as known",
            MayRefuse = [("collinear among the squared residuals", ["last spike", "step", "every second"])],
        };
}
