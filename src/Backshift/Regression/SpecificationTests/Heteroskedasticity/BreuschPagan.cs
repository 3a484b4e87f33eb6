using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// Breusch and Pagan's (1979) test of heteroskedasticity, in Koenker's (1981) form: n R^2 of the squared residuals on a
/// constant and the regressors. Where there are instruments, they take the place of the regressors.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<BreuschPagan>))]
public sealed record BreuschPagan : RegressionTest
{
    private protected override string Name => "breusch-pagan";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        var squares = new SquaredResiduals(fit, cancellation);
        return squares.Test(Name, squares.Variables, $"Koenker's form, on the {squares.Source}");
    }
}
