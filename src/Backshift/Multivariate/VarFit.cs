using System.Numerics;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Multivariate;

/// <summary>
/// A fitted vector autoregression or error-correction model. A coefficient is named by its equation and its regressor,
/// as <c>a~const</c> and <c>a~lag(b,1)</c>. An error-correction model has <c>a~ec1</c> and <c>a~lag(diff(b),1)</c>, and
/// <c>ec1[b]</c> is the weight of b in its first relation.
/// </summary>
/// <remarks>
/// <see cref="ForecastEach"/>, <see cref="ResidualsOf"/> and <see cref="FittedValuesOf"/> reach each series by its
/// name. The inherited members that give one series with no name, such as <see cref="Forecast"/>, are refused.
/// </remarks>
[JsonConverter(typeof(BackshiftJsonConverter<VarFit>))]
public sealed partial class VarFit : Fit
{
    /// <summary>Null for a loaded model.</summary>
    private readonly Source? source;
    private readonly Complex[] roots;
    private readonly double[] rSquared;
    private readonly Message[] notes;
    private VarForecaster forecaster;

    private VarFit(FitSummary summary, Source source, Covariance? covariance, CancellationToken cancellation)
        : base(summary, source.Estimate.Estimation, covariance, cancellation)
    {
        this.source = source;
        (VarDesign design, VarEstimate estimate, roots, LagOrderSearch? search) = source;
        forecaster = new VarForecaster(estimate.System, new FormulaState(design.Rows, design.Lags), design);
        SeriesNames = new ValueList<string>(design.SeriesNames);
        Rank = estimate.Rank;
        rSquared = [.. estimate.Responses.Zip(estimate.Residuals, ExplainedShare)];
        notes = search is null ? [] : [search.Note];
    }

    private VarFit(DocumentNode saved)
        : base(saved)
    {
        DocumentNode state = saved.Child("state");
        forecaster = VarForecaster.Load(state.Child("forecaster"));
        SeriesNames = new ValueList<string>(Formula.ListedSeries().Select(each => each.Response.Text));
        Rank = state.Has("rank") ? state.Integer("rank", 0, SeriesNames.Count - 1) : null;
        roots = CompanionRoots.Of(forecaster.System);
        rSquared = state.Numbers("r2", SeriesNames.Count, missing: true);
        notes = Array.ConvertAll(state.Children("notes"), SavedMessage.Load);
    }

    /// <summary>The series in their order, each as its term was typed.</summary>
    public IReadOnlyList<string> SeriesNames { get; }

    /// <summary>The order p in levels.</summary>
    public int Lags => forecaster.System.Lags;

    /// <summary>The number of cointegrating relations; null where the levels are unrestricted.</summary>
    public int? Rank { get; }

    /// <summary>
    /// The eigenvalues of the companion matrix, the largest first. All lie inside the unit circle if the model is
    /// stationary. An error-correction model has one at 1 for each series beyond its rank.
    /// </summary>
    public IReadOnlyList<Complex> InverseRoots => [.. roots];

    /// <summary>The orders that a criterion compared; null for a named order or a loaded model.</summary>
    public ModelSearch? Search => source?.Search?.Table;

    /// <inheritdoc/>
    public override Formula Formula => Origin.Formula;

    /// <summary>Refused, since the fit has several series. Use <see cref="ResidualsOf"/>.</summary>
    /// <exception cref="InputException">Always.</exception>
    public override Series Residuals => throw HasSeveralSeries($"Name one with {nameof(ResidualsOf)}.");

    /// <summary>Refused, since the fit has several series. Use <see cref="FittedValuesOf"/>.</summary>
    /// <exception cref="InputException">Always.</exception>
    public override Series FittedValues => throw HasSeveralSeries($"Name one with {nameof(FittedValuesOf)}.");

    /// <summary>Refused, since the fit has several series. Use <see cref="ResidualsOf"/>.</summary>
    /// <exception cref="InputException">Always.</exception>
    public override Series StandardizedResiduals =>
        throw HasSeveralSeries(
            $"Name one with {nameof(ResidualsOf)}; {nameof(InnovationCovariance)} has its variance."
        );

    internal override string Family => "var";

    internal override FormulaState Origin => forecaster.Origin;

    internal override IReadOnlyList<ResponseResiduals> ResidualsOfEach =>
        [.. SeriesNames.Select((_, series) => ResidualsAt(series))];

    internal override IEnumerable<FitTest> DefaultTests => [.. Rank is null ? Pairs() : [], new VarPortmanteau()];

    internal VarDesign Design => RequireSource().Design;

    internal VarEstimate Estimate => RequireSource().Estimate;

    /// <summary>
    /// A copy of the covariance of the shocks, in the order of <see cref="SeriesNames"/>. It divides by the
    /// observations less the coefficients of an equation, or in an error-correction model by the observations.
    /// </summary>
    public double[,] InnovationCovariance() => (double[,])forecaster.System.Covariance.Clone();

    /// <summary>The one-step errors of one series, on the scale of its term.</summary>
    /// <param name="series">One of <see cref="SeriesNames"/>, whatever its letter case and spaces.</param>
    /// <exception cref="InputException">There is no such series, or the fit was loaded from a file.</exception>
    public Series ResidualsOf(string series) => ResidualsAt(PlaceOf(Guard.NotNull(series))).Errors;

