namespace Backshift.Inference;

/// <summary>A hypothesis test, with its settings, to pass to <see cref="Fit.Test(FitTest)"/>.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<FitTest>))]
public abstract record FitTest
{
    private protected FitTest() { }

    /// <summary>What a rejection finds. A test that a family runs by default says so here.</summary>
    internal virtual Finding Finding => Finding.Other;

    internal abstract TestResult Run(Fit fit, CancellationToken cancellation);
}
