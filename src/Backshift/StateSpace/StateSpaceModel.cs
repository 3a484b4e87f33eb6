using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.StateSpace;

/// <summary>
/// A linear Gaussian state-space model for the response less its regressors, fitted by maximum likelihood. There is a
/// constant only where the formula says "+ 1", or where it has regressors and no diffuse state already stands for the
/// level.
/// </summary>
public sealed record StateSpaceModel : ParametricModel
{
    internal const string DefaultName = "State-space model";

    /// <summary>Gives the family of systems for a sample's calendar, from which a season may take its length.</summary>
    private readonly Func<TimeIndex, SystemFamily> familyFor;

    /// <summary>A model whose matrices are known, so that only a regression is left to estimate.</summary>
    public StateSpaceModel(StateSpaceSystem system)
        : this(parameters: [], _ => system) { }

    /// <summary>A model whose matrices are a function of free parameters.</summary>
    /// <param name="parameters">The free parameters, at most 100.</param>
    /// <param name="system">
    /// Makes the system from the parameters' values, in their order. It must be pure. Where it throws
    /// <see cref="InputException"/>, as the system's constructor does for invalid matrices, the search keeps away; at
    /// the starting values the error is passed on.
    /// </param>
    /// <param name="name">The model's name in the output.</param>
    /// <exception cref="InputException">A name is repeated, or a start is outside its range.</exception>
    public StateSpaceModel(
        IEnumerable<SystemParameter> parameters,
        Func<double[], StateSpaceSystem> system,
        string name = DefaultName
    )
        : this(SystemFamily.Checked(name, [.. parameters], system)) { }

    private StateSpaceModel(SystemFamily family) => familyFor = _ => family;

    private StateSpaceModel(Func<TimeIndex, SystemFamily> familyFor) => this.familyFor = familyFor;

    internal override string Family => "statespace";

    /// <summary>A random walk observed with noise. Its coefficients are level_variance and noise_variance.</summary>
    public static StateSpaceModel LocalLevel() => new(StructuralSystems.Create("Local level", slope: false, period: 1));

    /// <summary>The local level with a slope that is a random walk too, which adds slope_variance.</summary>
    public static StateSpaceModel LocalTrend() =>
        new(StructuralSystems.Create("Local linear trend", slope: true, period: 1));

    /// <summary>
    /// The basic structural model: the local linear trend and a season whose sum over a cycle is white noise, which
    /// adds seasonal_variance.
    /// </summary>
    /// <param name="period">The length of the season, from 2 to 400; by default the data's.</param>
    public static StateSpaceModel Structural(int? period = null) =>
        new(time => StructuralFamily(period ?? time.Period));

    /// <summary>Reads a system with named free parameters from JSON text.</summary>
    /// <exception cref="InputException">
    /// The text is not a system; the message names the key. Shapes and covariances are checked when the model is
    /// fitted.
    /// </exception>
    public static StateSpaceModel FromJson(string json) => new(SystemJson.Parse(json));

    /// <inheritdoc/>
    public override StateSpaceFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>Fits the model to values, oldest first, whose periods are numbered from 1; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public StateSpaceFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Fit(new Series(values), cancellation);

    private static SystemFamily StructuralFamily(int period)
    {
        if (period < 2)
        {
            throw new InputException(
                "The structural model needs a season of at least 2 periods. "
                    + Message.Of($"Give its length with {Setting.Period}, or use local-trend.")
            );
        }

        return StructuralSystems.Create(Invariant($"Basic structural model[{period}]"), slope: true, period);
    }

    private StateSpaceFit FitTo(Table data, CancellationToken cancellation)
    {
        Design design = Design.Build(Formula, data, Family, DesignFeatures.Regressors);
        return new StateSpaceEstimator(this, familyFor(design.Time), design, cancellation).Fit();
    }
}