    /// <summary>The one-step predictions of one series, on the scale of its term.</summary>
    /// <inheritdoc cref="ResidualsOf"/>
    public Series FittedValuesOf(string series) => ResidualsAt(PlaceOf(Guard.NotNull(series))).Fitted;

    /// <summary>Refused, since the fit has several series. Use <see cref="ForecastEach"/>.</summary>
    /// <exception cref="InputException">Always.</exception>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null) =>
        throw HasSeveralSeries($"{nameof(ForecastEach)} forecasts them all.");

    /// <summary>Forecasts every series, for the periods after the last that has them all.</summary>
    /// <inheritdoc cref="FittedModel.Forecast"/>
    public override ForecastSet ForecastEach(int horizon, ForecastOptions? options = null) =>
        forecaster.Forecast(this, horizon, options ?? new ForecastOptions());

    /// <summary>
    /// The response of each series to a shock in each, and the shares of the shocks in the variance of its forecast
    /// errors. The shocks are made uncorrelated by Cholesky's factor, so the order of the series matters.
    /// </summary>
    /// <param name="steps">The number of periods after the shock.</param>
    /// <param name="options">The draws, level and seed of the bootstrap bands, which a loaded fit cannot make.</param>
    /// <exception cref="InputException">The steps or an option is out of range.</exception>
    public ImpulseResponses ImpulseResponses(int steps, ImpulseResponseOptions? options = null) =>
        ResponseAnalysis.Run(forecaster.System, source?.Design.Sample, Rank, SeriesNames, steps, options ?? new());

    /// <summary>Johansen's tests of each cointegrating rank, at this fit's lags and whatever its own rank.</summary>
    /// <exception cref="InputException">The formula drops the constant, or the fit was loaded from a file.</exception>
    public JohansenResult TestCointegration(CancellationToken cancellation = default)
    {
        Design.RequireConstant("The model of the johansen test");
        return JohansenTest.Run(Design.Sample, Design.ExogenousNames, cancellation);
    }

    /// <inheritdoc/>
    public override VarFit Append(Table later)
    {
        ArgumentNullException.ThrowIfNull(later);
        VarFit copy = Copy<VarFit>();
        copy.forecaster = forecaster.Append(later);
        return copy;
    }

    /// <inheritdoc/>
    public override VarFit WithCovariance(Covariance covariance) => (VarFit)base.WithCovariance(covariance);

    internal static VarFit Load(DocumentNode saved) => new(saved);

    internal static VarFit Create(
        VarDesign design,
        VarEstimate estimate,
        LagOrderSearch? search,
        Covariance? covariance,
        CancellationToken cancellation
    )
    {
        var source = new Source(design, estimate, CompanionRoots.Of(estimate.System), search);
        return new VarFit(Summarize(source), source, covariance, cancellation);
    }

    /// <summary>The fit that a test is run on, if it is of this family.</summary>
    internal static VarFit Require(Fit fit, string test) =>
        fit as VarFit ?? throw new InputException($"This {test} test applies only to a vector autoregression.");

    /// <summary>The position of a series. An unknown name is refused.</summary>
    internal int PlaceOf(string series) => ForecastSet.Find(SeriesNames, series);

    internal override Message? Advise(IReadOnlyList<Finding> findings) =>
        findings.Contains(Finding.SerialCorrelation) ? Message.Of($"Try more lags, with {Setting.Lags}.") : null;

    private protected override DocumentNode SaveState()
    {
        var state = new DocumentNode
        {
            { "forecaster", forecaster.Save() },
            { "r2", rSquared },
            { "notes", notes.Select(note => SavedMessage.Add(new DocumentNode(), note)) },
        };
        if (Rank is { } rank)
        {
            state.Add("rank", rank);
        }

        return state;
    }

    /// <summary>Any one series, given with no name, could be taken for another, or for the formula's sum.</summary>
    private static InputException HasSeveralSeries(string advice) =>
        new($"A vector autoregression has several series. {advice}");

    private static double ExplainedShare(double[] response, double[] residuals)
    {
        double[] centered = Vectors.Centered(response);
        double share = 1 - (Vectors.Dot(residuals, residuals) / Vectors.Dot(centered, centered));
        return double.IsFinite(share) ? share : double.NaN;
    }

    /// <summary>The Granger tests, equation by equation.</summary>
    private IEnumerable<FitTest> Pairs() =>
        SeriesNames.SelectMany(
            effect => SeriesNames.Where(cause => cause != effect),
            (effect, cause) => new VarGranger(cause, effect)
        );

    private ResponseResiduals ResidualsAt(int series)
    {
        double[] errors = Estimate.Residuals[series];
        double[] fitted = Design.Sample.Level(series, lag: 0);
        Vectors.AddScaled(fitted, errors, factor: -1);
        double deviation = Math.Sqrt(forecaster.System.Covariance[series, series]);
        TimeIndex time = Design.Rows.Time;
        return new ResponseResiduals(
            SeriesNames[series],
            new Series("residual", time, errors),
            new Series("standardized", time, Vectors.Scaled(errors, 1 / deviation)),
            new Series("fitted", time, fitted)
        );
    }

    private Source RequireSource()
    {
        RequireData();
        return source!;
    }

    /// <summary>What a fit was made from, none of which is saved.</summary>
    private sealed record Source(VarDesign Design, VarEstimate Estimate, Complex[] Roots, LagOrderSearch? Search);
}
