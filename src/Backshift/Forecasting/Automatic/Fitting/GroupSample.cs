using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// The data on which a group's models are searched. In a long series, what would make every step of every search slow
/// is settled once, by a pilot model: the values in the gaps, and the effects of the regressors.
/// </summary>
internal sealed class GroupSample
{
    /// <summary>Filled values that are this share of the series, or less, do not move a model's forecasts.</summary>
    private const double HarmlessShare = 0.05;

    /// <summary>Where nearly everything is missing, further rounds of drawing gain less than they cost.</summary>
    private const int MostDraws = 6;

    /// <summary>The pilot's last units of log-likelihood move neither a slope nor a filled value.</summary>
    private const double PilotTolerance = 0.05;

    /// <summary>This many rows fix a few ARMA coefficients. Earlier ones serve the seasons and the state.</summary>
    private const int MostSearchedRows = 5000;

    private readonly GroupPlan plan;
    private readonly Design design;
    private readonly CancellationToken cancellation;
    private readonly Regressor[] regressors;
    private readonly double[] response;

    /// <param name="plan">The group's plan.</param>
    /// <param name="design">The times and the regressors.</param>
    /// <param name="adjusted">The response on the group's scale, less the plan's patterns.</param>
    /// <param name="cancellation">Stops the work.</param>
    public GroupSample(GroupPlan plan, Design design, double[] adjusted, CancellationToken cancellation)
    {
        this.plan = plan;
        this.design = design;
        this.cancellation = cancellation;
        response = adjusted;
        regressors = design.Regressors;
        bool hasConstant = plan.Differences.Length == 0 && design.HasConstant;
        Largest = new ArimaSpecification(plan.LargestStructure(), plan.Differences, hasConstant, HasDrift: false);
        if (Gaps.AreWorthFilling(adjusted))
        {
            int period = Largest.Structure.Periods.Concat(plan.Differences).Max();
            double[] Fill(double[] column) => Gaps.Fill(column, adjusted, period);
            response = Fill(adjusted);
            regressors = Array.ConvertAll(regressors, column => column with { Values = Fill(column.Values) });
            DrawGaps(adjusted[Latest]);
        }
    }

    /// <summary>The model with no drift in which all of the plan's are nested.</summary>
    public ArimaSpecification Largest { get; }

    private Range Latest => Math.Max(0, response.Length - MostSearchedRows)..;

    /// <summary>The regression of the response on a model's constant, drift and regressors.</summary>
    public ArimaProblem Problem(ArimaSpecification model) =>
        new(response, model.LinearColumns(design.Time, regressors), plan.Differences, cancellation);

    /// <summary>
    /// The response less the regressors at the pilot's slopes; null where they are better estimated with each model.
    /// In a long series slopes and ARMA coefficients are nearly independent, unless the response is among the
    /// regressors.
    /// </summary>
    /// <param name="problem">The problem of <see cref="Largest"/>.</param>
    public double[]? LessRegressors(ArimaProblem problem)
    {
        if (regressors.Length == 0)
        {
            return response.Length > MostSearchedRows ? response : null;
        }

        bool saves = plan.Structures.Length > 1 && RoughFit.CanFitInTurns(problem);
        if (!saves || design.HasLaggedResponse || Pilot(problem) is not { } pilot)
        {
            return null;
        }

        return problem.Errors(pilot.Estimate.Linear);
    }

    /// <summary>The regression of the latest such values on a model's constant and drift alone.</summary>
    public ArimaProblem Problem(ArimaSpecification model, double[] lessRegressors) =>
        LatestProblem(lessRegressors, model.LinearColumns(design.Time, []));

    private ArimaProblem LatestProblem(double[] values, double[][] columns) =>
        new(values[Latest], Array.ConvertAll(columns, column => column[Latest]), plan.Differences, cancellation);

    /// <summary>
    /// Interpolated values are smoother than real ones, and many of them would teach the models so. They are replaced
    /// by a draw from the pilot, which is then fitted again: the stochastic EM algorithm (Celeux and Diebolt 1985).
    /// Correlations are learnt from pairs of values, so a round keeps the share of the bias that broken pairs have.
    /// </summary>
    private void DrawGaps(double[] observed)
    {
        double share = 1 - (Vectors.CountObserved(observed) / (double)observed.Length);
        double bias = share;
        for (int round = 0; round < MostDraws && bias > HarmlessShare; round++)
        {
            if (Draw(observed) is not { } drawn)
            {
                return;
            }

            drawn.CopyTo(response.AsSpan(Latest));
            bias *= 1 - ((1 - share) * (1 - share));
        }
    }

    /// <summary>
    /// The latest rows with one draw of their missing values given the others: a simulated series, plus the expected
    /// value of the real one's distance from it (Durbin and Koopman 2002). The seed is fixed, so a fit can be repeated.
    /// </summary>
    private double[]? Draw(double[] observed)
    {
        ArimaProblem problem = LatestProblem(response, Largest.LinearColumns(design.Time, regressors));
        if (Pilot(problem) is not (var dynamics, var estimate))
        {
            return null;
        }

        double[] errors = problem.Errors(estimate.Linear);
        if (GapFilter.Filter(dynamics, errors, observed, cancellation) is not { } filtered)
        {
            return null;
        }

        double[] shocks = Vectors.Scaled(new SeededRandom(1).Normals(errors.Length), Math.Sqrt(filtered.MeanSquare()));
        double[] simulated = LagFilter.Solve(dynamics.Integrated, LagFilter.Apply(dynamics.Ma, shocks));
        double[] distances = LinearCombination.Residuals(errors, [simulated], [1]);
        if (GapFilter.Smooth(dynamics, distances, observed, cancellation) is not { } smoothed)
        {
            return null;
        }

        double[] drawn = [.. problem.Response.Select((value, t) => value + (smoothed[t] - distances[t]))];
        return Array.TrueForAll(drawn, double.IsFinite) ? drawn : null;
    }

    /// <summary>The plan's fullest model with at most one ordinary AR and one ordinary MA term.</summary>
    private (ArimaDynamics Dynamics, ArimaEstimate Estimate)? Pilot(ArimaProblem problem)
    {
        if (problem.IsExact)
        {
            return null;
        }

        ArmaStructure structure = plan.Structures.Last(candidate => candidate.Orders is [<= 1, <= 1, ..]);
        if (RoughFit.Of(problem, structure, PilotTolerance, cancellation) is not (var optimum, var likelihood))
        {
            return null;
        }

        ArimaEstimate estimate = ArimaEstimate.At(problem, structure, likelihood, optimum);
        return (new ArimaDynamics(structure, estimate.Arma, plan.Differences), estimate);
    }
}
