using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The F test of AR(1) errors against the dynamic model that nests them,
/// y(t) = rho y(t - 1) + x(t)'b + x(t - 1)'a + e, in which they mean a = -rho b. Only the identified restrictions
/// count: not those of the constant, a trend, or a lag that stands on both sides.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<CommonFactor>))]
public sealed record CommonFactor : RegressionTest
{
    /// <summary>The grid for rho runs from -1.5 to 1.5, since the restricted model need not be stationary.</summary>
    private const int GridPointsEachSide = 150;
    private const double GridSpacing = 0.01;
    private const double RhoTolerance = 1e-8;

    private protected override string Name => "common-factor";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        RequireApplicable(fit);
        if (fit.Data.IsWeighted)
        {
            return TestResult.Undefined(Name, "it compares models whose shocks have one variance, and so no weights");
        }

        RegressionData data = fit.Data;
        int[] pairs = data.Rows.RowsWithPredecessors();

        // The dynamic model needs a row for each parameter of the restricted one, a restriction and a residual.
        int restrictedParameters = data.Names.Length + 1;
        RequirePairs(restrictedParameters + 2, pairs.Length);
        LeastSquares unrestricted = RhoEstimates.DynamicRegression(data, pairs, cancellation);
        RequirePairs(unrestricted.Rank + 1, pairs.Length);
        int restrictions = unrestricted.Rank - restrictedParameters;
        if (restrictions < 1)
        {
            return TestResult.Undefined(
                Name,
                "no regressor has a lag that the others do not already hold, so nothing is restricted"
            );
        }

        Func<double, double> excessSquares = ExcessSquares(data, pairs, unrestricted.Basis, cancellation);
        double rho = Minimize(excessSquares);
        int residualDegrees = pairs.Length - unrestricted.Rank;
        double statistic = excessSquares(rho) / restrictions / (unrestricted.SumOfSquares / residualDegrees);
        const string Alternative = "dynamics other than AR(1) errors";
        string settings = $"restricted rho {Wording.Number(rho, digits: 4)}";
        return TestResult.F(Name, statistic, restrictions, residualDegrees, Alternative, settings);
    }

    /// <summary>
    /// What the restrictions add to the sum of squares, as a function of rho. It is worked out in the coordinates of
    /// the unrestricted regressors, where a trial costs nothing that grows with the sample.
    /// </summary>
    private static Func<double, double> ExcessSquares(
        RegressionData data,
        int[] pairs,
        double[][] basis,
        CancellationToken cancellation
    )
    {
        double[][] variables = [.. data.Columns, data.Response];
        double[][] current = Array.ConvertAll(variables, column => Coordinates(column.At(pairs)));
        double[][] lagged = Array.ConvertAll(variables, column => Coordinates(column.Before(pairs)));
        return AtRho;

        double[] Coordinates(double[] column) => Projection.InnerProducts(basis, column);

        double AtRho(double rho)
        {
            double[][] differences =
            [
                .. current.Zip(lagged, (now, before) => LinearCombination.Residuals(now, [before], [rho])),
            ];
            return LeastSquares.Fit(differences[..^1], differences[^1], cancellation).SumOfSquares;
        }
    }

    /// <summary>
    /// The sum of squares can have several minima in rho, so a grid comes first. It steps over 1, where the constant
    /// vanishes.
    /// </summary>
    private static double Minimize(Func<double, double> sumOfSquares)
    {
        IEnumerable<int> steps = Enumerable.Range(-GridPointsEachSide, 2 * GridPointsEachSide);
        double start = steps.Select(step => (step + 0.5) * GridSpacing).MinBy(sumOfSquares);
        return GoldenSection.Minimize(sumOfSquares, start - GridSpacing, start + GridSpacing, RhoTolerance);
    }

    private void RequireApplicable(RegressionFit fit)
    {
        RegressionModel model = fit.Model;
        bool isLinear = !fit.HasInstruments && !model.HasRationalLag;
        bool errorsAreAtMostAr1 = model.ErrorCovariance is null && model.ErrorOrder is { Ar: <= 1, Ma: 0 };
        bool anyFixed = Enumerable.Range(0, fit.Data.Names.Length).Any(fit.Estimation.IsFixed);
        if (!isLinear || !errorsAreAtMostAr1 || anyFixed)
        {
            throw new InputException(
                $"The {Name} test is of AR(1) errors in a linear regression "
                    + "with no instruments and no fixed coefficients."
            );
        }
    }
}
