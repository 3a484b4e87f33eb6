using Backshift.Data;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>
/// A fitted model with named coefficients. Covariances, tests and the summary are written once here, for every family.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Fit>))]
public abstract partial class Fit : FittedModel
{
    private readonly bool isLoaded;
    private CovarianceResult covarianceResult;

    private protected Fit(
        FitSummary summary,
        Estimation estimation,
        Covariance? covariance,
        CancellationToken cancellation = default
    )
    {
        Summary = summary;
        Estimation = estimation;
        Covariance = covariance ?? estimation.Offered[0];
        covarianceResult = EstimateCovariance(Covariance, cancellation);
        Coefficients = new CoefficientTable(estimation, covarianceResult);
    }

    /// <inheritdoc/>
    public sealed override string ModelName => Summary.ModelName;

    /// <summary>The estimator, as the command line spells it.</summary>
    public string Method => EstimatedBy.Spelling();

    /// <summary>The number of observations that the estimates rest on.</summary>
    public int ObservationCount => Summary.Observations;

    /// <summary>Whether the search reached an optimum; true for estimators that do not search.</summary>
    public bool Converged => Summary.Converged;

    /// <summary>The estimates with their standard errors.</summary>
    public CoefficientTable Coefficients { get; private set; }

    /// <summary>How the standard errors were estimated.</summary>
    public Covariance Covariance { get; private set; }

    /// <summary>The log-likelihood at the estimates, where the estimator has one.</summary>
    public double? LogLikelihood => Summary.LogLikelihood;

    /// <summary>Akaike's criterion, -2 log L + 2 k.</summary>
    public double? Aic => Summary.Aic;

    /// <summary>Akaike's criterion corrected for a small sample, by 2 k (k + 1) / (n - k - 1).</summary>
    public double? Aicc => Summary.Aicc;

    /// <summary>Schwarz's criterion, -2 log L + k log n.</summary>
    public double? Bic => Summary.Bic;

    /// <inheritdoc/>
    public sealed override IReadOnlyList<Warning> Warnings =>
        [.. DataWarnings, .. Summary.Warnings, .. StandardErrorWarnings()];

    /// <summary>The one-step errors, on the scale of the formula's left side; NaN where there is none.</summary>
    /// <exception cref="InputException">
    /// The fit was loaded from a file, which keeps no data, or is not of one series.
    /// </exception>
    public abstract Series Residuals { get; }

    /// <summary>The one-step predictions, on the scale of the formula's left side; NaN where there is none.</summary>
    /// <inheritdoc cref="Residuals" path="/exception"/>
    public abstract Series FittedValues { get; }

    /// <summary>
    /// The residuals that are white noise if the model is right, each scaled to unit variance. Residual tests use
    /// these.
    /// </summary>
    /// <inheritdoc cref="Residuals" path="/exception"/>
    public abstract Series StandardizedResiduals { get; }

    internal FitSummary Summary { get; }

    /// <summary>The residuals and fitted values of each response, of which most families have one.</summary>
    internal virtual IReadOnlyList<ResponseResiduals> ResidualsOfEach =>
        [new(Formula.Response.Text, Residuals, StandardizedResiduals, FittedValues)];

    internal Estimation Estimation { get; }

    /// <summary>The estimator that <see cref="Method"/> spells.</summary>
    internal EstimationMethod EstimatedBy => Summary.Method;

    /// <summary>How the standard errors were estimated, in words.</summary>
    internal string CovarianceChoices => covarianceResult.Choices;

    /// <summary>
    /// The degrees of freedom of t and F ratios under this fit's covariance; null where ratios are normal.
    /// </summary>
    internal double? DegreesOfFreedom => covarianceResult.DegreesOfFreedom ?? Estimation.DegreesOfFreedom;

    /// <summary>
    /// The most restrictions that a covariance of clusters or periods can test; null for other kinds.
    /// </summary>
    internal double? CovarianceRank => covarianceResult.DegreesOfFreedom;

    /// <summary>The kind of a panel's unit effects, in a word; null where there are none.</summary>
    internal virtual string? UnitEffectKind => null;

    /// <summary>
    /// The estimated ARMA coefficients, each of which costs a portmanteau test one degree of freedom.
    /// </summary>
    internal virtual int ArmaCoefficientCount => 0;

    /// <summary>The tests to run where none are named.</summary>
    internal abstract IEnumerable<FitTest> DefaultTests { get; }

    /// <summary>The same estimates with other standard errors; nothing is refitted.</summary>
    /// <exception cref="InputException">
    /// The estimator does not offer that covariance; the message lists those that it does.
    /// </exception>
    public virtual Fit WithCovariance(Covariance covariance)
    {
        ArgumentNullException.ThrowIfNull(covariance);
        RequireData();
        Fit copy = Copy<Fit>();
        copy.Covariance = covariance;
        copy.KeptTests = [];
        copy.covarianceResult = EstimateCovariance(covariance, CancellationToken.None);
        copy.Coefficients = new CoefficientTable(Estimation, copy.covarianceResult);
        return copy;
    }

