using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.StateSpace;

/// <summary>
/// A linear Gaussian state-space model for the response less its regressors, fitted by maximum likelihood. There is a
/// constant only where the formula says "+ 1", or where it has regressors and no diffuse state already stands for the
/// level.
/// </summary>
/// <example>
/// <code>
/// StateSpaceFit fit = StateSpaceModel.LocalTrend().Fit(sales);
/// StateEstimates states = fit.Smooth();
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<StateSpaceModel>))]
public sealed record StateSpaceModel : ParametricModel
{
    internal const string DefaultName = "State-space model";

    private readonly SystemSource source;

    /// <summary>A model whose matrices are known, so that only a regression is left to estimate.</summary>
    public StateSpaceModel(StateSpaceSystem system)
        : this(SystemSource.Of(Guard.NotNull(system))) { }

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
        : this(
            SystemSource.Of(SystemFamily.Checked(Guard.NotNull(name), Guard.NoNulls(parameters), Guard.NotNull(system)))
        ) { }

    [JsonConstructor]
    private StateSpaceModel(SystemKind kind, int? period = null, string? system = null)
        : this(SystemSource.Of(kind, period, system)) { }

    private StateSpaceModel(SystemSource source) => this.source = source;

    [JsonInclude]
    internal SystemKind Kind => source.Kind;

    [JsonInclude]
    internal int? Period => source.Period;

    [JsonInclude]
    [JsonPropertyName("System")]
    internal string? SystemText => source.Text;

    internal override string Family => "statespace";

    /// <summary>A random walk observed with noise. Its coefficients are level_variance and noise_variance.</summary>
    public static StateSpaceModel LocalLevel() => new(SystemKind.LocalLevel);

    /// <summary>The local level with a slope that is a random walk too, which adds slope_variance.</summary>
    public static StateSpaceModel LocalTrend() => new(SystemKind.LocalTrend);

    /// <summary>
    /// The basic structural model: the local linear trend and a season whose sum over a cycle is white noise, which
    /// adds seasonal_variance.
    /// </summary>
    /// <param name="period">The length of the season, from 2 to 400; by default the data's.</param>
    public static StateSpaceModel Structural(int? period = null) => new(SystemKind.Structural, period);

    /// <summary>Reads a system with named free parameters from JSON text.</summary>
    /// <exception cref="InputException">
    /// The text is not a system; the message names the key. Shapes and covariances are checked when the model is
    /// fitted.
    /// </exception>
    public static StateSpaceModel FromJson(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        return new(SystemKind.Json, system: json);
    }

    /// <inheritdoc/>
    public override StateSpaceFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>Fits the model to values, oldest first, whose periods are numbered from 1; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public StateSpaceFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Fit(new Series(values), cancellation);

    private StateSpaceFit FitTo(Table data, CancellationToken cancellation)
    {
        Design design = Design.Build(Formula, data, Family, DesignFeatures.Regressors);
        return new StateSpaceEstimator(this, source.FamilyFor(design.Time), design, cancellation).Fit();
    }
}
