using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>
/// The best ARIMA model by an information criterion. Tests settle the differences first, so that every candidate is
/// fitted, by exact maximum likelihood, to the same sample. A candidate with a root on the unit circle or a common
/// factor is passed over, since its estimates cannot be trusted.
/// </summary>
/// <example>
/// <code>
/// ArimaFit best = new ArimaSearch().Fit(sales);
/// Console.WriteLine(best.ModelName);
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<ArimaSearch>))]
public sealed record ArimaSearch : ParametricModel
{
    /// <summary>How candidates are compared.</summary>
    public InformationCriterion Criterion { get; init; }

    /// <summary>The most non-seasonal coefficients, p + q. Where both kinds are present, neither passes 3.</summary>
    public int MaxOrder { get; init; } = 4;

    /// <summary>The number of differences d; null takes it from repeated KPSS tests at 5%.</summary>
    public int? Differences { get; init; }

    /// <summary>
    /// Seasonal parts to keep as given; null searches P and Q up to 1, with a seasonal difference where the seasonal
    /// strength passes 0.6.
    /// </summary>
    public IReadOnlyList<Season>? Seasons
    {
        get;
        init => field = value is null ? null : new ValueList<Season>(value);
    }

    /// <summary>Whether the model has a drift; null tries both where d + D is 1.</summary>
    public bool? Drift { get; init; }

    /// <inheritdoc cref="ArimaModel.ChooseBoxCox"/>
    public bool ChooseBoxCox { get; init; }

    /// <inheritdoc cref="ArimaModel.Outliers"/>
    public OutlierHandling Outliers { get; init; }

    internal override string Family => "arima";

    /// <summary>Fits every candidate, and returns the winner, whose <see cref="ArimaFit.Search"/> lists them.</summary>
    /// <inheritdoc/>
    public override ArimaFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>
    /// Searches for the model of values, oldest first, whose periods are numbered from 1; NaN is missing.
    /// </summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public ArimaFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Fit(new Series(values), cancellation);

    private ArimaFit FitTo(Table data, CancellationToken cancellation)
    {
        if (Fixed is { Count: > 0 })
        {
            throw new InputException(
                "A search cannot hold coefficients, since its candidates have different ones. "
                    + Message.Of($"Give {Setting.Order} with {Setting.Fixed}.")
            );
        }

        Design design = Design.Build(Formula, data, Family, DesignFeatures.Regressors);
        if (ChooseBoxCox)
        {
            design = ArimaModel.WithChosenBoxCox(design);
        }

        if (Outliers == OutlierHandling.None)
        {
            (ArimaSpecification best, ModelSearch ranking) = new OrderSearch(this, design, cancellation).Run();
            return FitWinner(design, best, cancellation).FoundBy(ranking);
        }

        JointSearch found = JointSearch.Run(this, design, cancellation);
        return FitWinner(found.Terms.Design, found.Best, cancellation).FoundBy(found.Ranking).WithOutliers(found.Terms);
    }

    private ArimaFit FitWinner(Design design, ArimaSpecification best, CancellationToken cancellation) =>
        ExactMaximumLikelihood.Fit(new ArimaEquation(design, best, this, cancellation), cancellation);
}
