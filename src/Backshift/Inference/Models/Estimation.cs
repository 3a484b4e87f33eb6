using Backshift.Data;

namespace Backshift.Inference;

/// <summary>What an estimator hands to the inference layer.</summary>
/// <param name="Names">The names of the coefficients.</param>
/// <param name="Values">
/// The coefficients and then any nuisance parameters, such as ARIMA's innovation variance, which matrices and scores
/// cover too.
/// </param>
internal sealed record Estimation(string[] Names, double[] Values)
{
    /// <summary>The kinds of covariance that suit the estimator; the first is its default.</summary>
    public required CovarianceKind[] Offered { get; init; }

    /// <summary>
    /// The inverse of minus the Hessian, or (X'X)^-1 after least squares, with zeros for held parameters; null where it
    /// does not exist.
    /// </summary>
    public required double[,]? Bread { get; init; }

    /// <summary>What multiplies the bread in the classical covariance: s^2 after least squares.</summary>
    public double Dispersion { get; init; } = 1;

    /// <summary>The degrees of freedom of t ratios, unless the covariance has its own; null for normal ones.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>
    /// The degrees of freedom of coefficients whose variance is the same under every covariance, by position.
    /// </summary>
    public Dictionary<int, double> OwnDegreesOfFreedom { get; init; } = [];

    /// <summary>
    /// Each observation's estimating function (x e after least squares): one array for each parameter, made afresh on
    /// each call.
    /// </summary>
    public Func<double[][]>? Scores { get; init; }

    /// <summary>The diagonal of the hat matrix, which HC2 and HC3 need.</summary>
    public Func<CancellationToken, double[]>? Leverages { get; init; }

    /// <summary>The regressors behind the scores. Where it is null, they are those of the likelihood.</summary>
    public Func<RegressorBlock[]>? Regressors { get; init; }

    /// <summary>The time and unit of each row of the scores.</summary>
    public RowIndex? Rows { get; init; }

    /// <summary>Where the rows find their clusters; it must be given if a clustered covariance is offered.</summary>
    public Clustering? Clustering { get; init; }

    /// <summary>The variance inflation factors of the first coefficients, with NaN for any that has none.</summary>
    public double[] VarianceInflation { get; init; } = [];

    /// <summary>The likelihood that the estimates maximise, where there is one.</summary>
    public ILikelihood? Likelihood { get; init; }

    /// <summary>Which parameters the user fixed.</summary>
    public bool[]? Fixed { get; init; }

    /// <summary>Which parameters have no variance: the fixed ones, and any that a family pins at a boundary.</summary>
    public bool[] Held
    {
        get => field ?? Fixed ?? [];
        init;
    }

    /// <summary>For each coefficient, why its standard error cannot be trusted, or null.</summary>
    public string?[]? Caveats { get; init; }

    /// <summary>
    /// The same estimation, whose likelihood and scores a token stops. It is for one task, not to be kept.
    /// </summary>
    public Estimation Until(CancellationToken cancellation)
    {
        if (!cancellation.CanBeCanceled || Likelihood is null)
        {
            return this;
        }

        // Only maximum likelihood offers the outer product, and its scores are the likelihood's own.
        ILikelihood stoppable = Likelihood.Until(cancellation);
        bool replacesScores = stoppable != Likelihood && Offered.Contains(CovarianceKind.Opg);
        return this with { Likelihood = stoppable, Scores = replacesScores ? () => stoppable.Scores(Values) : Scores };
    }

    public bool IsFixed(int index) => Fixed is not null && index < Fixed.Length && Fixed[index];

    public bool IsHeld(int index) => index < Held.Length && Held[index];
}
