using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Hannan and Rissanen's (1982) regression of a series on its own lags, and on lags of the shocks that a long
/// autoregression estimates. Its residuals are AR(L) y - (MA(L) - 1) shocks - intercept. Seasonal factors make that
/// bilinear, so Gauss-Newton solves it; without them its first step is the answer.
/// </summary>
/// <param name="structure">The model. A point is its coefficients, followed by the intercept.</param>
/// <param name="values">The series.</param>
/// <param name="shocks">The residuals of the long autoregression.</param>
/// <param name="first">The first row that has all the lags it needs.</param>
internal sealed class HannanRissanen(ArmaStructure structure, double[] values, double[] shocks, int first) : IResiduals
{
    /// <summary>The periods that must be left after differencing, to give two more rows than coefficients.</summary>
    public static int PeriodsNeeded(ArimaEquation equation)
    {
        int rowsNeeded = equation.Free.Length + 2;
        int periods = 1;
        while (periods - FirstRow(equation.Structure, periods) < rowsNeeded)
        {
            periods++;
        }

        return periods;
    }

    public static void RequireObservations(ArimaEquation equation)
    {
        int present = equation.Design.Length;
        int needed = PeriodsNeeded(equation) + equation.Specification.PeriodsLost;
        if (present < needed)
        {
            throw new InputException(
                Invariant($"The long autoregression of Hannan and Rissanen needs at least {needed} observations ")
                    + Invariant($"for this model, and there are {present}. Use ml.")
            );
        }
    }

    /// <summary>
    /// The ARMA coefficients of the differenced regression errors, and the second regression's residuals.
    /// </summary>
    public static (double[] Arma, double[] Residuals) Estimate(
        ArimaEquation equation,
        double[] errors,
        bool intercept,
        CancellationToken cancellation
    )
    {
        ArmaStructure structure = equation.Structure;
        double[] longAr = MomentEstimators.YuleWalker(errors, LongOrder(structure, errors.Length)).Ar;
        double[] shocks = LagFilter.Apply(Polynomials.Factor(longAr, sign: -1), errors);
        var regression = new HannanRissanen(structure, errors, shocks, FirstRow(structure, errors.Length));

        // A bound of zero holds a parameter where it starts.
        double[] point = [.. equation.NewPoint()[..structure.Count], 0];
        var bounds = new double[point.Length];
        foreach (int place in equation.FreeArma)
        {
            bounds[place] = double.PositiveInfinity;
        }

        if (intercept)
        {
            bounds[^1] = double.PositiveInfinity;
        }

        new GaussNewton(regression, bounds, cancellation).Minimize(point);
        return (point[..^1], regression.At(point));
    }

    public double[] At(double[] point)
    {
        double[] ar = structure.Polynomial(point, isAr: true);
        double[] laggedMa = [0, .. structure.Polynomial(point, isAr: false).AsSpan(1)];
        double intercept = point[^1];

        double[] residuals = LagFilter.Apply(ar, values, first);
        Vectors.AddScaled(residuals, LagFilter.Apply(laggedMa, shocks, first), -1);
        return Array.ConvertAll(residuals, residual => residual - intercept);
    }

    public double[][] Jacobian(double[] point)
    {
        var jacobian = new double[point.Length][];
        foreach (ArmaFactor factor in structure.Factors)
        {
            double[] series = factor.IsAr ? values : shocks;
            double[] cofactor = structure.Cofactor(factor, point);
            for (int j = 1; j <= factor.Order; j++)
            {
                double[] minusLagged = LagFilter.Shift(series, j * factor.Period, factor: -1);
                jacobian[factor.Offset + j - 1] = LagFilter.Apply(cofactor, minusLagged, first);
            }
        }

        jacobian[^1] = Vectors.Filled(values.Length - first, -1);
        return jacobian;
    }

    /// <summary>
    /// The order of the long autoregression: (log n)^2, and at least twice the model's longest lag (Gómez and Maravall
    /// 2001). A pure autoregression needs no shocks.
    /// </summary>
    private static int LongOrder(ArmaStructure structure, int length)
    {
        if (structure.MaDegree == 0)
        {
            return 0;
        }

        int longestLag = Math.Max(structure.ArDegree, structure.MaDegree);
        return Math.Max((int)Math.Pow(Math.Log(length), 2), 2 * longestLag);
    }

    private static int FirstRow(ArmaStructure structure, int length) =>
        Math.Max(structure.ArDegree, LongOrder(structure, length) + structure.MaDegree);
}
