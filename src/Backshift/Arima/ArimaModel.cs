using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>
/// A seasonal ARIMA model with regressors: (1 - ar1 L - ...)(y - const - x'b) = (1 + ma1 L + ...)e, differenced as asked.
/// The constant is the mean, and is present only where nothing is differenced.
/// </summary>
/// <param name="Ar">The number of AR coefficients, p.</param>
/// <param name="Differences">The number of differences, d.</param>
/// <param name="Ma">The number of MA coefficients, q.</param>
public sealed record ArimaModel(int Ar, int Differences, int Ma) : ParametricModel
{
    /// <summary>The seasonal parts, each with its own period.</summary>
    public IReadOnlyList<Season> Seasons { get; init; } = [];

    /// <summary>Whether the model has a slope per period. It needs d + D of at most 1.</summary>
    public bool Drift { get; init; }

    internal override string Family => "arima";

    /// <inheritdoc/>
    public override ArimaFit Fit(Table data, CancellationToken cancellation = default)
    {
        Design design = Design.Build(Formula, data, Family, DesignFeatures.Regressors);
        var specification = ArimaSpecification.Create(Ar, Differences, Ma, Seasons, Drift, design);
        return ExactMaximumLikelihood.Fit(design, specification, this, cancellation);
    }

    /// <summary>Fits the model to values, oldest first, whose periods are numbered from 1; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public ArimaFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) => Fit(new Series(values), cancellation);
}
