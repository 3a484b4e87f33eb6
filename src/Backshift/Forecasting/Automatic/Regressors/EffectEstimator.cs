using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Reads the effect of each regressor from a mixture's members, as their weighted mean. A member that lacks a regressor
/// has no doubt about it, so the limits are not the members'. On each scale they are those of a
/// <see cref="PilotRegression"/> that has every regressor, or of the count model's regression. Nobody knows
/// whether an effect adds or multiplies, so the limits span those of every scale.
/// </summary>
internal sealed class EffectEstimator
{
    /// <summary>The chance beyond each limit.</summary>
    private const double TailChance = 0.025;

    /// <summary>It takes this many periods with a sale to tell the level of small counts to a tenth.</summary>
    private const int RecentSales = 100;

    private readonly Design rows;
    private readonly int[] replacedRows;
    private readonly EffectCurve[] curves;
    private readonly double totalWeight;
    private readonly (EffectCurve Curve, StepLimits Limits)[] scales;

    private EffectEstimator(Design rows, MixtureMember[] members, int[] replacedRows)
    {
        this.rows = rows;
        this.replacedRows = replacedRows;
        Design recentRows = Recent(rows, areCounts: members.OfType<CountMember>().Any());
        curves = [.. members.OrderByDescending(m => m.Weight).Select(member => new EffectCurve(member, recentRows))];
        totalWeight = members.Sum(member => member.Weight);
        scales =
        [
            .. curves
                .GroupBy(curve => (curve.Member is CountMember, curve.Member.InLogs))
                .Select(alike => (alike.First(), LimitsOn(alike.First().Member))),
        ];
    }

    /// <summary>The limits of the step that a change makes on one scale; NaN where there are none.</summary>
    private delegate (double Lower, double Upper) StepLimits(RegressorChange change, double step);

    /// <param name="rows">The rows as the members saw them.</param>
    /// <param name="members">The mixture.</param>
    /// <param name="stages">Its stages. A flag that only marks closed times is told of there, and not here.</param>
    public static EffectReport Estimate(Design rows, MixtureMember[] members, Pipeline stages)
    {
        MixtureMember[] readable = Array.FindAll(members, member => member is ArimaMember or CountMember);
        if (readable.Length == 0 || !Array.Exists(rows.Regressors, RegressorChange.IsTold))
        {
            return EffectReport.Empty;
        }

        double[] medians = UsualRegressors.Of(rows).Medians;
        double[] usual = [.. medians.Select((median, j) => RegressorChange.IsTold(rows.Regressors[j]) ? median : 0)];
        var estimator = new EffectEstimator(rows, readable, stages.Find<OutlierStage>()?.ReplacedRows ?? []);
        ClosedStage? closed = stages.Find<ClosedStage>();
        bool IsOwn(EffectFinding found, RegressorChange change) =>
            found.IsEstimable || closed?.Explains(change.Column) != true;

        RegressorChange[] changes = RegressorChange.Of(rows, usual);
        EffectFinding[] findings = [.. changes.Select(estimator.Find).Where((found, i) => IsOwn(found, changes[i]))];
        return new EffectReport(Array.ConvertAll(findings, found => found.Effect), [.. EffectSentences.Of(findings)]);
    }

    /// <summary>The last rows, at whose level effects are told.</summary>
    private static Design Recent(Design rows, bool areCounts)
    {
        int[] observed = rows.Complete().Rows.Periods;
        int first = observed.TakeLast(UsualRegressors.RecentPeriods(rows.Time)).First();
        if (areCounts)
        {
            IEnumerable<int> sales = observed.Where(row => rows.Response[row] > 0).TakeLast(RecentSales);
            first = Math.Min(first, sales.FirstOrDefault());
        }

        return rows.Slice(first, rows.Length);
    }

    private double Share(EffectCurve curve) => curve.Member.Weight / totalWeight;

