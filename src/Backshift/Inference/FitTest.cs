namespace Backshift.Inference;

/// <summary>A hypothesis test, with its settings, to pass to <see cref="Fit.Test(FitTest)"/>.</summary>
public abstract record FitTest
{
    private protected FitTest()
    {
    }

    internal abstract TestResult Run(Fit fit, CancellationToken cancellation);
}
