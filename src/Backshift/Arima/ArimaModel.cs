using Backshift.Data;
using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Arima;

/// <summary>
/// A seasonal ARIMA model with regressors: (1 - ar1 L - ...)(y - const - x'b) = (1 + ma1 L + ...)e, differenced as
/// asked. The constant is the mean, and is present only where nothing is differenced.
/// </summary>
/// <param name="Ar">The number of AR coefficients, p.</param>
/// <param name="Differences">The number of differences, d.</param>
/// <param name="Ma">The number of MA coefficients, q.</param>
/// <example>
/// <code>
/// var airline = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1, Period: 12)] };
/// ArimaFit fit = airline.Fit(sales);
/// double standardError = fit.Coefficients["ma1"].StandardError;
/// Forecast next = fit.Forecast(horizon: 12);
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<ArimaModel>))]
public sealed record ArimaModel(int Ar, int Differences, int Ma) : ParametricModel
{
    internal const DesignFeatures Features = DesignFeatures.Regressors | DesignFeatures.RationalLags;

    /// <summary>A chosen lambda is rounded, so that the formula that shows it gives the same fit.</summary>
    private const int LambdaDecimals = 3;

    /// <summary>The seasonal parts, each with its own period.</summary>
    public IReadOnlyList<Season> Seasons
    {
        get;
        init => field = new ValueList<Season>(value);
    } = new ValueList<Season>([]);

    /// <summary>Whether the model has a slope per period. It needs d + D of at most 1.</summary>
    public bool Drift { get; init; }

    /// <summary>The estimator; exact maximum likelihood by default.</summary>
    public ArimaMethod Method { get; init; }

    /// <summary>
    /// Whether the response is replaced by its Box-Cox transform, with the lambda that
    /// <see cref="BoxCox.Choose(ReadOnlySpan{double}, int)"/> gives to three decimals. The fit's formula shows it, and
    /// forecasts undo it.
    /// </summary>
    public bool ChooseBoxCox { get; init; }

    /// <summary>
    /// Whether spikes, level shifts and episodes are looked for; by default they are not. Each that is found joins the
    /// fit's formula as <c>pulse</c> or <c>step</c> terms, whose standard errors ignore the search.
    /// </summary>
    public OutlierHandling Outliers { get; init; }

    internal override string Family => "arima";

    /// <inheritdoc/>
    public override ArimaFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    /// <summary>Fits the model to values, oldest first, whose periods are numbered from 1; NaN is missing.</summary>
    /// <inheritdoc cref="Model.Fit" path="/exception"/>
    public ArimaFit Fit(ReadOnlySpan<double> values, CancellationToken cancellation = default) =>
        Fit(new Series(values), cancellation);

    /// <summary>The design with its response under the Box-Cox transform that suits it.</summary>
    internal static Design WithChosenBoxCox(Design design)
    {
        if (design.Transform != ResponseTransform.None || design.HasLaggedResponse)
        {
            throw new InputException(
                "A Box-Cox parameter can be chosen only for a response that is not yet transformed, and is not among "
                    + "its own regressors. Write boxcox(y,lambda) in the formula."
            );
        }

        // Adding zero turns a negative zero into a plain one.
        double lambda = Math.Round(BoxCox.Choose(design.Response, design.Time.Period), LambdaDecimals) + 0.0;
        Formula transformed = design.Formula.WithResponse($"boxcox({design.ResponseName},{Wording.Number(lambda)})");
        return Design.Build(transformed, design.Table, "arima", Features);
    }

    /// <summary>Fits with no trace of its own, as a step of another model's fit does.</summary>
    internal ArimaFit FitTo(Table data, CancellationToken cancellation)
    {
        Design design = Design.Build(Formula, data, Family, Features);
        if (ChooseBoxCox)
        {
            design = WithChosenBoxCox(design);
        }

        var specification = ArimaSpecification.Create(Ar, Differences, Ma, Seasons, Drift, design);
        if (Outliers == OutlierHandling.None)
        {
            return ArimaEstimators.Fit(design, specification, this, cancellation);
        }

        Regressor[] regressors = DividedRegressors(design, specification, cancellation);
        OutlierTerms terms = OutlierTerms.Find(design, specification, regressors, cancellation);
        return ArimaEstimators.Fit(terms.Design, specification, this, cancellation).WithOutliers(terms);
    }

    /// <summary>The regressors, with any rational terms divided by the denominators of a first fit.</summary>
    private Regressor[] DividedRegressors(
        Design design,
        ArimaSpecification specification,
        CancellationToken cancellation
    )
    {
        RationalLag[] lags = RationalLag.Of(specification, design.Regressors);
        if (lags.Length == 0)
        {
            return design.Regressors;
        }

        double[] estimates = ArimaEstimators.Fit(design, specification, this, cancellation).Estimation.Values;
        return RationalFilter.Apply(RationalLag.Starts(lags, estimates), design.Time, design.Regressors).Regressors;
    }
}
