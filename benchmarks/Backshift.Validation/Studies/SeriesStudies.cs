using Backshift.Diagnostics;
using Backshift.Inference;
using Backshift.Volatility;
using MathNet.Numerics.Distributions;

namespace Backshift.Validation.Studies;

/// <summary>The statistics of a series to which no model has been fitted.</summary>
internal static class SeriesStudies
{
    private const double Phi = 0.5;
    private const double Theta = 0.5;

    /// <summary>The first autocorrelation of the MA(1), theta / (1 + theta^2).</summary>
    private const double Rho = 0.4;

    public static Study Moments { get; } =
        new(
            "moments",
            "The mean, the correlogram and the spectrum",
            "An AR(1) and an independent MA(1), each with coefficient 0.5. r(k) is the autocorrelation at lag " + "k.",
            ReplicateMoments
        );

    public static Study WhiteNoise { get; } =
        new(
            "white-noise",
            "Tests of white noise",
            "Size is on normal white noise. Power is on an AR(1) of 0.3, an ARCH(1) of 0.3, and Student's t(5), "
                + "each for its own tests.",
            ReplicateWhiteNoise
        );

    public static Study UnitRoots { get; } =
        new(
            "unit-roots",
            "Unit roots",
            "Lags are the defaults. For `adf` and `phillips-perron`, size is on a random walk and power on an "
                + "AR(1) of 0.8. For `kpss`, size is on white noise and power on the walk.",
            ReplicateUnitRoots
        );

    private static void ReplicateMoments(Replication r)
    {
        double[] ar = r.Draw.Arma(r.N, Phi);
        double[] ma = r.Draw.Arma(r.N, phi: 0, Theta);
        RecordMeans(r, ar, ma);
        RecordCorrelograms(r, Correlogram.Of(ar, lags: 2), Correlogram.Of(ma, lags: 2));

        CrossCorrelation cross = CrossCorrelogram.Of(ma, ar, 1).Correlations[^1];
        r.Band("Band for their cross-correlation", cross.Correlation, cross.StandardError, truth: 0);
        r.Band("The same, prewhitened", cross.Prewhitened, cross.PrewhitenedStandardError, truth: 0);
        RecordSpectrum(r, Spectrum.Of(ar));
    }

    private static void RecordMeans(Replication r, double[] ar, double[] ma)
    {
        MeanEstimate mean = MeanEstimate.Of(ar);
        r.Variance("mean of the AR(1)", mean.Mean, truth: 0, theory: 1 / Math.Pow(1 - Phi, 2));
        r.Variance("mean of the MA(1)", ma.Average(), truth: 0, theory: (1 + Theta) * (1 + Theta));
        r.Covers("Mean of the AR(1)", mean.ConfidenceInterval(), truth: 0);

        Interval withNoLags = MeanEstimate.Of(ar, 0).ConfidenceInterval();
        r.Covers("The same with no lags", withNoLags, truth: 0, Replication.CoverageAt((1 + Phi) / (1 - Phi)));
    }

    /// <summary>The limiting variances are those of Bartlett's formula.</summary>
    private static void RecordCorrelograms(Replication r, Correlogram ar, Correlogram ma)
    {
        const double Phi2 = Phi * Phi;
        const double Rho2 = Rho * Rho;
        r.Variance("r(1) of the AR(1)", ar.Autocorrelations[1], Phi, theory: 1 - Phi2);
        r.Variance("r(2) of the AR(1)", ar.Autocorrelations[2], Phi2, theory: 1 + (2 * Phi2) - (3 * Phi2 * Phi2));
        r.Variance("partial r(2) of the AR(1)", ar.PartialAutocorrelations[2], truth: 0, theory: 1);
        r.Variance("r(1) of the MA(1)", ma.Autocorrelations[1], Rho, theory: 1 - (3 * Rho2) + (4 * Rho2 * Rho2));
        r.Variance("r(2) of the MA(1)", ma.Autocorrelations[2], truth: 0, theory: 1 + (2 * Rho2));
        r.Band("Bartlett's band for r(2) of the MA(1)", ma.Autocorrelations[2], ma.StandardErrors[2], truth: 0);

        double partial = ar.PartialAutocorrelations[2];
        r.Band("Band for partial r(2) of the AR(1)", partial, ar.WhiteNoiseStandardErrors[2], truth: 0);
    }

    /// <summary>The smoothed spectrum over the true density is a chi-square over its degrees of freedom.</summary>
    private static void RecordSpectrum(Replication r, Spectrum spectrum)
    {
        int quarter = (r.N / 4) - 1;
        double cosine = Math.Cos(2 * Math.PI * spectrum.Frequencies[quarter]);
        double density = 1 / (2 * Math.PI * (1 + (Phi * Phi) - (2 * Phi * cosine)));
        double degrees = spectrum.DegreesOfFreedom;
        double probability = ChiSquared.CDF(degrees, degrees * spectrum.Smoothed[quarter] / density);
        var central = new Interval(Replication.NominalCoverage, 0.025, 0.975);
        r.Covers("Spectrum of the AR(1) at frequency 1/4", central, probability);
    }

    private static void ReplicateWhiteNoise(Replication r)
    {
        double[] noise = r.Draw.Normals(r.N);
        double[] ar = r.Draw.Arma(r.N, phi: 0.3);
        double[] arch = r.Draw.Garch(r.N, omega: 1, alpha: 0.3, beta: 0).Values;
        double[] heavyTailed = Draws.Each(r.N, _ => r.Draw.Student(degrees: 5));
        Test(r, "`ljung-box:10`", new LjungBox(10), noise, ar);
        Test(r, "`box-pierce:10`", new BoxPierce(10), noise, ar);
        Test(r, "`arch-lm:4`", new ArchLm(4), noise, arch);
        Test(r, "`ljung-box-squared:10`", new LjungBoxOfSquares(10), noise, arch);
        Test(r, "`jarque-bera`", new JarqueBera(), noise, heavyTailed);
    }

    private static void ReplicateUnitRoots(Replication r)
    {
        double[] steps = r.Draw.Normals(r.N);
        double[] walk = Draws.Cumulated(steps);
        double[] ar = r.Draw.Arma(r.N, phi: 0.8);
        double[] walkOfMaSteps = Draws.Cumulated(r.Draw.Arma(r.N, phi: 0, theta: -0.5));

        TestWith(DeterministicTerms.None, "no constant");
        TestWith(DeterministicTerms.Constant, "constant");
        TestWith(DeterministicTerms.Trend, "trend");
        r.Size("`adf`, constant, steps MA(1) of -0.5", new AugmentedDickeyFuller().Run(walkOfMaSteps));
        r.Size("`phillips-perron`, constant, steps MA(1) of -0.5", new PhillipsPerron().Run(walkOfMaSteps));
        r.Size("`kpss`, constant, on the AR(1) of 0.8", new Kpss().Run(ar));

        void TestWith(DeterministicTerms terms, string name)
        {
            Test(r, $"`adf`, {name}", new AugmentedDickeyFuller { Terms = terms }, walk, ar);
            Test(r, $"`phillips-perron`, {name}", new PhillipsPerron { Terms = terms }, walk, ar);
            if (terms != DeterministicTerms.None)
            {
                Test(r, $"`kpss`, {name}", new Kpss { Terms = terms }, steps, walk);
            }
        }
    }

    private static void Test(
        Replication r,
        string label,
        SeriesTest test,
        double[] underNull,
        double[] underAlternative
    )
    {
        r.Size(label, test.Run(underNull));
        r.Power(label, test.Run(underAlternative));
    }
}