    private double Effect(double[] from, double[] to) => curves.Sum(curve => Share(curve) * curve.Effect(from, to));

    private EffectFinding Find(RegressorChange change)
    {
        double size = Effect(change.From, change.To);
        double lower = size;
        double upper = size;
        foreach ((EffectCurve curve, StepLimits limits) in scales)
        {
            (double least, double most) = limits(change, curve.Step(change.From, change.To));
            lower = Math.Min(lower, curve.InUnits(change.From, least));
            upper = Math.Max(upper, curve.InUnits(change.From, most));
        }

        int place = change.Column;
        Regressor column = rows.Regressors[place];

        // A spline's first column is its argument less the lowest knot.
        Call? spline = column.Term.Knots is null ? null : (Call)column.Term;
        double ValueIn(double[] setting) => spline is null ? setting[place] : setting[place] + spline.Knots![0];

        var effect = new RegressorEffect(spline?.Arguments[0].Text ?? column.Name, size, lower, upper)
        {
            From = ValueIn(change.From),
            To = ValueIn(change.To),
        };
        double[][] extremes = IsBent(place) || spline?.Knots!.Length > 2 ? change.Extremes : [];
        return new EffectFinding(effect, column.Term.Levels?[0])
        {
            Curve = Array.ConvertAll(extremes, setting => (ValueIn(setting), Effect(change.From, setting))),
        };
    }

    /// <summary>Whether members with most of the weight bend a column.</summary>
    private bool IsBent(int column)
    {
        bool Bends(EffectCurve curve) =>
            curve.Member is ArimaMember { Basis: { } basis } && basis.Bends.Any(bend => bend.Column == column);

        return curves.Where(Bends).Sum(Share) > 0.5;
    }

    private StepLimits LimitsOn(MixtureMember heaviest) =>
        heaviest switch
        {
            CountMember counts => CountLimits(counts),
            ArimaMember { Predictor.Variance: 0 } => (_, step) => (step, step),
            _ => PilotLimits((ArimaMember)heaviest),
        };

    private StepLimits CountLimits(CountMember member)
    {
        DemandEffect[] effects = member.Factors.Effects;
        double[] sales = Vectors.Scaled(rows.Response, 1 / member.Unit);
        var errors = DemandRegression.StandardErrors(
            sales,
            member.Factors.OfSeasons(rows.Time),
            rows.Regressors,
            effects
        );
        return (change, step) =>
        {
            double[] weights =
            [
                .. effects.Select((e, j) => e.Standardize(change.To[j]) - e.Standardize(change.From[j])),
            ];
            double margin = -Tails.NormalQuantile(TailChance) * errors(weights);
            return margin > 0 ? (step - margin, step + margin) : (double.NaN, double.NaN);
        };
    }

    private StepLimits PilotLimits(ArimaMember member)
    {
        var basis = RegressorBasis.All(rows.Regressors.Length, member.Basis?.Bends ?? []);
        double[] response = member.InLogs ? Array.ConvertAll(rows.Response, Math.Log) : [.. rows.Response];

        // A replaced value is no evidence. Beside a wild regressor, it would pin the slope to the one that made it.
        Array.ForEach(replacedRows, row => response[row] = double.NaN);
        var pilot = PilotRegression.Fit(response, rows.Time, basis.Apply(rows.Regressors), CancellationToken.None);
        return (change, _) =>
        {
            Regressor[] ends = basis.Apply(RegressorChange.AsColumns(rows.Regressors, [change.From, change.To]));
            double[] weights = Array.ConvertAll(ends, column => column.Values[1] - column.Values[0]);
            if (pilot is null || !pilot.IsEstimable(change.Column))
            {
                return (double.NaN, double.NaN);
            }

            double step = Vectors.Dot(weights, pilot.Coefficients);
            double margin = -Tails.StudentTQuantile(TailChance, pilot.DegreesOfFreedom) * pilot.StandardError(weights);
            return (step - margin, step + margin);
        };
    }
}