    /// <summary>Runs one test on this fit.</summary>
    /// <exception cref="InputException">
    /// The test does not apply to this fit, or the sample is too short for it.
    /// </exception>
    public TestResult Test(FitTest test) => Test(test, CancellationToken.None);

    /// <inheritdoc cref="Test(FitTest)"/>
    public TestResult Test(FitTest test, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(test);
        RequireData();
        cancellation.ThrowIfCancellationRequested();
        ComputeResiduals(cancellation);
        return test.Run(this, cancellation);
    }

    /// <summary>
    /// Runs the usual tests for this kind of model, leaving out any that the sample is too short for, and gives a
    /// verdict.
    /// </summary>
    public Diagnosis Diagnose() => Diagnose(CancellationToken.None);

    /// <inheritdoc cref="Diagnose()"/>
    public Diagnosis Diagnose(CancellationToken cancellation)
    {
        RequireData();
        ComputeResiduals(cancellation);
        return Diagnosis.Of(this, cancellation);
    }

    /// <inheritdoc/>
    public sealed override Description Describe()
    {
        Section?[] sections =
        [
            new FieldSection("", "", HeadFields()),
            CoefficientTable.MainSection("Coefficients", Coefficients),
            new FieldSection("statistics", "Statistics", StatisticFields()),
            .. Details(),
            .. isLoaded ? [] : Charts(),
        ];
        return new Description($"{ModelName} for {Formula}", sections, Warnings);
    }

    /// <summary>The single values of the fit as a whole, which make its row in a table of several fits.</summary>
    internal Field[] Facts()
    {
        IEnumerable<Field> familyFacts = Details()
            .OfType<FieldSection>()
            .Where(section => section.IsTopLevel)
            .SelectMany(section => section.Fields);
        return [.. HeadFields(), .. StatisticFields(), .. familyFacts];
    }

    /// <summary>What to try next; null for nothing.</summary>
    /// <param name="findings">What the default tests found, in their order. There is at least one.</param>
    internal virtual Message? Advise(IReadOnlyList<Finding> findings) => null;

    /// <summary>Why this kind of covariance cannot be trusted for the coefficient at a position, or null.</summary>
    internal string? CovarianceCaveat(int place) => covarianceResult.Caveats.GetValueOrDefault(place);

    /// <summary>Refuses a fit that was loaded from a file.</summary>
    internal void RequireData()
    {
        if (isLoaded)
        {
            throw new InputException(
                "A saved model keeps its estimates but not its data, so it has no residuals, tests or other "
                    + "standard errors. Fit the model again for those."
            );
        }
    }

    /// <summary>A shallow copy, whose own fields a family may set before it hands the copy out.</summary>
    private protected T Copy<T>()
        where T : Fit => (T)MemberwiseClone();

    /// <summary>Computes residuals that are otherwise left until they are read, when nothing could stop it.</summary>
    private protected virtual void ComputeResiduals(CancellationToken cancellation) { }

    /// <summary>
    /// The family's statistics, beside the likelihood and the criteria. They must be there after loading too.
    /// </summary>
    private protected abstract IEnumerable<Field> Statistics();

    /// <summary>The family's further sections, such as its equation. They must be there after loading too.</summary>
    private protected abstract IEnumerable<Section?> Details();

    /// <summary>Charts and tables that need the data; a loaded fit is not asked for them.</summary>
    private protected abstract IEnumerable<Section?> Charts();

    private CovarianceResult EstimateCovariance(Covariance covariance, CancellationToken cancellation)
    {
        // The Hessian is already known, so there is nothing to stop.
        Estimation estimation = covariance.Kind == CovarianceKind.Hessian ? Estimation : Estimation.Until(cancellation);
        CovarianceResult result = Covariances.Compute(estimation, covariance, cancellation);
        return CovarianceWarnings.FlagConcentrated(result, estimation, covariance, cancellation);
    }

    private Warning[] StandardErrorWarnings()
    {
        static bool ExplainsAbsence(Warning warning) =>
            warning.Code is WarningCode.NotIdentified or WarningCode.ExactFit;
        if (covarianceResult.Matrix is null && !Summary.Warnings.Any(ExplainsAbsence))
        {
            const string Text =
                "There are no standard errors, because the likelihood is flat or not at a peak in some direction. "
                + "The model has more terms than the data can support.";
            return [new Warning(WarningCode.NotIdentified, Text)];
        }

        // A loaded fit's warning of a small sample was saved with its summary.
        if (isLoaded)
        {
            return covarianceResult.Warnings;
        }

        return [.. CovarianceWarnings.SmallSample(this), .. covarianceResult.Warnings];
    }

    private Field[] HeadFields() =>
        [
            new("model", "", ModelName),
            new("formula", "", Formula.ToString()),
            new("method", "method", Method),
            new("sample", "sample", Summary.Sample()),
            new("nobs", "observations", ObservationCount),
            new("converged", Converged ? "" : "converged", Converged),
            new("covariance", "standard errors", CovarianceChoices),
        ];

    private Field[] StatisticFields() =>
        [
            new("loglik", "log-likelihood", LogLikelihood),
            .. Statistics(),
            new("aic", "AIC", Aic),
            new("aicc", "AICc", Aicc),
            new("bic", "BIC", Bic),
        ];
}
