using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>The coefficients of the errors' process as estimated from residuals, with their large-sample covariance.</summary>
internal sealed record ErrorEstimate(double[] Coefficients, double[,] Covariance, IReadOnlyList<Warning> Warnings, string?[] Caveats)
{
    /// <summary>The largest modulus that an estimated inverse root may keep.</summary>
    private const double Edge = 0.9999;

    /// <summary>AR coefficients as the slopes of e(t) on its lags, over the rows that have them all.</summary>
    public static double[] Slopes(double[] residuals, RowIndex rows, double[] fixedValues)
    {
        int p = fixedValues.Length;
        int[] preceded = RegressionData.Preceded(rows, p);
        return preceded.Length > p
            ? new LinearFit(new ArmaErrors(p).Structure.Names().ToArray(), [.. Enumerable.Range(1, p).Select(lag => RegressionData.Before(residuals, preceded, lag))],
                RegressionData.Pick(residuals, preceded), rows.Select(preceded), fixedValues).Coefficients
            : throw new InputException(Invariant($"AR({p}) errors need at least {p + 1} observations that directly follow {Wording.Count(p, "other")}, and there are {preceded.Length}. The method ml needs no adjacent rows."));
    }

    /// <summary>AR coefficients, pulled inside the unit circle where they are not, with the covariance Gamma^-1 / n; for AR(1) that is (1 - rho^2) / n.</summary>
    public static ErrorEstimate Autoregression(double[] ar, bool[] held, int observations)
    {
        int p = ar.Length;
        double modulus = Polynomials.InverseRoots(Polynomials.Factor(ar, -1)) is [var largest, ..] ? largest.Magnitude : 0;
        if (held.Contains(true) && !(modulus < 1))
        {
            throw new InputException("With the given coefficients the errors are not stationary; rho must lie strictly between -1 and 1. Difference the data instead.");
        }

        bool pulled = modulus > Edge && !held.Contains(true), edge = modulus > ArimaRoots.Boundary && held.Contains(false);
        ar = pulled ? [.. ar.Select((value, j) => value * Math.Pow(Edge / modulus, j + 1))] : ar;

        // Gohberg and Semencul's formula for the inverse of the autocovariance matrix.
        double[] a = Polynomials.Factor(ar, -1);
        double[,] covariance = Matrices.Create(p, p, (i, j) => Enumerable.Range(0, Math.Min(i, j) + 1).Sum(m => (a[i - m] * a[j - m]) - (a[p - i + m] * a[p - j + m])) / observations);
        if (held.Contains(true))
        {
            covariance = (Matrices.Inverse(covariance) is { } information ? Matrices.Inverse(information, held) : null) ?? new double[p, p];
        }

        string found = pulled ? $"The errors' largest inverse root was estimated at {Wording.Number(modulus, 5)} and is held at {Wording.Number(Edge)}" : "The errors are at or near a unit root";
        return new(ar, covariance, edge ? [new(WarningCode.Boundary, $"{found}, where the usual standard errors fail and the regression may be spurious. Difference the data.")] : [], [.. ar.Select(_ => edge ? "near a unit root" : null)]);
    }

    /// <summary>The exact maximum-likelihood fit of a zero-mean ARMA process to the residuals.</summary>
    public static ErrorEstimate Arma(double[] residuals, RowIndex rows, ArmaErrors order, double[] fixedValues, CancellationToken cancellation)
    {
        ArimaFit fit = new ArimaModel(order.Ar, 0, order.Ma)
        {
            Formula = "y ~ 0",
            Fixed = order.Structure.Names().Zip(fixedValues).Where(pair => !double.IsNaN(pair.Second)).ToDictionary(),
        }.Fit(rows.Spread(residuals, rows.Periods[^1] + 1), cancellation);
        return new([.. fit.Coefficients.Select(c => c.Estimate)], fit.Coefficients.Matrix, fit.Warnings, [.. fit.Coefficients.Select(c => c.Caveat)]);
    }
}
