using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Hannan and Rissanen's regression of a series on its own lags and on lags of the shocks that a long autoregression estimates.
/// Seasonal factors make it bilinear, so Gauss-Newton solves it; without them its first step is the answer.
/// </summary>
internal sealed class HannanRissanen(ArmaStructure structure, double[] values, double[] shocks, int first) : IResiduals
{
    /// <summary>The periods that must be left after differencing.</summary>
    public static int Needed(ArimaEquation equation)
    {
        int needed = 1;
        while (needed - FirstRow(equation.Structure, needed) < equation.Free.Length + 2)
        {
            needed++;
        }

        return needed;
    }

    public static void Require(ArimaEquation equation)
    {
        if (Needed(equation) - equation.Length is > 0 and var lacking)
        {
            throw new InputException(Invariant($"The long autoregression of Hannan and Rissanen needs at least {equation.Design.Length + lacking} observations for this model, and there are {equation.Design.Length}. Use ml."));
        }
    }

    /// <summary>The ARMA coefficients of the differenced regression errors, and the residuals of the second regression.</summary>
    public static (double[] Arma, double[] Residuals) Estimate(ArimaEquation equation, double[] errors, bool intercept, CancellationToken cancellation)
    {
        ArmaStructure structure = equation.Structure;
        double[] shocks = LagFilter.Apply(Polynomials.Factor(MomentEstimators.YuleWalker(errors, LongOrder(structure, errors.Length)).Ar, -1), errors);
        double[] point = [.. equation.Point([])[..structure.Count], 0];
        double[] bounds = [.. equation.FixedValues[..structure.Count].Select(value => double.IsNaN(value) ? double.PositiveInfinity : 0), intercept ? double.PositiveInfinity : 0];
        var regression = new HannanRissanen(structure, errors, shocks, FirstRow(structure, errors.Length));
        new GaussNewton(regression, bounds, cancellation).Minimize(point);
        return (point[..^1], regression.At(point));
    }

    /// <summary>AR(L) y - (MA(L) - 1) shocks, less the intercept, which is the last parameter.</summary>
    public double[] At(double[] point)
    {
        double[] residuals = LagFilter.Apply(structure.Polynomial(point, isAr: true), values, first);
        Vectors.AddScaled(residuals, LagFilter.Apply([0, .. structure.Polynomial(point, isAr: false).AsSpan(1)], shocks, first), -1);
        return Array.ConvertAll(residuals, residual => residual - point[^1]);
    }

    public double[][] Jacobian(double[] point) =>
    [
        .. structure.Factors.SelectMany(factor => Enumerable.Range(1, factor.Order).Select(j =>
            LagFilter.Apply(ConditionalResiduals.Cofactor(structure, factor, point), LagFilter.Shift(factor.IsAr ? values : shocks, j * factor.Period, -1), first))),
        Vectors.Filled(values.Length - first, -1),
    ];

    /// <summary>(log n)^2, and at least twice the model's longest lag (Gómez and Maravall 2001). A pure autoregression needs no shocks.</summary>
    private static int LongOrder(ArmaStructure structure, int length) =>
        structure.MaDegree == 0 ? 0 : Math.Max((int)Math.Pow(Math.Log(length), 2), 2 * Math.Max(structure.ArDegree, structure.MaDegree));

    private static int FirstRow(ArmaStructure structure, int length) => Math.Max(structure.ArDegree, LongOrder(structure, length) + structure.MaDegree);
}
