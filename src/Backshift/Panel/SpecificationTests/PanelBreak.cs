using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Regression;

namespace Backshift.Panel;

/// <summary>
/// Chow's test in a panel: the model is fitted again with each regressor and instrument repeated for the second regime,
/// and a common shift in the level unless time effects hold one. The effects and rho do not break.
/// </summary>
/// <param name="fit">The fit without a break.</param>
/// <param name="period">The first period of the second regime.</param>
internal sealed class PanelBreak(PanelFit fit, int period)
{
    private const string Suffix = "[second regime]";

    private readonly Design design = fit.Estimate.Design;
    private readonly PanelModel model = fit.Estimate.Model;

    private bool HasLevel => design.HasConstant || model.AbsorbsConstant;

    private bool ShiftsLevel
    {
        get
        {
            bool isFixed = fit.Estimation.Names is [RegressionData.ConstantName, ..] && fit.Estimation.IsFixed(0);
            return HasLevel && !model.TimeEffects && !isFixed;
        }
    }

    public TestResult Test(JointHypothesis hypothesis, CancellationToken cancellation)
    {
        Regressor[] slopes = Array.FindAll(design.Regressors, column => !fit.Estimation.IsFixed(PlaceIn(fit, column)));
        if (Obstacle(slopes) is string obstacle)
        {
            return hypothesis.Undefined(obstacle);
        }

        Regressor[] added = InSecondRegime(slopes);
        if (added.Length == 0)
        {
            return hypothesis.Undefined("no coefficient is estimated that could break");
        }

        Design wider = design.WithRegressors([.. design.Regressors, .. added]);
        if (design.Formula.Instruments is not null)
        {
            wider = wider.WithInstruments([.. design.Instruments, .. InSecondRegime(design.Instruments)]);
        }

        PanelFit broken;
        try
        {
            PanelModel same = model with { Covariance = fit.Covariance };
            broken = PanelFit.Create(PanelEstimator.Estimate(same, wider, cancellation), cancellation);
        }
        catch (InputException)
        {
            return hypothesis.Undefined("a regime has too few observations, or terms that are collinear in it");
        }

        int[] places = Array.ConvertAll(added, column => PlaceIn(broken, column));
        return broken.Estimate.IsExact
            ? hypothesis.Undefined("the break makes the fit exact")
            : hypothesis.Test(broken, places);
    }

    private static int PlaceIn(Fit fit, Regressor column) => Array.IndexOf(fit.Estimation.Names, column.Name);

    /// <summary>Why a regime cannot give every slope, where a glance at the data shows it; otherwise null.</summary>
    private string? Obstacle(Regressor[] slopes)
    {
        int[] complete = RowIndex.Observed(design.Response).Periods;
        string label = design.Time.Label(period);
        foreach (bool isSecond in (bool[])[false, true])
        {
            int[] rows = Array.FindAll(complete, row => IsInSecondRegime(row) == isSecond);
            string when = isSecond ? $"from {label} on" : $"before {label}";
            if (rows.Length == 0)
            {
                return $"there is no observation {when}";
            }

            bool IsConstant(Regressor column) => rows.All(row => column.Values[row] == column.Values[rows[0]]);
            if (HasLevel && Array.Find(slopes, IsConstant) is { } constant)
            {
                return $"the term {Wording.Quote(constant.Name)} is constant {when}, "
                    + "so it has no coefficient in that regime; leave it out or fix its coefficient";
            }
        }

        return null;
    }

    private bool IsInSecondRegime(int row) => design.Table.PeriodOf(row) >= period;

    /// <summary>The shift in the level, if there is one, and the columns, with zeros in the first regime.</summary>
    private Regressor[] InSecondRegime(Regressor[] columns)
    {
        double[] step = [.. Enumerable.Range(0, design.Length).Select(row => IsInSecondRegime(row) ? 1.0 : 0)];
        Regressor shift = Column(RegressionData.ConstantName, step);

        // Beside a shift in the level, centring changes no statistic, and keeps the digits of a large regressor.
        bool centers = ShiftsLevel || model.TimeEffects;
        IEnumerable<Regressor> products = columns.Select(column =>
            Column(column.Name, (centers ? Vectors.Centered(column.Values) : column.Values).WeightedBy(step))
        );
        return ShiftsLevel ? [shift, .. products] : [.. products];

        static Regressor Column(string name, double[] values) =>
            new(name + Suffix, values, new Name(name + Suffix, name + Suffix)) { IsDeterministic = true };
    }
}
