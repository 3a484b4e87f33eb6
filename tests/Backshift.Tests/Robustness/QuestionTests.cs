using System.Text.RegularExpressions;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Numerics;
using Backshift.Regression;
using Backshift.Reports;
using Backshift.Tests.Support;
using Backshift.Volatility;

namespace Backshift.Tests.Robustness;

/// <summary>What may be asked of any model is answered soundly, unless that model is known to refuse it.</summary>
public sealed partial class QuestionTests
{
    private const double Vast = 1e200;
    private const double LikelihoodTolerance = 1e-4;

    private static readonly double[] FixedValues = [0, 1, -1, 0.9999999, Vast];

    private static readonly string[] OutOfRange =
    [
        "stationary",
        "invertible",
        "range",
        "strictly between",
        "keep every variance positive",
    ];

    /// <summary>What a vast coefficient leads to, as its term swamps the data or overflows.</summary>
    private static readonly string[] Swamped = ["not finite", "largest value", "singular", "exactly", "collinear"];

    private static readonly Dictionary<string, ParametricModel[]> NestedModels = new()
    {
        ["arima"] = [new ArimaModel(1, 0, 1), new ArimaModel(2, 0, 2), new ArimaModel(3, 0, 2)],
        ["arfima"] = [new ArfimaModel(0, 0), new ArfimaModel(1, 0), new ArfimaModel(1, 1)],
        ["regress"] =
        [
            new RegressionModel(),
            new RegressionModel { Errors = new(1) },
            new RegressionModel { Errors = new(2, 1) },
        ],
        ["garch"] = [new GarchModel { Garch = 0 }, new GarchModel(), new GarchModel { Variance = VarianceFamily.Gjr }],
    };

    public static TheoryData<string> Nests => [.. NestedModels.Keys];

