using Backshift.Arima;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The screening model at the forecast origin, which says what to expect of each new row.</summary>
/// <param name="State">The state of its errors, on the searched scale and at the members' level.</param>
/// <param name="Linear">The coefficients of <see cref="Screening.Columns"/>.</param>
/// <param name="Limit">The largest ordinary shock: the noise times the critical value.</param>
internal sealed record RowScreen(ArimaState State, double[] Linear, double Limit)
{
    /// <summary>The bends that rows are judged with; null for none. Without them a heat wave would be odd.</summary>
    private RegressorBasis? Basis { get; init; }

    /// <summary>The screen after the rows that were searched.</summary>
    /// <param name="screening">The search.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="cleaned">Their values on the searched scale, less the outliers.</param>
    /// <param name="basis">What made those rows' regressors of the formula's, if they are not its own.</param>
    public static RowScreen After(Screening screening, Design rows, double[] cleaned, RegressorBasis? basis)
    {
        (OutlierSearch search, ScreeningModel model) = screening.Detection;
        ArimaDynamics dynamics = model.Dynamics;
        double[][] columns = Screening.Columns(rows.Time, rows.Regressors);
        ArimaProblem problem = Gaps.Problem(cleaned, columns, dynamics.Differences, CancellationToken.None);
        double[] linear = Coefficients(problem, dynamics);
        double[] errors = problem.Errors(linear);
        FilterResult? filtered = Gaps.AreWorthFilling(cleaned)
            ? GapFilter.Filter(dynamics, errors, cleaned, CancellationToken.None)
            : dynamics.Filter(errors);
        double noise = search.Scales.TakeLast(screening.Period).Max();
        return new RowScreen(filtered!.State, linear, noise * Math.Sqrt(search.Price)) { Basis = basis };
    }

    /// <summary>The regression's coefficients, by generalised least squares under the given errors.</summary>
    public static double[] Coefficients(ArimaProblem problem, ArimaDynamics dynamics) =>
        problem.Coefficients(problem.IsExact ? [] : GeneralizedCoefficients(problem, dynamics));

    public static RowScreen Load(DocumentNode saved, FormulaState data)
    {
        Regressor[] regressors = data.Regressors();
        RegressorBasis? basis = RegressorBasis.LoadFrom(saved, regressors.Length);
        int columns = Screening.Columns(data.Next, basis?.Apply(regressors) ?? regressors).Length;
        double limit = saved.Number("limit");
        if (!(limit > 0))
        {
            throw DocumentNode.Damaged("limit");
        }

        return new RowScreen(ArimaState.Load(saved.Child("errors")), saved.Numbers("linear", columns), limit)
        {
            Basis = basis,
        };
    }

    public DocumentNode Save()
    {
        var saved = new DocumentNode
        {
            { "limit", Limit },
            { "linear", Linear },
            { "errors", State.Save() },
        };
        Basis?.SaveTo(saved);
        return saved;
    }

    /// <summary>The regression's part of each new row.</summary>
    public double[] Regression(Design rows)
    {
        var sums = new double[rows.Length];
        Regressor[] regressors = Basis?.Apply(rows.Regressors) ?? rows.Regressors;
        LinearCombination.Add(sums, Screening.Columns(rows.Time, regressors), Linear);
        return sums;
    }

    /// <summary>
    /// The largest ordinary error of the next prediction. It grows with the values just before that were replaced,
    /// which told the model nothing.
    /// </summary>
    public double LimitAfter(int replaced)
    {
        double[] psi = Polynomials.Divide(State.Dynamics.Ma, State.Dynamics.Integrated, replaced + 1);
        return Limit * Math.Sqrt(State.Variances(1)[0] + Vectors.Dot(psi, psi) - 1);
    }

    private static double[] GeneralizedCoefficients(ArimaProblem problem, ArimaDynamics dynamics)
    {
        ConcentratedLikelihood likelihood = problem.Likelihood(dynamics.Structure);
        likelihood.Fill(dynamics.Coefficients);
        likelihood.Evaluate(dynamics.Structure, lanes: 1);
        return likelihood.RegressionCoefficients(lane: 0, problem.Rank);
    }
}
