using Backshift.Inference;

namespace Backshift.Diagnostics;

/// <summary>A test of one series, which may have holes. Passed to a fit, it tests the standardised residuals.</summary>
public abstract record SeriesTest : FitTest
{
    private protected SeriesTest()
    {
    }

    /// <summary>Tests a series; NaN is missing.</summary>
    /// <exception cref="InputException">The series is too short for the test.</exception>
    public TestResult Run(ReadOnlySpan<double> values)
    {
        Observations.RequireFinite(values);
        return Run(values, armaCoefficients: 0);
    }

    internal override TestResult Run(Fit fit) => Run(fit.StandardizedResiduals.Values, fit.ArmaCoefficientCount);

    /// <summary>Tests values from which a model with <paramref name="armaCoefficients"/> estimated ARMA coefficients has been taken out.</summary>
    internal abstract TestResult Run(ReadOnlySpan<double> values, int armaCoefficients);

    private protected static void RequireObservations(string name, int needed, int present)
    {
        if (present < needed)
        {
            throw new InputException(Invariant($"The {name} test needs at least {needed} observations here, and there are {present}."));
        }
    }
}
