using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Multivariate;
using Backshift.Tests.Support;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Tests.Multivariate;

/// <summary>The figures are those of statsmodels 0.13.5, or of R 4.2.2 with sandwich 3.0-2 and urca 1.3-3.</summary>
public sealed class VarFitTests
{
    private const string Rates = "inflation + unemp + tbill";
    private const string Levels = "log(consumption) + log(dpi) + log(invest)";

    private static readonly Table Macro = Samples.Read("us-macro");

    private static VarFit OfRates { get; } = new VarModel { Formula = Rates, Lags = 3 }.Fit(Macro);

    [Fact]
    public void Estimates_roots_and_residual_test_are_those_of_statsmodels()
    {
        Assert.Equal(200, OfRates.ObservationCount);
        Expect.Close(-636.558459174646, OfRates.LogLikelihood, 1e-11);
        Expect.Close(0.231030788, OfRates.Coefficients["unemp~const"].Estimate, 1e-8);
        Expect.Close(-0.0048375888, OfRates.Coefficients["unemp~lag(tbill,1)"].Estimate, 1e-7);
        Expect.Close(0.0335450478, OfRates.Coefficients["unemp~lag(tbill,1)"].StandardError, 1e-8);
        Expect.Close(0.3363218661, OfRates.InnovationCovariance()[0, 2], 1e-9);
        Expect.Close(0.9717149493797471, OfRates.InverseRoots[0].Magnitude, 1e-10);

        TestResult portmanteau = OfRates.Test(new VarPortmanteau(12));
        Expect.Close(148.61382130766432, portmanteau.Statistic, 1e-9);
        Assert.Equal(81, portmanteau.DegreesOfFreedom);
    }

    [Fact]
    public void Forecasts_are_those_of_statsmodels()
    {
        ForecastPoint point = OfRates.ForecastEach(8)["UNEMP"][7];
        Expect.Close([5.3482466643, 7.3058682952], [point.Value, point.Intervals[1].Upper], 1e-9);
        Expect.Close(2.8209386593, OfRates.ForecastEach(8).Forecasts[0][7].Value, 1e-9);
    }

    [Theory]
    [InlineData(CovarianceKind.HC1, 0.034332960297)]
    [InlineData(CovarianceKind.HC3, 0.0394886861)]
    [InlineData(CovarianceKind.Hac, 0.040468590306)]
    public void Robust_standard_errors_are_those_of_each_equation_in_R(CovarianceKind kind, double expected)
    {
        Covariance covariance = kind == CovarianceKind.Hac ? Covariance.NeweyWest(lags: 4) : kind;
        Coefficient coefficient = OfRates.WithCovariance(covariance).Coefficients["unemp~lag(tbill,1)"];
        Expect.Close(expected, coefficient.StandardError, 1e-8);
    }

    [Fact]
    public void Granger_and_the_same_restrictions_give_the_anova_of_R()
    {
        const double Restricted = 16.5709519;
        const double Free = 15.6663451;
        const double Ratio = (Restricted - Free) / 3 / (Free / 190);
        TestResult granger = OfRates.Test(new VarGranger("tbill", "unemp"));
        RestrictedFit restricted = OfRates.Restrict(
            "unemp~lag(tbill,1) = unemp~lag(tbill,2) = unemp ~ lag(tbill, 3) = 0"
        );

        Assert.Equal(("granger[tbill>unemp]", 190), (granger.Name, granger.DenominatorDegreesOfFreedom));
        Expect.Close(Ratio, granger.Statistic, 1e-6);
        Expect.Close(Ratio, restricted.WaldF!.Statistic, 1e-6);

        // The other equations are free, so the likelihood ratio is that of the one equation.
        Expect.Close(200 * Math.Log(Restricted / Free), restricted.LikelihoodRatio!.Statistic, 1e-5);
    }