    [Theory]
    [MemberData(nameof(Specimen.NamesWithCoefficients), MemberType = typeof(Specimen))]
    public void ACoefficientIsHeldWhereItIsFixed(string name)
    {
        Specimen specimen = Specimen.All[name];
        var free = (Fit)specimen.Fit(specimen.TypicalRows());
        IEnumerable<Fixing> atEstimates = free.Coefficients.Select(c => new Fixing(c, c.Estimate));
        IEnumerable<Fixing> elsewhere = free.Coefficients.SelectMany(c =>
            FixedValues.Select(value => new Fixing(c, value))
        );

        using var trials = new Trials();
        foreach (Fixing fixing in atEstimates.Concat(Trials.Share(elsewhere, name, every: 11)))
        {
            string label = $"{fixing.Name} = {Wording.Number(fixing.Value, 8)}";
            trials.Run(label, ExpectedOf(specimen, fixing), () => RequireHeld(specimen, free, fixing));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.NamesWithCoefficients), MemberType = typeof(Specimen))]
    public void EachCovarianceOfAModelHasAnEffectAndTheOthersAreRefused(string name)
    {
        Specimen specimen = Specimen.All[name];
        var fit = (Fit)specimen.Fit(specimen.TypicalRows());
        using var trials = new Trials();
        foreach (CovarianceKind kind in Enum.GetValues<CovarianceKind>())
        {
            string label = Wording.Kebab(kind);
            bool isOffered = specimen.Covariances.Split(' ').Contains(label);
            Expectation expected = isOffered ? Expectation.Success : Expectation.Refusal($"no {label} standard errors");
            trials.Run(label, expected, () => RequireOnlyErrorsChange(fit, kind));
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void ParameterUncertaintyWidensAForecastOrIsRefused(string name)
    {
        Specimen specimen = Specimen.All[name];
        FittedModel fit = specimen.Fit(specimen.TypicalRows());
        var options = new ForecastOptions { ParameterUncertainty = true };
        if (specimen.RefusesParameterUncertainty is not null)
        {
            Expect.Refused(() => fit.ForecastOfResponse(3, options), specimen.RefusesParameterUncertainty);
            return;
        }

        Assert.True(
            fit.ForecastOfResponse(3, options)[2].ModelledStandardError
                > fit.ForecastOfResponse(3)[2].ModelledStandardError
        );
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void BadSeriesSpoilNoOthersOnAnyNumberOfThreads(string name)
    {
        Specimen specimen = Specimen.All[name];
        double[] good = specimen.TypicalSeries()[..60];
        NamedTable Named(string id, double[] y) => new(id, specimen.TableOf(SampleRows.Of(y)));
        NamedTable[] series =
        [
            Named("missing", Vectors.Filled(60, double.NaN)),
            Named("good", good),
            Named("constant", Vectors.Filled(60, 7)),
            Named("short", good[..2]),
        ];

        string[] results = Run(threads: 4);
        Assert.Equal(Run(threads: 1), results);
        Assert.Contains("no observations", results[0], StringComparison.Ordinal);
        Assert.StartsWith("{", results[1], StringComparison.Ordinal);

        string[] Run(int threads)
        {
            var batch = new Batch { Threads = threads };
            var fits = batch.Fit(series, specimen.ModelWith(), TestContext.Current.CancellationToken);
            return [.. fits.Select(result => result.Value?.ToJson() ?? result.Reason!)];
        }
    }

    [Theory]
    [MemberData(nameof(Nests))]
    public void ALargerModelIsNeverLessLikely(string family)
    {
        using var trials = new Trials();
        for (int seed = 0; seed < 2 * Trials.Depth; seed++)
        {
            var noise = new Series(new SeededRandom(seed).Normals(100));
            trials.Run(Invariant($"seed {seed}"), () => RequireRisingLikelihoods(NestedModels[family], noise));
        }
    }

    private static Expectation ExpectedOf(Specimen specimen, Fixing fixing)
    {
        if (specimen.RefusesFixing is not null)
        {
            return Expectation.Refusal(specimen.RefusesFixing);
        }

        if (specimen.FixesOnlyConstant && fixing.Name != "const")
        {
            return Expectation.Refusal("cannot hold an AR or MA coefficient");
        }

        if (fixing.Value == Vast)
        {
            return Expectation.SuccessOr([.. OutOfRange, .. Swamped]);
        }

        // Zero is in the range of every coefficient but Student's degrees of freedom.
        bool isInRange = fixing.IsAtEstimate || (fixing.Value == 0 && fixing.Name != "nu");
        if (isInRange || !BoundedCoefficient().IsMatch(fixing.Name))
        {
            return Expectation.Success;
        }

        return Expectation.SuccessOr(OutOfRange);
    }

    private static void RequireHeld(Specimen specimen, Fit free, Fixing fixing)
    {
        var held = new Dictionary<string, double> { [fixing.Name] = fixing.Value };
        Specimen restricted = specimen with { Model = (ParametricModel)specimen.Model with { Fixed = held } };
        var fit = (Fit)restricted.Fit(specimen.TypicalRows());
        Soundness.Require(fit);
        Soundness.Require(fit.ForecastOfResponse(3), fit.Warnings);
        Expect.Close(fixing.Value, fit.Coefficients[fixing.Name].Estimate, 1e-12);
        if (fit.Method == "ml")
        {
            double gain = fit.LogLikelihood!.Value - free.LogLikelihood!.Value;
            double leastGain = fixing.IsAtEstimate ? -LikelihoodTolerance : double.MinValue;
            Assert.InRange(gain, leastGain, LikelihoodTolerance);
        }
    }

    private static void RequireOnlyErrorsChange(Fit fit, CovarianceKind kind)
    {
        Fit other = fit.WithCovariance(kind);
        Soundness.Require(other);
        Assert.Equal(fit.Coefficients.Select(c => c.Estimate), other.Coefficients.Select(c => c.Estimate));
        if (kind != fit.Covariance.Kind)
        {
            IEnumerable<double> errors = fit.Coefficients.Select(c => c.StandardError);
            Assert.NotEqual(errors, other.Coefficients.Select(c => c.StandardError));
        }
    }

    private static void RequireRisingLikelihoods(ParametricModel[] models, Series series)
    {
        double previous = double.NegativeInfinity;
        foreach (ParametricModel model in models)
        {
            double logLikelihood = model.Fit(series, TestContext.Current.CancellationToken).LogLikelihood!.Value;
            Assert.InRange(logLikelihood, previous - LikelihoodTolerance, double.MaxValue);
            previous = logLikelihood;
        }
    }

    /// <summary>The names of coefficients that have a range, unlike those of a regression.</summary>
    [GeneratedRegex(@"^((s?ar|s?ma|alpha|beta|gamma)\d+|d|nu|omega|\w+_variance)$")]
    private static partial Regex BoundedCoefficient();

    /// <summary>A coefficient of the free fit, and a value to hold it at.</summary>
    private sealed record Fixing(Coefficient Free, double Value)
    {
        public string Name => Free.Name;

        public bool IsAtEstimate => Value == Free.Estimate;
    }
}
