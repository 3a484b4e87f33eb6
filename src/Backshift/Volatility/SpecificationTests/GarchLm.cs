using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Bollerslev's (1986) LM test for more lags in the variance. Under normal shocks it is n times the uncentred R^2 of
/// z^2 - 1 on the derivatives of log h, at the fit; under others it is the score in the expected information. The two
/// kinds of lag cannot be tested together, since the alternative is then not identified.
/// </summary>
/// <param name="Lags">The number of further lags.</param>
[JsonConverter(typeof(BackshiftJsonConverter<GarchLm>))]
public sealed record GarchLm(int Lags = 1) : GarchTest
{
    /// <summary>Whether the further terms are lagged variances; otherwise they are lagged shocks.</summary>
    public bool LaggedVariances { get; init; }

    private protected override string Name => "garch-lm";

    private protected override TestResult Run(GarchFit fit, CancellationToken cancellation)
    {
        Limits.Check("The number of lags of garch-lm", Lags, 1, Limits.Order);
        GarchSpecification model = fit.Likelihood.Model;
        int moreArch = LaggedVariances ? 0 : Lags;
        int moreGarch = LaggedVariances ? Lags : 0;
        GarchSpecification larger = model with { Arch = model.Arch + moreArch, Garch = model.Garch + moreGarch };
        double? scoreStatistic = ScoreStatistic(fit, larger);
        if (larger.Arch == 0 || scoreStatistic is null)
        {
            return TestResult.Undefined(Name, "the larger model is not identified at these estimates");
        }

        double statistic = Math.Max(0, scoreStatistic.Value / Dispersion(fit));
        string settings = Wording.Count(Lags, LaggedVariances ? "more GARCH lag" : "more ARCH lag");
        return TestResult.ChiSquare(Name, statistic, larger.Count - model.Count, "more lags in the variance", settings);
    }

    /// <summary>
    /// s' I^-1 s in the larger model, less the same in the fit's own coefficients, which keeps the test right for
    /// estimates that are not the maximum. Null where the information is singular.
    /// </summary>
    private static double? ScoreStatistic(GarchFit fit, GarchSpecification larger)
    {
        GarchSpecification model = fit.Likelihood.Model;
        GarchLikelihood likelihood = fit.Likelihood.For(larger);
        double[] point = larger.Take(model, fit.Estimation.Values, absent: 0);
        double[] score = Array.ConvertAll(likelihood.Scores(point), terms => terms.Sum());
        double[,] information = likelihood.ExpectedInformation(point);
        double? QuadraticForm(bool[] leftOut)
        {
            double[,]? inverse = Matrices.Inverse(information, leftOut);
            return inverse is null ? null : Matrices.Quadratic(inverse, score);
        }

        string[] fitted = model.Names();
        int[] placesInFit = Array.ConvertAll(larger.Names(), name => Array.IndexOf(fitted, name));
        bool[] held = Array.ConvertAll(placesInFit, place => place >= 0 && fit.Estimation.Held[place]);
        bool[] heldOrNew = Array.ConvertAll(placesInFit, place => place < 0 || fit.Estimation.Held[place]);
        return QuadraticForm(held) - QuadraticForm(heldOrNew);
    }

    /// <summary>
    /// Under a normal likelihood, the mean of (z^2 - 1)^2 over its normal value of 2. Dividing by it gives n R^2.
    /// </summary>
    private static double Dispersion(GarchFit fit)
    {
        if (fit.Likelihood.Model.Distribution != Innovations.Normal)
        {
            return 1;
        }

        IEnumerable<double> surprises = fit.StandardizedResiduals.Where(double.IsFinite).Select(z => (z * z) - 1);
        return surprises.Average(surprise => surprise * surprise) / 2;
    }
}
