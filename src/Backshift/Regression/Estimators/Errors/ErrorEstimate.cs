using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.Regression;

/// <summary>The coefficients of the errors' process, as estimated from residuals.</summary>
/// <param name="Coefficients">The AR and then the MA coefficients.</param>
/// <param name="Covariance">Their large-sample covariance.</param>
/// <param name="Warnings">What the estimation found.</param>
/// <param name="Caveats">For each coefficient, why its standard error cannot be trusted, or null.</param>
internal sealed record ErrorEstimate(
    double[] Coefficients,
    double[,] Covariance,
    IReadOnlyList<Warning> Warnings,
    string?[] Caveats
)
{
    /// <summary>
    /// The largest modulus left to an estimated inverse root, since at 1 there is no exact transform.
    /// </summary>
    private const double LargestModulus = 0.9999;

    /// <summary>
    /// The estimate for given AR coefficients, with their covariance. Unless some are held, coefficients that are not
    /// stationary are shrunk until they are.
    /// </summary>
    /// <param name="ar">The coefficients.</param>
    /// <param name="held">Which of them the user fixed.</param>
    /// <param name="observations">The size of the sample that they came from.</param>
    public static ErrorEstimate OfAutoregression(double[] ar, bool[] held, int observations)
    {
        double modulus = RootCheck.LargestModulus(Polynomials.InverseRoots(Polynomials.Factor(ar, sign: -1)));
        bool anyHeld = held.Contains(true);
        if (anyHeld && !(modulus < 1))
        {
            throw new InputException(
                "With the given coefficients the errors are not stationary; rho must lie strictly between -1 and 1. "
                    + "Difference the data instead."
            );
        }

        bool shrinks = modulus > LargestModulus && !anyHeld;
        if (shrinks)
        {
            // Multiplying the coefficient at lag j by c^j multiplies every inverse root by c.
            ar = [.. ar.Select((value, j) => value * Math.Pow(LargestModulus / modulus, j + 1))];
        }

        double[,] covariance = AutoregressionCovariance(ar, observations);
        if (anyHeld)
        {
            covariance = ConditionalCovariance(covariance, held);
        }

        bool isNearUnitRoot = modulus > RootCheck.Boundary && held.Contains(false);
        Warning[] warnings = isNearUnitRoot ? [UnitRootWarning(modulus, shrinks)] : [];
        string? caveat = isNearUnitRoot ? "near a unit root" : null;
        return new ErrorEstimate(ar, covariance, warnings, [.. Enumerable.Repeat(caveat, ar.Length)]);
    }

    /// <summary>The exact maximum-likelihood fit of a zero-mean ARMA process to the residuals.</summary>
    public static ErrorEstimate ByMaximumLikelihood(
        double[] residuals,
        RowIndex rows,
        ArmaErrors order,
        double[] fixedValues,
        CancellationToken cancellation
    )
    {
        var model = new ArimaModel(order.Ar, 0, order.Ma)
        {
            Formula = "y ~ 0",
            Fixed = order.Structure.Names().Zip(fixedValues).Where(pair => !double.IsNaN(pair.Second)).ToDictionary(),
        };
        ArimaFit fit = model.FitTo(new Series(rows.SpreadToLastRow(residuals)), cancellation);
        return new ErrorEstimate(
            [.. fit.Coefficients.Select(coefficient => coefficient.Estimate)],
            fit.Coefficients.Matrix,
            fit.Warnings,
            [.. fit.Coefficients.Select(coefficient => coefficient.Caveat)]
        );
    }

    /// <summary>
    /// Gamma^-1 / n, by Gohberg and Semencul's formula for the inverse of the autocovariance matrix. For AR(1) it is
    /// (1 - rho^2) / n.
    /// </summary>
    private static double[,] AutoregressionCovariance(double[] ar, int observations)
    {
        int p = ar.Length;
        double[] a = Polynomials.Factor(ar, sign: -1);
        return Matrices.Create(p, p, Entry);

        double Entry(int i, int j)
        {
            double sum = 0;
            for (int m = 0; m <= Math.Min(i, j); m++)
            {
                sum += (a[i - m] * a[j - m]) - (a[p - i + m] * a[p - j + m]);
            }

            return sum / observations;
        }
    }

    /// <summary>The covariance of the other coefficients when some are known; zero where it does not exist.</summary>
    private static double[,] ConditionalCovariance(double[,] covariance, bool[] held)
    {
        double[,]? information = Matrices.Inverse(covariance);
        double[,]? conditional = information is null ? null : Matrices.Inverse(information, held);
        return conditional ?? new double[held.Length, held.Length];
    }

    private static Warning UnitRootWarning(double modulus, bool wasShrunk)
    {
        string finding = wasShrunk
            ? $"The errors' largest inverse root was estimated at {Wording.Number(modulus, digits: 5)} "
                + $"and is held at {Wording.Number(LargestModulus)}"
            : "The errors are at or near a unit root";
        return new Warning(
            WarningCode.Boundary,
            $"{finding}, where the usual standard errors fail and the regression may be spurious. Difference the data, "
                + "unless the engle-granger or bounds test of a least-squares fit finds a long-run relation."
        );
    }
}