    [Theory]
    [InlineData(InformationCriterion.Aic, 6, -194.2884518935)]
    [InlineData(InformationCriterion.Bic, 3, -108.6751140413)]
    public void A_search_compares_on_one_sample_and_refits_on_all(InformationCriterion criterion, int lags, double gain)
    {
        VarFit fit = new VarModel { Formula = Rates, Criterion = criterion }.Fit(Macro);
        IReadOnlyList<Candidate> candidates = fit.Search!.Candidates;

        Assert.Equal((lags, 203 - lags, 8), (fit.Lags, fit.ObservationCount, candidates.Count));
        Expect.Close(gain, candidates[0].Criterion - candidates.Single(c => c.ModelName == "VAR(1)").Criterion, 1e-9);
    }

    [Fact]
    public void AICc_has_the_penalty_of_Hurvich_and_Tsai()
    {
        const int Parameters = (3 * 10) + 6;
        Expect.Close(
            (-2 * OfRates.LogLikelihood!.Value) + (2.0 * Parameters * 200 / (200 - 10 - 3 - 1)),
            OfRates.Aicc,
            1e-12
        );
    }

    [Fact]
    public void An_error_correction_model_is_that_of_statsmodels()
    {
        VarFit fit = OfRank(2);
        Coefficient weight = fit.Coefficients["ec2[log(invest)]"];
        Coefficient loading = fit.Coefficients["log(dpi)~ec2"];
        TestResult portmanteau = fit.Test(new VarPortmanteau(12));
        ForecastPoint point = fit.ForecastEach(8)["log(invest)"][7];

        Expect.Close(1775.2710021146286, fit.LogLikelihood, 1e-10);
        Expect.Close([-0.7436417724, 0.053400039], [weight.Estimate, weight.StandardError], 1e-6);
        Expect.Close([-0.0536245337, 0.0259486192], [loading.Estimate, loading.StandardError], 1e-6);
        Expect.Close(108.83512201481501, portmanteau.Statistic, 1e-7);
        Assert.Equal(93, portmanteau.DegreesOfFreedom);
        Expect.Close([1951.7332514043, 2418.0811172094], [point.Value, point.Intervals[1].Upper], 1e-7);
        Assert.True(fit.Coefficients["ec2[log(dpi)]"] is { Estimate: 1, IsFixed: true });
        Assert.Equal(WarningCode.SmallSample, Assert.Single(fit.Warnings).Code);
    }

    [Theory]
    [InlineData("ec1[log(dpi)] = -1", 29.416435186)]
    [InlineData("log(dpi)~ec1 = 0", 0.0010000580789)]
    public void Restrictions_on_a_relation_or_a_loading_have_the_likelihood_ratio_of_urca(string text, double ratio) =>
        Expect.Close(ratio, OfRank(1).Restrict(text).LikelihoodRatio!.Statistic, 1e-5, 1e-6);

    [Fact]
    public void Residuals_and_fitted_values_add_up_to_each_series()
    {
        IEnumerable<double> sums = OfRates.ResidualsOf("tbill").Zip(OfRates.FittedValuesOf("tbill"), (u, f) => u + f);
        Expect.Close(Macro["tbill"].Skip(4), sums, 1e-12);
        Expect.Refused(() => OfRates.ResidualsOf("bill"), "The nearest is 'tbill'");
        Expect.Refused(() => OfRates.Test(new LjungBox()), "the fit has several");
    }

    [Fact]
    public void Lags_may_come_from_before_the_sample()
    {
        VarFit fit = new VarModel { Formula = Rates, Lags = 3 }.Fit(Macro.Between("1960-Q1", null));
        Assert.Equal("1960-Q1", fit.ResidualsOf(fit.SeriesNames[0]).Time.Label(0));
    }

