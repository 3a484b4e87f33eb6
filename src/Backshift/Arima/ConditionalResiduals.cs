using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The shocks e = AR(L) u / MA(L) of the differenced regression errors u, from row <paramref name="first"/> on and with earlier shocks zero.
/// Each derivative obeys the same recursion as e itself, so all are exact.
/// </summary>
internal sealed class ConditionalResiduals(ArimaEquation equation, int first) : IResiduals
{
    private readonly ArmaStructure structure = equation.Structure;
    private readonly double[] response = ArimaDynamics.Difference(equation.Design.Response, equation.Specification.Differences);
    private readonly double[][]? constantColumns = equation.Rationals.Length > 0 ? null : Array.ConvertAll(equation.Columns, column => ArimaDynamics.Difference(column, equation.Specification.Differences));

    /// <summary>Runs the recursion on errors in levels. The shocks are taken as known from then on, so the state is uncertain only by the next one.</summary>
    public static (double[] Innovations, double[] Variances, ArimaState State) Filter(ArimaDynamics dynamics, double[] errors)
    {
        double[] shocks = LagFilter.Solve(dynamics.Ma, LagFilter.Apply(dynamics.Ar, ArimaDynamics.Difference(errors, dynamics.Differences), dynamics.Ar.Length - 1));
        int size = dynamics.StateSize, r = dynamics.Structure.StateSize;
        double[] mean = LagFilter.Apply(dynamics.Ma, [.. shocks.TakeLast(size), .. new double[size]])[^size..], gap = Vectors.Filled(errors.Length - shocks.Length, double.NaN);
        Vectors.AddScaled(mean, LagFilter.Apply(dynamics.Integrated, [.. errors.TakeLast(size), .. new double[size]]).AsSpan(^size..), -1);
        return ([.. gap, .. shocks], [.. gap, .. Vectors.Filled(shocks.Length, 1)], new ArimaState(dynamics, mean, [.. dynamics.Ma, .. new double[r - dynamics.Ma.Length]], new double[r]));
    }

    /// <summary>The AR or MA polynomial without one of its factors.</summary>
    public static double[] Cofactor(ArmaStructure structure, ArmaFactor factor, double[] point)
    {
        double[] others = [.. point];
        others.AsSpan(factor.Range).Clear();
        return structure.Polynomial(others, factor.IsAr);
    }

    /// <summary>The differenced response less its regression part.</summary>
    public double[] Errors(double[] point) => Errors(point, Columns(point));

    public double[] At(double[] point) => Whiten(point, Errors(point));

    public double[][] Jacobian(double[] point)
    {
        double[][] columns = Columns(point), jacobian = new double[point.Length][];
        double[] errors = Errors(point, columns), shocks = Whiten(point, errors), ma = structure.Polynomial(point, isAr: false);
        foreach (ArmaFactor factor in structure.Factors)
        {
            for (int j = 1; j <= factor.Order; j++)
            {
                jacobian[factor.Offset + j - 1] = factor.IsAr
                    ? LagFilter.Solve(ma, LagFilter.Apply(Cofactor(structure, factor, point), LagFilter.Shift(errors, j * factor.Period, -1), first))
                    : LagFilter.Solve(Polynomials.Factor(point.AsSpan(factor.Range), 1, factor.Period), LagFilter.Shift(shocks, j * factor.Period, -1));
            }
        }

        for (int j = 0; j < columns.Length; j++)
        {
            jacobian[structure.Count + j] = Whiten(point, Vectors.Scaled(columns[j], -1));
        }

        foreach (RationalLag lag in equation.Rationals)
        {
            for (int j = 1; j <= lag.Denominator.Order; j++)
            {
                jacobian[lag.Denominator.Offset + j - 1] = Whiten(point, Vectors.Scaled(Difference(Slope(lag, j, point)), -1));
            }
        }

        jacobian[^1] = new double[shocks.Length];
        return jacobian;
    }

    /// <summary>The derivative of a rational term f by den(j), which is L^j f over the denominator, and starts at rest as f does.</summary>
    private double[] Slope(RationalLag lag, int j, double[] point)
    {
        int order = lag.Denominator.Order, length = equation.Design.Length, offset = structure.Count + equation.Columns.Length - equation.Design.Regressors.Length;
        var term = new double[order + length];
        Array.ForEach(lag.Columns, column => Vectors.AddScaled(term, lag.Start(column, point).Run(equation.Design.Regressors[column].Values), point[offset + column]));
        return (lag with { Presample = term[0] }).Start(0, point).Run(term.AsSpan(order - j, length))[order..];
    }

    private double[] Difference(double[] values) => ArimaDynamics.Difference(values, equation.Specification.Differences);

    private double[][] Columns(double[] point) => constantColumns ?? Array.ConvertAll(equation.Divided(point), Difference);

    private double[] Errors(double[] point, double[][] columns)
    {
        double[] errors = [.. response];
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(errors, columns[j], -point[structure.Count + j]);
        }

        return errors;
    }

    private double[] Whiten(double[] point, double[] values) =>
        LagFilter.Solve(structure.Polynomial(point, isAr: false), LagFilter.Apply(structure.Polynomial(point, isAr: true), values, first));
}
