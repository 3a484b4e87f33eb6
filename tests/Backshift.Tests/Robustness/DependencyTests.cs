using System.Numerics;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>
/// The libraries that we call, at the edges of what we ask of them. Probabilities are those of SciPy's special
/// functions.
/// </summary>
public sealed class DependencyTests
{
    [Theory]
    [InlineData(1.96, 1e8, 0.024997896534664048)]
    [InlineData(1.7, 1e6, 0.04456561824517436)]
    [InlineData(1.75, 1e6, 0.040059310208273906)]
    [InlineData(0.5, 1e7, 0.3085375442270075)]
    [InlineData(1e-5, 1e7, 0.4999960105772958)]
    [InlineData(8, 1e8, 6.221026254114729e-16)]
    [InlineData(30, 5, 3.8593243102480234e-07)]
    [InlineData(1e6, 1, 3.1830988618368455e-07)]
    [InlineData(1e200, 3, 0)]
    public void StudentTailsHoldInTheLargestSamples(double t, double degrees, double expected) =>
        Expect.Close(expected, Tails.StudentT(t, degrees), 1e-6);

    [Theory]
    [InlineData(1.001, 1e6, 1e6, 0.308625549330872)]
    [InlineData(1, 2e5, 1e6, 0.4996928935964064)]
    [InlineData(1.002, 1e6, 1e7, 0.08885740133447709)]
    [InlineData(1.05, 1000, 1e8, 0.13247531840970586)]
    [InlineData(3, 1000, 50, 3.0805322740215536e-06)]
    [InlineData(double.PositiveInfinity, 2, 5, 0)]
    [InlineData(1, 0, 5, double.NaN)]
    [InlineData(1, 2, -1, double.NaN)]
    public void FTailsHoldForAnyDegreesOfFreedom(double x, double numerator, double denominator, double expected) =>
        Expect.CloseOrBothNaN(expected, Tails.F(x, numerator, denominator), 1e-6);

    [Theory]
    [InlineData(100500, 1e5, 0.13185481160338378)]
    [InlineData(99000, 1e5, 0.9875216843619172)]
    [InlineData(1400, 1, 2.1010145162644003e-306)]
    [InlineData(1e-8, 1, 0.9999202115440526)]
    [InlineData(2000, 1000, 4.1436785914539184e-69)]
    [InlineData(1e300, 3, 0)]
    [InlineData(1, 0, double.NaN)]
    public void ChiSquareTailsHoldForAnyDegreesOfFreedom(double x, double degrees, double expected) =>
        Expect.CloseOrBothNaN(expected, Tails.ChiSquare(x, degrees), 1e-8);

    [Fact]
    public void NormalTailsHoldFarOut()
    {
        Expect.Close(5.7255712225239266e-300, Tails.Normal(37), 1e-9);
        Expect.Close(0, Tails.Normal(double.PositiveInfinity), 1e-9);
        Expect.Close(1, Tails.Normal(-1e300), 1e-9);
        Assert.Equal(double.NaN, Tails.Normal(double.NaN));
        Expect.Close(-37.0470962993612, Tails.NormalQuantile(1e-300), 1e-12);
        Expect.Close(-7.941345326170998, Tails.NormalQuantile(1e-15), 1e-12);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(1031)]
    [InlineData(46349)]
    public void TheFourierTransformOfAnyLengthIsTheDirectSum(int length)
    {
        // The last length is a prime whose square overflows an int.
        double[] values = new SeededRandom(1).Normals(length);
        Complex direct = Complex.Zero;
        for (int t = 0; t < length; t++)
        {
            direct += Complex.FromPolarCoordinates(values[t], 2 * Math.PI * t / length);
        }

        Assert.True((Fourier.Transform(values, length)[^1] - direct).Magnitude < 1e-7);
        Assert.Empty(Fourier.Convolve([], [], 0));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(100)]
    public void RootsOfUnityAreFound(int degree)
    {
        double[] seasonalDifference = Polynomials.Factor([1], -1, degree);
        IEnumerable<double> moduli = Polynomials.InverseRoots(seasonalDifference).Select(root => root.Magnitude);
        Expect.Close(Vectors.Filled(degree, 1), moduli, 1e-10);
    }

    [Theory]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    [InlineData(1e308)]
    public void RootsOfWildCoefficientsAreNeverTakenForStable(double wild) =>
        Assert.False(Polynomials.InverseRoots([1, wild, 0.2, wild, 0.1])[0].Magnitude < 1);
}