    [Fact]
    public void An_explosive_fit_has_a_warning()
    {
        double[] noise = Samples.Arma(80, seed: 1, [], []);
        double[] growing = [.. noise.Select((shock, t) => Math.Pow(1.08, t) + (0.1 * shock))];
        var data = new Table(TimeIndex.Count(80), ("a", growing), ("b", Samples.Arma(80, seed: 2, [0.5], [])));
        VarFit fit = new VarModel { Formula = "a + b", Lags = 1 }.Fit(data);
        Assert.Contains("explosive", Assert.Single(fit.ForecastEach(2).Warnings).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("unemp", 1, null, "at least two series")]
    [InlineData("unemp + tbill - gdp", 1, null, "Put a difference in brackets")]
    [InlineData("unemp + tbill + 1", 1, null, "names no column")]
    [InlineData("unemp + unemp", 1, null, "listed twice")]
    [InlineData("unemp + tbill + (2*unemp - tbill)", 2, null, "'(2*unemp-tbill)' is collinear")]
    [InlineData("unemp + tbill + (2*unemp - tbill)", 2, 1, "'(2*unemp-tbill)' is collinear")]
    [InlineData("gdp + diff(gdp)", 1, null, "no shocks of its own")]
    [InlineData("gdp + diff(gdp)", 2, null, "is collinear at lag 2")]
    [InlineData("unemp + tbill ~ gdp + I(2*gdp)", 1, null, "'I(2*gdp)' is collinear")]
    [InlineData("unemp + tbill ~ lag(tbill,4)", 1, null, "is not exogenous")]
    [InlineData("unemp + lead(tbill,1)", 1, null, "holds a lead")]
    [InlineData("unemp + tbill ~ gdp | m1", 1, null, "instruments")]
    [InlineData("unemp + tbill", 68, null, "needs at least 139 observations after its lags, and there are 136")]
    [InlineData("unemp + tbill", 0, null, "The number of lags is 0")]
    [InlineData("unemp + tbill", 2, 2, "The rank is 2; with 2 series it must be from 0 to 1")]
    [InlineData("unemp + tbill", 2, -1, "The rank is -1")]
    [InlineData("unemp + tbill ~ -1", 2, 1, "must not drop it")]
    public void A_model_that_cannot_be_fitted_is_refused_by_its_cause(string formula, int lags, int? rank, string cause)
    {
        var model = new VarModel
        {
            Formula = formula,
            Lags = lags,
            Rank = rank,
        };
        Expect.Refused(() => model.Fit(Macro), cause);
    }

    [Fact]
    public void The_limits_on_series_and_coefficients_are_stated()
    {
        string[] names = [.. Enumerable.Range(1, 21).Select(i => Invariant($"s{i}"))];
        var data = new Table(
            TimeIndex.Count(300),
            [.. names.Select((name, i) => (name, Samples.Arma(300, i, [], [])))]
        );
        VarModel Of(int count) => new() { Formula = string.Join('+', names[..count]), Lags = 5 };

        Expect.Refused(() => Of(21).Fit(data), "The number of series is 21", "limit of 20");
        Expect.Refused(() => Of(20).Fit(data), "2020 coefficients", "limit of 2000");
    }

    [Fact]
    public void A_hole_is_named_and_a_series_that_ends_early_is_warned_of()
    {
        var model = new VarModel { Formula = "y + x", Lags = 1 };
        SampleRows rows = SampleRows.Of(Samples.Arma(60, seed: 1, [0.5], []));
        VarFit Without(int missing) =>
            model.Fit(Table.FromDates(rows.Dates, rows.WithMissing("x", row => row == missing).Columns));

        Expect.Refused(() => Without(30), "cannot take missing values", "'x' lacks one at " + rows.Label(30));
        Assert.Contains("later values of 'y'", Assert.Single(Without(59).Warnings).Message, StringComparison.Ordinal);
    }

    private static VarFit OfRank(int rank) =>
        new VarModel
        {
            Formula = Levels,
            Lags = 2,
            Rank = rank,
        }.Fit(Macro);
}
