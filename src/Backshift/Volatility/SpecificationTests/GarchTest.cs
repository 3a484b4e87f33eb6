using Backshift.Inference;

namespace Backshift.Volatility;

/// <summary>A test that needs a fitted volatility model.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<GarchTest>))]
public abstract record GarchTest : FitTest
{
    private protected GarchTest() { }

    /// <summary>The name, as the command line spells it.</summary>
    private protected abstract string Name { get; }

    internal sealed override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        if (fit is not GarchFit garch)
        {
            throw new InputException($"The {Name} test is for a garch fit, not {fit.ModelName}.");
        }

        return Run(garch, cancellation);
    }

    private protected abstract TestResult Run(GarchFit fit, CancellationToken cancellation);
}
