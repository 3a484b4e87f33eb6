using Backshift.Diagnostics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Diagnostics;

public class SpectrumTests
{
    private static readonly double[] Lake = [.. Samples.Read("lake-huron")["level"]];

    [Fact]
    public void The_smoothed_spectrum_is_that_of_R()
    {
        var spectrum = Spectrum.Of(Lake, halfWidth: 3);

        // R 4.2.2: spec.pgram.
        Expect.Close(2.744154778525319, spectrum.Smoothed[0], 1e-10);
        Expect.Close(0.953880934868594, spectrum.Smoothed[4], 1e-10);
        Expect.Close(0.006648236731201, spectrum.Smoothed[48], 1e-10);
        Expect.Close(13.09090909091, spectrum.DegreesOfFreedom, 1e-10);
    }

    [Fact]
    public void The_periodogram_adds_up_to_the_variance()
    {
        IReadOnlyList<double> periodogram = Spectrum.Of(Lake, halfWidth: 3).Periodogram;

        // Every frequency but pi also stands for its negative.
        double twoSidedSum = (2 * periodogram.Sum()) - periodogram[^1];
        Expect.Close(MeanEstimate.Of(Lake).Variance, 2 * Math.PI / Lake.Length * twoSidedSum, 1e-12);
    }

    [Fact]
    public void A_window_wider_than_the_frequencies_is_refused() =>
        Expect.Refused(() => Spectrum.Of(Lake, halfWidth: 60), "half-width");
}
