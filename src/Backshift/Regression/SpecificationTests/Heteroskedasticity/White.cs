using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// White's (1980) test of heteroskedasticity: n R^2 of the squared residuals on a constant, the regressors, their
/// squares and their products, less any that are collinear. Where there are instruments, they take the place of the
/// regressors.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<White>))]
public sealed record White : RegressionTest
{
    /// <summary>The most values that the squares and products may have, which is 800 MB.</summary>
    private const double MostValues = 1e8;

    private protected override string Name => "white";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        var squares = new SquaredResiduals(fit, cancellation);
        double[][] variables = squares.Variables.Columns[1..];
        int n = fit.Estimate.Rows.Count;
        int products = variables.Length * (variables.Length + 1) / 2;
        if (products > Limits.Regressors || (double)products * n > MostValues)
        {
            string reason =
                Invariant($"{variables.Length} {squares.Source} have {products} squares and products, ")
                + "which are too many; use breusch-pagan";
            return TestResult.Undefined(Name, reason);
        }

        // The orthonormal variables have entries near 1 / sqrt(n), and that is also the length of their products.
        double size = 1 / Math.Sqrt(n);
        OrthonormalBasis columns = squares.Variables.Copy();
        for (int i = 0; i < variables.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                columns.TryAdd(variables[i].WeightedBy(variables[j]), size);
            }
        }

        return squares.Test(Name, columns, $"on the {squares.Source}, their squares and products");
    }
}
