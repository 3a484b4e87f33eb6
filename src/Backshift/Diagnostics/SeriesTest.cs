using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Diagnostics;

/// <summary>
/// A test of one series, which may have missing values. Passed to a fit, it tests the standardised residuals.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<SeriesTest>))]
public abstract record SeriesTest : FitTest
{
    private protected SeriesTest() { }

    /// <summary>Tests a series; NaN is missing.</summary>
    /// <exception cref="InputException">The series is too short for the test.</exception>
    public TestResult Run(ReadOnlySpan<double> values) => Run(values, CancellationToken.None);

    /// <inheritdoc cref="Run(ReadOnlySpan{double})"/>
    public TestResult Run(ReadOnlySpan<double> values, CancellationToken cancellation)
    {
        Observations.RequireFinite(values);
        return Run(RoundingNoise.Remove(values), armaCoefficients: 0, cancellation);
    }

    /// <summary>Tests a series whose periods have labels, for a result that names one.</summary>
    internal TestResult RunDated(ReadOnlySpan<double> values, TimeIndex time, CancellationToken cancellation)
    {
        Observations.RequireFinite(values);
        return Run(RoundingNoise.Remove(values), time, cancellation);
    }

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        if (fit.Summary.Equations > 1)
        {
            throw new InputException(
                "This test is of one series, and the fit has several. Run it on the residuals of one of them."
            );
        }

        // Standardising makes the rounding errors of an exact fit look like shocks.
        ReadOnlySpan<double> residuals = fit.StandardizedResiduals.Values;
        bool isExact = fit.Summary.Warnings.Any(warning => warning.Code == WarningCode.ExactFit);
        ReadOnlySpan<double> tested = isExact ? RoundingNoise.Flatten(residuals) : RoundingNoise.Remove(residuals);
        return Run(tested, fit.ArmaCoefficientCount, cancellation);
    }

    /// <summary>
    /// Tests values from which a model with <paramref name="armaCoefficients"/> estimated ARMA coefficients has been
    /// taken out.
    /// </summary>
    internal abstract TestResult Run(ReadOnlySpan<double> values, int armaCoefficients, CancellationToken cancellation);

    /// <summary>Tests a series on a calendar, which most tests have no use for.</summary>
    private protected virtual TestResult Run(
        ReadOnlySpan<double> values,
        TimeIndex time,
        CancellationToken cancellation
    ) => Run(values, armaCoefficients: 0, cancellation);

    private protected static void RequireObservations(string name, int needed, int present)
    {
        if (present < needed)
        {
            throw new InputException(
                Invariant($"The {name} test needs at least {needed} observations here, and there are {present}.")
            );
        }
    }

    /// <summary>The observations that a regression on lags can use: its rows, and the lags of the first.</summary>
    private protected static int UsableObservations(ReadOnlySpan<double> values, int[] rows, int lags) =>
        rows.Length == 0 ? Math.Min(lags, Vectors.CountObserved(values)) : rows.Length + lags;
}
