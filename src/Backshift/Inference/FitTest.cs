namespace Backshift.Inference;

/// <summary>A hypothesis test, with its settings, to pass to <see cref="Fit.Test(FitTest)"/>.</summary>
public abstract record FitTest
{
    private protected FitTest()
    {
    }

    /// <summary>Runs the test. A test overrides this, or else the form that cannot be cancelled.</summary>
    internal virtual TestResult Run(Fit fit, CancellationToken cancellation) => Run(fit);

    internal virtual TestResult Run(Fit fit) => Run(fit, CancellationToken.None);
}
