using Backshift.Inference;

namespace Backshift.Processes;

// What is derived from a process: predictors, the Beveridge-Nelson form, simulations and the description.
public sealed partial record ArmaProcess : IDescribable
{
    /// <summary>
    /// The best linear predictors of the next <paramref name="horizon"/> values, up to 1,000, from the last
    /// <paramref name="past"/>, up to 2,000.
    /// </summary>
    /// <exception cref="InputException">The process is not stationary.</exception>
    public IReadOnlyList<LinearPredictor> Predictors(int past, int horizon = 1) =>
        LinearPredictor.Of(this, past, horizon);

    /// <summary>The split into a random walk and a stationary cycle.</summary>
    /// <exception cref="InputException">The process is fractional, or is not causal after one difference.</exception>
    public BeveridgeNelsonForm BeveridgeNelson() =>
        BeveridgeNelsonForm.Of(this)
        ?? throw new InputException(
            "The Beveridge-Nelson decomposition needs a process with no fractional difference "
                + "that is causal, or becomes so after one difference."
        );

    /// <summary>
    /// Draws series with normal shocks. A causal process starts from its exact stationary distribution, with no
    /// burn-in.
    /// </summary>
    /// <exception cref="InputException">
    /// The options do not suit the process, or an explosive path overflows.
    /// </exception>
    public Simulation Simulate(
        int length,
        SimulationOptions? options = null,
        CancellationToken cancellation = default
    ) => new(this, length, options ?? new(), cancellation);

    /// <summary>
    /// The roots, moments, weights and other forms of the process, to lag 20 or two lags past its highest.
    /// </summary>
    public Description Describe() => Describe(new ProcessOptions());

    /// <summary>
    /// The same with other lags, and perhaps with predictors, the table of the spectrum and standard errors.
    /// </summary>
    /// <exception cref="InputException">A part that was asked for does not exist for this process.</exception>
    public Description Describe(ProcessOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new ProcessDescription(this, options).Describe();
    }
}
