using Backshift.Numerics;
using Backshift.Processes;

namespace Backshift.Arima;

/// <summary>
/// The large-sample covariance of the <see cref="DirectEstimators"/>, which for Hannan-Rissanen and moments is larger
/// than that of maximum likelihood. The regression coefficients and the ARMA ones are independent in large samples.
/// </summary>
internal sealed class DirectCovariance
{
    /// <summary>The most weights of an infinite filter that a covariance is summed over.</summary>
    private const int MostWeights = 100_000;

    /// <summary>The fewest, beyond twice the size of the state.</summary>
    private const int FewestWeights = 50;

    /// <summary>Weights are summed until they have fallen by e to this power, and their squares to rounding.</summary>
    private const int DecayExponent = 20;

    private readonly ArimaEquation equation;
    private readonly ArmaStructure structure;
    private readonly ArimaDynamics dynamics;

    /// <summary>The number of weights after which every filter of the model has died down.</summary>
    private readonly int memory;

    public DirectCovariance(ArimaEquation equation, double[] arma)
    {
        this.equation = equation;
        structure = equation.Structure;
        dynamics = new ArimaDynamics(structure, arma, differences: []);

        double slowestDecay = structure.Factors.Max(DecayTime);
        memory = (int)Math.Min(MostWeights, FewestWeights + (2 * dynamics.StateSize) + slowestDecay);
    }

    /// <summary>The covariance over a whole point. The ARMA block is zero where it is unbounded.</summary>
    /// <param name="method">The estimator.</param>
    /// <param name="variance">The innovation variance.</param>
    /// <param name="observations">The number of observations that the ARMA estimates rest on.</param>
    public double[,] Of(ArimaMethod method, double variance, int observations)
    {
        double[,] covariance = equation.Embed(Matrices.Scale(OfRegression(), variance), equation.FreeLinear);
        if (OfArma(method) is not { } ofArma)
        {
            return covariance;
        }

        int[] free = equation.FreeArma;
        for (int i = 0; i < free.Length; i++)
        {
            for (int j = 0; j < free.Length; j++)
            {
                covariance[free[i], free[j]] = ofArma[i, j] / observations;
            }
        }

        return covariance;
    }

    private static double[] Reversed(double[] values) => [.. values.Reverse()];

    /// <summary>The number of lags over which the weights of one over a factor die down.</summary>
    private double DecayTime(ArmaFactor factor)
    {
        double modulus = ArimaRoots.LargestModulus(factor, dynamics.Coefficients);
        return modulus == 0 ? 0 : DecayExponent * factor.Period / Math.Abs(Math.Log(modulus));
    }

    /// <summary>
    /// (X'X)^-1 X' Gamma X (X'X)^-1 under unit shocks. Gamma is never formed: the psi filter runs backwards over each
    /// column of an orthonormal basis of X, and on into the periods before the sample.
    /// </summary>
    private double[,] OfRegression()
    {
        double[][] columns = Array.ConvertAll(equation.FreeLinear, place =>
            equation.Difference(equation.Columns[place - structure.Count])
        );
        var regression = LeastSquares.Fit(columns, new double[equation.Length]);
        double[][] filtered = Array.ConvertAll(regression.Basis, FilteredBackwards);
        return Matrices.Sandwich(regression.InverseFactor, Matrices.CrossProducts(filtered));
    }

    private double[] FilteredBackwards(double[] column)
    {
        double[] backwards = [.. Reversed(column), .. new double[memory]];
        return LagFilter.Solve(dynamics.Ar, LagFilter.Apply(dynamics.Ma, backwards));
    }

    /// <summary>
    /// n times the covariance of the free ARMA coefficients; null where it is unbounded. In large samples each of these
    /// estimators sets some weighted sums W'r of the shocks' autocorrelations r to zero, and a change in the
    /// coefficients moves r by A. That is an instrumental-variables problem, whose covariance is
    /// (A' W (W'W)^-1 W' A)^-1. An efficient estimator has W = A.
    /// </summary>
    private double[,]? OfArma(ArimaMethod method)
    {
        if (Array.Exists(structure.Factors, factor => ArmaStructure.IsUnstable(factor, dynamics.Coefficients)))
        {
            return null;
        }

        double[][] jacobian = AutocorrelationJacobian();
        double[][] basis = LeastSquares.Fit(Instruments(method, jacobian), new double[memory]).Basis;
        double[] Projected(double[] derivative) => Projection.InnerProducts(basis, derivative);
        return Matrices.Inverse(Matrices.CrossProducts(Array.ConvertAll(jacobian, Projected)));
    }

    /// <summary>
    /// A: for each free coefficient, the weights of one over its factor, from that coefficient's lag on.
    /// </summary>
    private double[][] AutocorrelationJacobian()
    {
        double[] impulse = [1, .. new double[memory - 1]];
        var columns = new double[structure.Count][];
        foreach (ArmaFactor factor in structure.Factors)
        {
            double[] polynomial = factor.Polynomial(dynamics.Coefficients);
            for (int j = 1; j <= factor.Order; j++)
            {
                // The autocorrelations start at lag 1.
                double[] delayed = LagFilter.Shift(impulse, (j * factor.Period) - 1);
                columns[factor.Offset + j - 1] = LagFilter.Solve(polynomial, delayed);
            }
        }

        return Array.ConvertAll(equation.FreeArma, place => columns[place]);
    }

    /// <summary>W, by its columns.</summary>
    private double[][] Instruments(ArimaMethod method, double[][] jacobian)
    {
        if (method == ArimaMethod.HannanRissanen)
        {
            return Array.ConvertAll(jacobian, HannanRissanenInstrument);
        }

        // Every estimator of a pure autoregression is efficient.
        return structure.MaDegree == 0 ? jacobian : BartlettWeights();
    }

    /// <summary>
    /// The error of the estimated shocks enters through the MA polynomial, which then acts on each regressor's expected
    /// future.
    /// </summary>
    private double[] HannanRissanenInstrument(double[] derivative)
    {
        double[] regressor = LagFilter.Apply(dynamics.Ma, derivative);
        return Reversed(LagFilter.Apply(dynamics.Ma, Reversed(regressor)));
    }

    /// <summary>
    /// Bartlett's formula: the sample autocorrelation at lag k weighs that of the shocks at lag m in proportion to
    /// gamma(m + k) + gamma(m - k) - 2 gamma(k) gamma(m) / gamma(0).
    /// </summary>
    private double[][] BartlettWeights()
    {
        ReadOnlySpan<double> ar = dynamics.Coefficients.AsSpan(0, structure.ArDegree);
        double[] gamma = ArmaAutocovariances.Compute(ar, dynamics.Ma.AsSpan(1), memory + structure.Count + 1);
        var weights = new double[structure.Count][];
        for (int k = 1; k <= structure.Count; k++)
        {
            var column = new double[memory];
            for (int m = 1; m <= memory; m++)
            {
                column[m - 1] = gamma[m + k] + gamma[Math.Abs(m - k)] - (2 * gamma[k] * gamma[m] / gamma[0]);
            }

            weights[k - 1] = column;
        }

        return weights;
    }
}
