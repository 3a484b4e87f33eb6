using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.InferenceLayer;

public sealed class RestrictionTests
{
    private const int Rows = NormalRegression.Rows;

    private static readonly NormalRegression Fit = NormalRegression.Draw();
    private static readonly double[] Ones = Fit.X[0];
    private static readonly double[] X1 = Fit.X[1];
    private static readonly double[] X2 = Fit.X[2];
    private static readonly double FreeSquares = LeastSquares.Fit(Fit.X, Fit.Y).SumOfSquares;

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-10, 1)]
    [InlineData(1e10, 1e-8)]
    public void The_three_tests_have_their_closed_forms_in_any_units(double responseScale, double regressorScale)
    {
        var restricted = LeastSquares.Fit([X1], Fit.Y);
        double rise = restricted.SumOfSquares - FreeSquares;
        double standardError = Math.Sqrt(restricted.InverseCrossProducts[0, 0] * restricted.SumOfSquares / Rows);
        double unit = responseScale / regressorScale;

        RestrictedFit result = NormalRegression.Draw(responseScale, regressorScale).Restrict("a = LOG(c) = 0");

        Expect.Close(Rows * rise / FreeSquares, result.Wald.Statistic, 1e-9);
        Expect.Close(LikelihoodRatio(restricted.SumOfSquares), result.LikelihoodRatio!.Statistic, 1e-8);
        Expect.Close(Rows * rise / restricted.SumOfSquares, result.LagrangeMultiplier!.Statistic, 1e-5);
        Assert.Equal(2, result.Wald.DegreesOfFreedom);
        Expect.Close(restricted.Coefficients[0] * unit, result.Coefficients![1].Estimate, 1e-6);
        Expect.Close(standardError * unit, result.Coefficients[1].StandardError, 1e-5);
        Assert.Equal("restricted", result.Coefficients[0].Caveat);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Only_wald_depends_on_how_a_nonlinear_restriction_is_written()
    {
        // The least sum of squares with a = 1 / b, on a grid of b from 0.5 to 2.5.
        static double SquaresAt(double b) => LeastSquares.Fit([X2], ResponseLess(a: 1 / b, b: b)).SumOfSquares;
        double least = Enumerable.Range(5000, 20_000).Min(i => SquaresAt(i * 1e-4));

        RestrictedFit product = Fit.Restrict("a*b = 1");
        RestrictedFit ratio = Fit.Restrict("a = 1/b");

        Expect.Close(LikelihoodRatio(least), product.LikelihoodRatio!.Statistic, 1e-6);
        Expect.Close(product.LikelihoodRatio.Statistic!.Value, ratio.LikelihoodRatio!.Statistic, 1e-8);
        Expect.Close(product.LagrangeMultiplier!.Statistic!.Value, ratio.LagrangeMultiplier!.Statistic, 1e-4);
        Assert.NotEqual(product.Wald.Statistic!.Value, ratio.Wald.Statistic!.Value, tolerance: 0.1);
    }

    [Fact]
    public void A_restriction_thousands_of_errors_away_is_still_fitted()
    {
        double squares = LeastSquares.Fit([Ones, X2], ResponseLess(b: 1000)).SumOfSquares;

        RestrictedFit result = Fit.Restrict("b = 1000");

        Expect.Close(LikelihoodRatio(squares), result.LikelihoodRatio!.Statistic, 1e-8);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void The_robust_lm_test_is_wooldridges_and_lr_warns()
    {
        double[] errors = LeastSquares.Fit([Ones, X1], Fit.Y).Residuals;
        double[] partialled = LeastSquares.Fit([Ones, X1], X2).Residuals;
        double[] products = [.. errors.Zip(partialled, (error, regressor) => error * regressor)];
        double wooldridge = Math.Pow(products.Sum(), 2) / Vectors.Dot(products, products);
        Fit robust = Fit.WithCovariance(CovarianceKind.Sandwich);

        RestrictedFit result = robust.Restrict("log(c) = 0");

        Expect.Close(wooldridge, result.LagrangeMultiplier!.Statistic, 1e-5);
        Expect.Close(Math.Pow(robust.Coefficients[2].Statistic, 2), result.Wald.Statistic, 1e-10);
        Assert.Equal(WarningCode.InvalidTest, Assert.Single(result.LikelihoodRatio!.Warnings).Code);
    }

    [Fact]
    public void A_restricted_maximum_on_the_boundary_is_found_and_marked()
    {
        double squares = LeastSquares.Fit([Ones], ResponseLess(b: 5, c: -0.5)).SumOfSquares;

        RestrictedFit result = NormalRegression.Draw(leastC: -0.5).Restrict("b = 5");

        Expect.Close(LikelihoodRatio(squares), result.LikelihoodRatio!.Statistic, 1e-5);
        Assert.Equal("on the boundary", result.Coefficients![2].Caveat);
    }

    [Fact]
    public void A_restriction_to_the_edge_of_the_range_warns()
    {
        RestrictedFit result = NormalRegression.Draw(leastC: -0.5).Restrict("log(c) = -0.5");

        Assert.Equal(WarningCode.Boundary, Assert.Single(result.Warnings).Code);
    }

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
        double[] expected = [.. LeastSquares.Fit([Ones, X1], Fit.Y).Coefficients, 0];

        RestrictedFit result = NormalRegression.Draw(withLikelihood: false).Restrict("log(c) = 0");

        Assert.Null(result.LikelihoodRatio);
        Expect.Close(expected, result.Coefficients!.Select(coefficient => coefficient.Estimate), 1e-9);
    }

    [Theory]
    [InlineData("expected '='", "a")]
    [InlineData("no coefficient 'bb'", "bb = 0")]
    [InlineData("no estimated coefficient", "1 = 2")]
    [InlineData("repeats or contradicts", "a = 0", "2*a = 1")]
    [InlineData("restricts nothing", "a = a")]
    [InlineData("no finite value", "log(-b) = 0")]
    public void A_bad_restriction_is_refused(string cause, params string[] restrictions) =>
        Expect.Refused(() => Fit.Restrict(restrictions), cause);

    /// <summary>n log(restricted / free), for the two sums of squares.</summary>
    private static double LikelihoodRatio(double restrictedSquares) => Rows * Math.Log(restrictedSquares / FreeSquares);

    /// <summary>The response less the terms whose coefficients a restriction gives.</summary>
    private static double[] ResponseLess(double a = 0, double b = 0, double c = 0) =>
        [.. Fit.Y.Select((y, t) => y - a - (b * X1[t]) - (c * X2[t]))];
}
