using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The shocks e = AR(L) u / MA(L) of the differenced regression errors u, from row <paramref name="first"/> on and with
/// earlier shocks zero. Each derivative obeys the same recursion as e itself, so all are exact.
/// </summary>
internal sealed class ConditionalResiduals(ArimaEquation equation, int first) : IResiduals
{
    private readonly ArmaStructure structure = equation.Structure;
    private readonly double[] response = equation.Difference(equation.Design.Response);

    /// <summary>The differenced columns, where no rational term makes them depend on the point.</summary>
    private readonly double[][]? constantColumns =
        equation.Rationals.Length == 0 ? Array.ConvertAll(equation.Columns, equation.Difference) : null;

    /// <summary>
    /// Runs the recursion on errors in levels. The shocks are taken as known from then on, so the state is uncertain
    /// only by the next one.
    /// </summary>
    public static FilterResult Filter(ArimaDynamics dynamics, double[] errors)
    {
        double[] differenced = ArimaDynamics.Difference(errors, dynamics.Differences);
        double[] autoregressed = LagFilter.Apply(dynamics.Ar, differenced, first: dynamics.Ar.Length - 1);
        double[] shocks = LagFilter.Solve(dynamics.Ma, autoregressed);

        double[] mean = CarriedForward(dynamics.Ma, shocks, dynamics.StateSize);
        Vectors.AddScaled(mean, CarriedForward(dynamics.Integrated, errors, dynamics.StateSize), -1);

        // One shock enters the state through the MA polynomial, and that covariance never falls.
        var gain = new double[dynamics.Structure.StateSize];
        dynamics.Ma.CopyTo(gain, 0);
        var state = new ArimaState(dynamics, mean, gain, change: new double[gain.Length]);

        double[] conditionedOn = Vectors.Filled(errors.Length - shocks.Length, double.NaN);
        double[] variances = Vectors.Filled(shocks.Length, 1);
        return new FilterResult([.. conditionedOn, .. shocks], [.. conditionedOn, .. variances], state);
    }

    /// <summary>u, the differenced response less its regression part.</summary>
    public double[] Errors(double[] point) => Errors(point, Columns(point));

    public double[] At(double[] point) => Whiten(point, Errors(point));

    public double[][] Jacobian(double[] point)
    {
        double[][] columns = Columns(point);
        double[] errors = Errors(point, columns);
        double[] shocks = Whiten(point, errors);

        var jacobian = new double[point.Length][];
        foreach (ArmaFactor factor in structure.Factors)
        {
            for (int j = 1; j <= factor.Order; j++)
            {
                int lag = j * factor.Period;
                jacobian[factor.Offset + j - 1] = factor.IsAr
                    ? ArDerivative(point, factor, lag, errors)
                    : MaDerivative(point, factor, lag, shocks);
            }
        }

        for (int j = 0; j < columns.Length; j++)
        {
            jacobian[structure.Count + j] = Whiten(point, Vectors.Scaled(columns[j], -1));
        }

        foreach (RationalLag term in equation.Rationals)
        {
            for (int j = 1; j <= term.Denominator.Order; j++)
            {
                double[] ofTerm = equation.Difference(DenominatorDerivative(point, term, j));
                jacobian[term.Denominator.Offset + j - 1] = Whiten(point, Vectors.Scaled(ofTerm, -1));
            }
        }

        // The shocks do not depend on their variance.
        jacobian[^1] = new double[shocks.Length];
        return jacobian;
    }

    /// <summary>What the last values of a series add, through a lag polynomial, to each of the next periods.</summary>
    private static double[] CarriedForward(double[] polynomial, double[] values, int periods)
    {
        double[] padded = [.. values.TakeLast(periods), .. new double[periods]];
        return LagFilter.Apply(polynomial, padded)[^periods..];
    }

    /// <summary>-L^lag u, times the other AR factors, over MA(L).</summary>
    private double[] ArDerivative(double[] point, ArmaFactor factor, int lag, double[] errors)
    {
        double[] minusLagged = LagFilter.Shift(errors, lag, factor: -1);
        double[] numerator = LagFilter.Apply(structure.Cofactor(factor, point), minusLagged, first);
        return LagFilter.Solve(structure.Polynomial(point, isAr: false), numerator);
    }

    /// <summary>-L^lag e, over the coefficient's own factor.</summary>
    private static double[] MaDerivative(double[] point, ArmaFactor factor, int lag, double[] shocks) =>
        LagFilter.Solve(factor.Polynomial(point), LagFilter.Shift(shocks, lag, factor: -1));

    /// <summary>
    /// The derivative of a rational term f by den(j), which is L^j f over the denominator, and starts at rest as f
    /// does.
    /// </summary>
    private double[] DenominatorDerivative(double[] point, RationalLag term, int j)
    {
        int order = term.Denominator.Order;
        int length = equation.Design.Length;
        int firstRegressor = structure.Count + equation.Specification.DeterministicCount;

        // The term's values, after as many from before the sample as the denominator reaches back.
        var values = new double[order + length];
        foreach (int column in term.Columns)
        {
            Regressor regressor = equation.Design.Regressors[column];
            double[] divided = term.Start(column, point).Run(regressor.Values);
            Vectors.AddScaled(values, divided, point[firstRegressor + column]);
        }

        RationalLag ofOwnValues = term with { Presample = values[0] };
        ReadOnlySpan<double> lagged = values.AsSpan(order - j, length);
        return ofOwnValues.Start(column: 0, point).Run(lagged)[order..];
    }

    private double[][] Columns(double[] point) =>
        constantColumns ?? Array.ConvertAll(equation.ColumnsAt(point), equation.Difference);

    private double[] Errors(double[] point, double[][] columns) =>
        LinearCombination.Residuals(response, columns, point.AsSpan(structure.Count));

    /// <summary>AR(L) x / MA(L).</summary>
    private double[] Whiten(double[] point, double[] values)
    {
        double[] autoregressed = LagFilter.Apply(structure.Polynomial(point, isAr: true), values, first);
        return LagFilter.Solve(structure.Polynomial(point, isAr: false), autoregressed);
    }
}
