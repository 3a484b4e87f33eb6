using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;
using static Backshift.Tests.Arima.ArimaSamples;

namespace Backshift.Tests.Arima;

public sealed class ArimaSearchTests
{
    [Fact]
    public void The_search_lists_candidates_that_a_refit_reproduces()
    {
        Table airline = Samples.Read("airline");

        ArimaFit best = new ArimaSearch { Formula = "log(passengers)" }.Fit(airline);

        Assert.Equal("ARIMA(0,1,1)(0,1,1)[12]", best.ModelName);
        Assert.Contains(best.Search!.Candidates, candidate => candidate.PassedOver is not null);
        Candidate other = best.Search.Candidates.Single(candidate => candidate.ModelName == "ARIMA(1,1,1)(1,1,0)[12]");
        ArimaModel named = AirlineModel with { Ar = 1, Seasons = [new(1, 1, 0)] };
        Expect.Close(other.Criterion!.Value, named.Fit(airline).Aicc, 0, 1e-3);
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-4)]
    [InlineData(1e10)]
    public void Nothing_depends_on_the_units(double scale)
    {
        ArimaFit plain = SearchInUnits(ofResponse: 1, ofRegressor: 1);

        ArimaFit scaled = SearchInUnits(ofResponse: scale, ofRegressor: 1 / scale);

        Assert.Equal(plain.ModelName, scaled.ModelName);
        Expect.Close(Ratios(plain), Ratios(scaled), 1e-4);
        Expect.Close(plain.Coefficients["x"].Estimate * scale * scale, scaled.Coefficients["x"].Estimate, 1e-4);
    }

    private static ArimaFit SearchInUnits(double ofResponse, double ofRegressor)
    {
        double[] y = Vectors.Scaled(Arma11, ofResponse);
        double[] x = Vectors.Scaled(Noise(y.Length, seed: 2), ofRegressor);
        var search = new ArimaSearch
        {
            Formula = "y ~ x",
            MaxOrder = 2,
            Covariance = CovarianceKind.Sandwich,
        };
        return search.Fit(new Table(TimeIndex.Count(y.Length), ("y", y), ("x", x)));
    }
}
