using Backshift.Arima;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.InferenceLayer;

public sealed class ProfileIntervalTests
{
    /// <summary>Quantiles of chi-square with one degree of freedom.</summary>
    private const double ChiSquare90 = 2.705543454;

    private const double ChiSquare95 = 3.841458820694124;

    private static readonly NormalRegression Regression = NormalRegression.Draw();

    [Fact]
    public void A_profile_interval_has_its_closed_form_and_follows_a_transform()
    {
        const int Rows = NormalRegression.Rows;
        Coefficient b = Regression.Coefficients["b"];
        double margin = b.StandardError * Math.Sqrt(Rows * (Math.Exp(ChiSquare95 / Rows) - 1));

        Interval plain = Regression.Profile("b").Interval;
        Interval transformed = Regression.Profile("exp(3*b)").Interval;

        Expect.Close([b.Estimate - margin, b.Estimate + margin], [plain.Lower, plain.Upper], 1e-6);
        Expect.Close(Math.Exp(3 * plain.Lower), transformed.Lower, 1e-4);
        Expect.Close(Math.Exp(3 * plain.Upper), transformed.Upper, 1e-4);
    }

    [Fact]
    public void A_profile_interval_stops_at_the_edge_of_the_range_and_says_so()
    {
        double edge = Regression.Coefficients[2].Estimate - 0.05;

        ProfileInterval profile = NormalRegression.Draw(leastC: edge).Profile("log(c)");

        Expect.Close(edge, profile.Interval.Lower, relative: 0, absolute: 1e-6);
        Assert.Equal(WarningCode.Boundary, Assert.Single(profile.Warnings).Code);
    }

    [Fact]
    public void At_each_profile_limit_a_fixed_fit_is_just_rejected()
    {
        double[] lake = Samples.Read("lake-huron")["level"].Array;
        var model = new ArimaModel(1, 0, 1);
        ArimaFit fit = model.Fit(lake);

        Interval interval = fit.Profile("ar1", level: 0.9).Interval;

        foreach (double limit in new[] { interval.Lower, interval.Upper })
        {
            ArimaModel held = model with { Fixed = new Dictionary<string, double> { ["ar1"] = limit } };
            Expect.Close(ChiSquare90, 2 * (fit.LogLikelihood - held.Fit(lake).LogLikelihood), 1e-5);
        }
    }

    [Fact]
    public void The_profile_of_an_over_differenced_series_stops_at_the_unit_circle()
    {
        double[] whiteNoise = new SeededRandom(1).Normals(60);

        ProfileInterval profile = new ArimaModel(0, 1, 1).Fit(whiteNoise).Profile("ma1");

        Expect.Close(-1, profile.Interval.Lower, 1e-6);
        Assert.Contains(profile.Warnings, warning => warning.Code == WarningCode.Boundary);
    }
}
