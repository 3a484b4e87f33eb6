using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Multivariate;

/// <summary>
/// The vector autoregression y(t) = const + A1 y(t-1) + ... + Ap y(t-p) + B x(t) + u(t), by least squares. The left
/// side of its formula lists the series y between plus signs, and any right side gives the exogenous terms x:
/// <c>log(gdp) + inflation ~ trend</c>. With a <see cref="Rank"/> it is the error-correction model, by Johansen's
/// method.
/// </summary>
/// <remarks>It takes from 2 to 20 series, and at most 2,000 coefficients in all.</remarks>
/// <example>
/// <code>
/// VarFit fit = new VarModel { Formula = "inflation + unemp + tbill", Lags = 3 }.Fit(table);
/// Forecast unemployment = fit.ForecastEach(horizon: 8)["unemp"];
/// </code>
/// </example>
[JsonConverter(typeof(BackshiftJsonConverter<VarModel>))]
public sealed record VarModel : ParametricModel
{
    /// <summary>
    /// The order p in levels, from 1 to 100, so that an error-correction model has p - 1 lagged differences. Null
    /// leaves it to <see cref="Criterion"/>.
    /// </summary>
    public int? Lags { get; init; }

    /// <summary>
    /// The highest order of a search. By default it is 8, or one past a season of 8 to 24 periods, and in a short
    /// sample as many as leave three observations to each coefficient of an equation.
    /// </summary>
    public int? MaxLags { get; init; }

    /// <summary>How a search compares the orders, all in levels and on one sample. The default is AIC.</summary>
    public InformationCriterion? Criterion { get; init; }

    /// <summary>
    /// The number of cointegrating relations, from 0 to one less than the number of series. Null fits the levels with
    /// no restriction.
    /// </summary>
    public int? Rank { get; init; }

    internal override string Family => "var";

    internal override bool TakesSeveralSeries => true;

    /// <inheritdoc/>
    public override VarFit Fit(Table data, CancellationToken cancellation = default) =>
        Observed(data, FitTo, cancellation);

    private VarFit FitTo(Table data, CancellationToken cancellation)
    {
        RequireConsistentSettings();
        var whole = VarDesign.Build(Formula, data, Family);
        RequireRank(whole);
        LagOrderSearch? search = Lags is null
            ? LagOrderSearch.Run(whole, MaxLags, Criterion ?? InformationCriterion.Aic, cancellation)
            : null;
        VarDesign design = whole.WithLags(Lags ?? search!.Best);

        // The regression in levels names any series or term that would make Johansen's method singular too.
        VarEstimate estimate = VarEstimate.InLevels(design, cancellation);
        if (Rank is { } rank)
        {
            estimate = VarEstimate.WithRank(design, rank, cancellation);
        }

        return VarFit.Create(design, estimate, search, Covariance, cancellation);
    }

    private void RequireConsistentSettings()
    {
        if (Fixed is { Count: > 0 })
        {
            throw new InputException(
                Message.Of($"A vector autoregression does not take {Setting.Fixed}, since its equations share their ")
                    + "regressors. Test the values as restrictions, which also gives the estimates under them."
            );
        }

        if (Lags is not null && (MaxLags is not null || Criterion is not null))
        {
            Setting unused = MaxLags is null ? Setting.Criterion : Setting.MaxLags;
            throw new InputException(Message.Of($"Give {unused} only for a search, and not beside {Setting.Lags}."));
        }

        if (Criterion is { } criterion && !Enum.IsDefined(criterion))
        {
            throw new InputException(Message.Of($"There is no such value of {Setting.Criterion}."));
        }

        Limits.Check("The number of lags", Lags ?? 1, least: 1, Limits.Order);
        Limits.Check("The highest number of lags", MaxLags ?? 1, least: 1, Limits.Order);
    }

    private void RequireRank(VarDesign design)
    {
        if (Rank is not { } rank)
        {
            return;
        }

        int width = design.SeriesNames.Length;
        if (rank < 0 || rank >= width)
        {
            throw new InputException(
                Invariant($"The rank is {rank}; with {width} series it must be from 0 to {width - 1}. ")
                    + Message.Of($"For full rank, which is a model of stationary levels, leave out {Setting.Rank}.")
            );
        }

        design.RequireConstant("An error-correction model");
    }
}
