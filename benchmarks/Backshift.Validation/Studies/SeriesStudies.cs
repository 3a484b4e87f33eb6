using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Volatility;
using MathNet.Numerics.Distributions;

namespace Backshift.Validation.Studies;

/// <summary>The statistics of a series to which no model has been fitted.</summary>
internal static class SeriesStudies
{
    public static Study Moments { get; } = new("moments", "The mean, the correlogram and the spectrum", "An AR(1) and an independent MA(1), each with coefficient 0.5. r(k) is the autocorrelation at lag k.", r =>
    {
        const double Phi = 0.5, Rho = 0.4;
        double[] ar = r.Draw.Arma(r.N, Phi), ma = r.Draw.Arma(r.N, 0, 0.5);
        Correlogram ofAr = Correlogram.Of(ar, 2), ofMa = Correlogram.Of(ma, 2);
        MeanEstimate mean = MeanEstimate.Of(ar);
        r.Variance("mean of the AR(1)", mean.Mean, 0, 1 / Math.Pow(1 - Phi, 2));
        r.Variance("mean of the MA(1)", ma.Average(), 0, 1.5 * 1.5);
        r.Variance("r(1) of the AR(1)", ofAr.Autocorrelations[1], Phi, 1 - (Phi * Phi));
        r.Variance("r(2) of the AR(1)", ofAr.Autocorrelations[2], Phi * Phi, 1 + (2 * Phi * Phi) - (3 * Math.Pow(Phi, 4)));
        r.Variance("partial r(2) of the AR(1)", ofAr.PartialAutocorrelations[2], 0, 1);
        r.Variance("r(1) of the MA(1)", ofMa.Autocorrelations[1], Rho, 1 - (3 * Rho * Rho) + (4 * Math.Pow(Rho, 4)));
        r.Variance("r(2) of the MA(1)", ofMa.Autocorrelations[2], 0, 1 + (2 * Rho * Rho));
        r.Covers("Mean of the AR(1)", mean.ConfidenceInterval(), 0);
        r.Covers("The same with no lags", MeanEstimate.Of(ar, 0).ConfidenceInterval(), 0, Replication.CoverageAt((1 + Phi) / (1 - Phi)));
        r.Band("Bartlett's band for r(2) of the MA(1)", ofMa.Autocorrelations[2], ofMa.StandardErrors[2], 0);
        r.Band("Band for partial r(2) of the AR(1)", ofAr.PartialAutocorrelations[2], ofAr.WhiteNoiseStandardErrors[2], 0);

        CrossCorrelation cross = CrossCorrelogram.Of(ma, ar, 1).Correlations[^1];
        r.Band("Band for their cross-correlation", cross.Correlation, cross.StandardError, 0);
        r.Band("The same, prewhitened", cross.Prewhitened, cross.PrewhitenedStandardError, 0);

        Spectrum spectrum = Spectrum.Of(ar);
        int j = (r.N / 4) - 1;
        double df = spectrum.DegreesOfFreedom, density = 1 / (2 * Math.PI * (1 + (Phi * Phi) - (2 * Phi * Math.Cos(2 * Math.PI * spectrum.Frequencies[j]))));
        r.Covers("Spectrum of the AR(1) at frequency 1/4", new Interval(95, 0.025, 0.975), ChiSquared.CDF(df, df * spectrum.Smoothed[j] / density));
    });

    public static Study WhiteNoise { get; } = new("white-noise", "Tests of white noise", "Size is on normal white noise. Power is on an AR(1) of 0.3, an ARCH(1) of 0.3, and Student's t(5), each for its own tests.", r =>
    {
        double[] noise = r.Draw.Normals(r.N), ar = r.Draw.Arma(r.N, 0.3), arch = r.Draw.Garch(r.N, 1, 0.3, 0).Values;
        Test(r, "`ljung-box:10`", new LjungBox(10), noise, ar);
        Test(r, "`box-pierce:10`", new BoxPierce(10), noise, ar);
        Test(r, "`arch-lm:4`", new ArchLm(4), noise, arch);
        Test(r, "`ljung-box-squared:10`", new LjungBoxOfSquares(10), noise, arch);
        Test(r, "`jarque-bera`", new JarqueBera(), noise, Draws.Each(r.N, _ => r.Draw.Student(5)));
    });

    public static Study UnitRoots { get; } = new("unit-roots", "Unit roots", "Lags are the defaults. For `adf` and `phillips-perron`, size is on a random walk and power on an AR(1) of 0.8. For `kpss`, size is on white noise and power on the walk.", r =>
    {
        double[] steps = r.Draw.Normals(r.N), walk = Draws.Cumulated(steps), ar = r.Draw.Arma(r.N, 0.8), smooth = Draws.Cumulated(r.Draw.Arma(r.N, 0, -0.5));
        foreach ((DeterministicTerms terms, string name) in new[] { (DeterministicTerms.None, "no constant"), (DeterministicTerms.Constant, "constant"), (DeterministicTerms.Trend, "trend") })
        {
            Test(r, $"`adf`, {name}", new AugmentedDickeyFuller { Terms = terms }, walk, ar);
            Test(r, $"`phillips-perron`, {name}", new PhillipsPerron { Terms = terms }, walk, ar);
            if (terms != DeterministicTerms.None)
            {
                Test(r, $"`kpss`, {name}", new Kpss { Terms = terms }, steps, walk);
            }
        }

        r.Size("`adf`, constant, steps MA(1) of -0.5", new AugmentedDickeyFuller().Run(smooth));
        r.Size("`phillips-perron`, constant, steps MA(1) of -0.5", new PhillipsPerron().Run(smooth));
        r.Size("`kpss`, constant, on the AR(1) of 0.8", new Kpss().Run(ar));
    });

    private static void Test(Replication r, string label, SeriesTest test, double[] underNull, double[] underAlternative)
    {
        r.Size(label, test.Run(underNull));
        r.Power(label, test.Run(underAlternative));
    }
}
