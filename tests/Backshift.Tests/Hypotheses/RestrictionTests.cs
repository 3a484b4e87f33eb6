using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Hypotheses;

public sealed class RestrictionTests
{
    private static readonly NormalRegression Fit = NormalRegression.Draw();
    private static readonly double FreeSquares = LeastSquares.Fit(Fit.X, Fit.Y).SumOfSquares;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-10, 1)]
    [InlineData(1e10, 1e-8)]
    public void The_three_tests_have_their_closed_forms_in_any_units(double responseScale, double regressorScale)
    {
        var under = LeastSquares.Fit([Fit.X[1]], Fit.Y);

        RestrictedFit result = NormalRegression.Draw(responseScale, regressorScale).Restrict("a = LOG(c) = 0");

        Expect.Close(60 * (under.SumOfSquares - FreeSquares) / FreeSquares, result.Wald.Statistic, 1e-9);
        Expect.Close(60 * Math.Log(under.SumOfSquares / FreeSquares), result.LikelihoodRatio!.Statistic, 1e-8);
        Expect.Close(60 * (under.SumOfSquares - FreeSquares) / under.SumOfSquares, result.LagrangeMultiplier!.Statistic, 1e-5);
        Assert.Equal(2, result.Wald.DegreesOfFreedom);
        Expect.Close(under.Coefficients[0] * responseScale / regressorScale, result.Coefficients![1].Estimate, 1e-6);
        Expect.Close(Math.Sqrt(under.InverseCrossProducts[0, 0] * under.SumOfSquares / 60) * responseScale / regressorScale, result.Coefficients[1].StandardError, 1e-5);
        Assert.Equal("restricted", result.Coefficients[0].Caveat);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Only_wald_depends_on_how_a_nonlinear_restriction_is_written()
    {
        double Squares(double b) => LeastSquares.Fit([Fit.X[2]], [.. Fit.Y.Select((y, t) => y - (1 / b) - (b * Fit.X[1][t]))]).SumOfSquares;
        double least = Enumerable.Range(5000, 20_000).Min(i => Squares(i * 1e-4));

        RestrictedFit product = Fit.Restrict("a*b = 1"), ratio = Fit.Restrict("a = 1/b");

        Expect.Close(60 * Math.Log(least / FreeSquares), product.LikelihoodRatio!.Statistic, 1e-6);
        Expect.Close(product.LikelihoodRatio.Statistic!.Value, ratio.LikelihoodRatio!.Statistic, 1e-8);
        Expect.Close(product.LagrangeMultiplier!.Statistic!.Value, ratio.LagrangeMultiplier!.Statistic, 1e-4);
        Assert.NotEqual(product.Wald.Statistic!.Value, ratio.Wald.Statistic!.Value, 0.1);
    }

    [Fact]
    public void A_restriction_thousands_of_errors_away_is_still_fitted()
    {
        double squares = LeastSquares.Fit([Fit.X[0], Fit.X[2]], [.. Fit.Y.Select((y, t) => y - (1000 * Fit.X[1][t]))]).SumOfSquares;

        RestrictedFit result = Fit.Restrict("b = 1000");

        Expect.Close(60 * Math.Log(squares / FreeSquares), result.LikelihoodRatio!.Statistic, 1e-8);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_robust_lm_test_is_wooldridges_and_lr_warns()
    {
        double[] errors = LeastSquares.Fit(Fit.X[..2], Fit.Y).Residuals, partialled = LeastSquares.Fit(Fit.X[..2], Fit.X[2]).Residuals;
        double[] products = [.. errors.Zip(partialled, (e, r) => e * r)];
        Fit robust = Fit.WithCovariance(CovarianceKind.Sandwich);

        RestrictedFit result = robust.Restrict("log(c) = 0");

        Expect.Close(Math.Pow(products.Sum(), 2) / Vectors.Dot(products, products), result.LagrangeMultiplier!.Statistic, 1e-5);
        Expect.Close(Math.Pow(robust.Coefficients[2].Statistic, 2), result.Wald.Statistic, 1e-10);
        Assert.Equal(WarningCode.InvalidTest, Assert.Single(result.LikelihoodRatio!.Warnings).Code);
    }

    [Fact]
    public void A_restricted_maximum_on_the_boundary_is_found_and_marked()
    {
        double squares = LeastSquares.Fit([Fit.X[0]], [.. Fit.Y.Select((y, t) => y - (5 * Fit.X[1][t]) + (0.5 * Fit.X[2][t]))]).SumOfSquares;

        RestrictedFit result = NormalRegression.Draw(leastC: -0.5).Restrict("b = 5");

        Expect.Close(60 * Math.Log(squares / FreeSquares), result.LikelihoodRatio!.Statistic, 1e-5);
        Assert.Equal("on the boundary", result.Coefficients![2].Caveat);
    }

    [Fact]
    public void A_restriction_to_the_edge_of_the_range_warns() => Assert.Equal(WarningCode.Boundary, Assert.Single(NormalRegression.Draw(leastC: -0.5).Restrict("log(c) = -0.5").Warnings).Code);

    [Fact]
    public void A_restriction_outside_the_parameter_space_leaves_only_wald()
    {
        RestrictedFit result = NormalRegression.Draw(leastC: -0.5).Restrict("log(c) = -1");

        Assert.NotNull(result.Wald.Statistic);
        Assert.Null(result.LikelihoodRatio!.Statistic);
        Assert.Null(result.Coefficients);
        Assert.Contains(result.Warnings, warning => warning.Code == WarningCode.Undefined);
    }

    [Fact]
    public void With_no_likelihood_minimum_distance_gives_restricted_least_squares()
    {
        RestrictedFit result = NormalRegression.Draw(withLikelihood: false).Restrict("log(c) = 0");

        Assert.Null(result.LikelihoodRatio);
        Expect.Close([.. LeastSquares.Fit(Fit.X[..2], Fit.Y).Coefficients, 0], result.Coefficients!.Select(c => c.Estimate), 1e-9);
    }

    [Theory]
    [InlineData("expected '='", "a")]
    [InlineData("no coefficient 'bb'", "bb = 0")]
    [InlineData("no estimated coefficient", "1 = 2")]
    [InlineData("repeats or contradicts", "a = 0", "2*a = 1")]
    [InlineData("restricts nothing", "a = a")]
    [InlineData("no finite value", "log(-b) = 0")]
    public void A_bad_restriction_is_refused(string cause, params string[] restrictions) => Expect.Refused(() => Fit.Restrict(restrictions), cause);

    [Fact]
    public void The_delta_method_differentiates_exactly()
    {
        static double Function(double[] p) => (-Math.Exp(p[0]) / Math.Sqrt(p[1])) + (Math.Pow(p[1], p[2]) * Math.Log(Math.Abs(p[0] - 7)));
        double[] point = Fit.Estimation.Values[..3], gradient = Derivatives.Gradient(Function, point, [1e-5, 1e-5, 1e-5]);

        Coefficient derived = Fit.Derive("-exp(a)/sqrt(b) + b^log(c) * log(abs(a - 7))")[0];

        Expect.Close(Function(point), derived.Estimate, 1e-14);
        Expect.Close(Math.Sqrt(Matrices.Quadratic(Fit.Coefficients.Matrix, gradient)), derived.StandardError, 1e-8);
    }

    [Fact]
    public void A_function_with_no_value_is_returned_with_a_warning() => Assert.Equal(WarningCode.Undefined, Assert.Single(Fit.Derive("sqrt(-b)").Warnings).Code);

    [Fact]
    public void A_profile_interval_has_its_closed_form_and_follows_a_transform()
    {
        Coefficient b = Fit.Coefficients["b"];
        double margin = b.StandardError * Math.Sqrt(60 * (Math.Exp(3.841458820694124 / 60) - 1));

        Interval plain = Fit.Profile("b").Interval, transformed = Fit.Profile("exp(3*b)").Interval;

        Expect.Close([b.Estimate - margin, b.Estimate + margin], [plain.Lower, plain.Upper], 1e-6);
        Expect.Close([Math.Exp(3 * plain.Lower), Math.Exp(3 * plain.Upper)], [transformed.Lower, transformed.Upper], 1e-4);
    }

    [Fact]
    public void A_profile_interval_stops_at_the_edge_of_the_range_and_says_so()
    {
        double edge = Fit.Coefficients[2].Estimate - 0.05;

        ProfileInterval profile = NormalRegression.Draw(leastC: edge).Profile("log(c)");

        Expect.Close(edge, profile.Interval.Lower, 0, 1e-6);
        Assert.Equal(WarningCode.Boundary, Assert.Single(profile.Warnings).Code);
    }
}
