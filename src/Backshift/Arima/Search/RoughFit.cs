namespace Backshift.Arima;

/// <summary>
/// A good maximum of one structure, for a model that only serves to find something else. A pass over the data costs the
/// square of the number of regressors, so in a long sample many of them are estimated in turns with the ARMA
/// coefficients (Cochrane and Orcutt 1949).
/// </summary>
/// <param name="Optimum">The maximum.</param>
/// <param name="Likelihood">A workspace of the whole problem.</param>
internal sealed record RoughFit(ArmaOptimum Optimum, ConcentratedLikelihood Likelihood)
{
    /// <summary>In a shorter sample the slopes move with the ARMA coefficients, and cost little.</summary>
    private const int LongSample = 500;

    /// <summary>Up to this many regressors, a search with them costs no more than turns would.</summary>
    private const int FewRegressors = 2;

    /// <summary>With this many observations for each, the slopes take up little of the errors.</summary>
    private const int ObservationsPerSlope = 10;

    /// <summary>The first turn starts from least squares, and the second from slopes that are efficient.</summary>
    private const int Turns = 2;

    /// <summary>Whether the first lane of the workspace was left at the maximum.</summary>
    public bool IsEvaluated { get; private init; }

    /// <summary>Whether a sample is so long that its slopes and its ARMA coefficients hardly move each other.</summary>
    public static bool CanFitInTurns(ArimaProblem problem) =>
        problem.Observations >= Math.Max(LongSample, ObservationsPerSlope * problem.Rank);

    /// <summary>One local search from moment estimates; null where the likelihood is nowhere finite.</summary>
    public static RoughFit? Of(
        ArimaProblem problem,
        ArmaStructure structure,
        double tolerance,
        CancellationToken cancellation
    )
    {
        double[][] starts = ArmaStarts.FromMoments(structure, problem.Standardized);
        if (problem.Rank <= FewRegressors || !CanFitInTurns(problem))
        {
            var whole = new ArmaOptimizer(problem, structure, cancellation);
            return whole.MaximizeOnce(structure, starts, tolerance) is { } joint ? new(joint, whole.Likelihood) : null;
        }

        ConcentratedLikelihood likelihood = problem.PointLikelihood(structure);
        RoughFit? fit = null;
        double[] slopes = problem.Coefficients([]);
        for (int turn = 0; turn < Turns; turn++)
        {
            var errors = new ArimaProblem(problem.Errors(slopes), [], problem.Differences, cancellation);
            var optimizer = new ArmaOptimizer(errors, structure, cancellation);
            if (optimizer.MaximizeOnce(structure, starts, tolerance) is not { } optimum)
            {
                return null;
            }

            likelihood.Fill(optimum.Coefficients);
            likelihood.Evaluate(structure, lanes: 1);
            slopes = problem.Coefficients(likelihood.RegressionCoefficients(lane: 0, problem.Rank));
            starts = [optimum.Coefficients];
            fit = new RoughFit(optimum with { Value = likelihood.Value(0) }, likelihood) { IsEvaluated = true };
        }

        return double.IsFinite(likelihood.Value(0)) ? fit : null;
    }
}
