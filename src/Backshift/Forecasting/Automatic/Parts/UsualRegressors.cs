using Backshift.Data;
using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// The values from which the regressors' part of a forecast is measured: each one's recent median. Zero would do for a
/// promotion, but the level at a price of zero means nothing.
/// </summary>
/// <param name="Medians">
/// One for each regressor. A model of format version 1 has none, and uses the last values.
/// </param>
internal sealed record UsualRegressors(double[] Medians)
{
    public const string SavedName = "usual_regressors";

    /// <summary>The medians are of the calendar's longest cycle, and of at least this many periods.</summary>
    private const int LeastPeriods = 12;

    public static UsualRegressors Of(Design design)
    {
        if (design.Regressors.Length == 0)
        {
            return new UsualRegressors([]);
        }

        int periods = RecentPeriods(design.Time);
        return new UsualRegressors(Array.ConvertAll(design.Regressors, column => RecentMedian(column.Values, periods)));
    }

    /// <summary>The number of last periods that count as recent.</summary>
    public static int RecentPeriods(TimeIndex time) => (int)Math.Max(LeastPeriods, time.Cycles.LastOrDefault());

    public static UsualRegressors Load(DocumentNode mixture, int regressors)
    {
        double[] medians = mixture.Has(SavedName) ? mixture.Numbers(SavedName) : [];
        if (medians.Length != 0 && medians.Length != regressors)
        {
            throw DocumentNode.Damaged(SavedName);
        }

        return new UsualRegressors(medians);
    }

    /// <summary>Whether a column is data of its own, and neither made of the time nor of the response.</summary>
    public static bool IsMeasured(Regressor column) => !column.IsDeterministic && !column.HoldsResponse;

    /// <summary>Whether a column is one of the formula's own seasonal dummies or harmonics.</summary>
    public static bool IsSeasonal(Regressor column) =>
        column.IsDeterministic && (IsHarmonic(column) || IsSeasonalDummy(column));

    /// <summary>The same columns with each seasonal one at its mean over a cycle.</summary>
    public static Regressor[] WithoutSeason(Regressor[] columns, TimeIndex time) =>
        Array.ConvertAll(columns, column =>
            IsSeasonal(column) ? Constant(column, IsHarmonic(column) ? 0 : 1.0 / time.Period) : column
        );

    /// <summary>The same columns with each measured one at its usual value.</summary>
    public Regressor[] Hold(Regressor[] columns) =>
        [.. columns.Select((column, j) => IsMeasured(column) ? Constant(column, UsualValue(column, j)) : column)];

    private static bool IsHarmonic(Regressor column) => column.Term.Bare is Call { Definition: FourierTerm };

    private static bool IsSeasonalDummy(Regressor column) =>
        column.Term.Text.Equals(TermKeywords.Season, StringComparison.OrdinalIgnoreCase);

    private static Regressor Constant(Regressor column, double value) =>
        column with
        {
            Values = Vectors.Filled(column.Values.Length, value),
        };

    /// <summary>The lower of two middle values is taken, so that a flag's is 0 or 1.</summary>
    private static double RecentMedian(double[] values, int periods)
    {
        double[] recent = [.. values.Where(double.IsFinite).TakeLast(periods).DefaultIfEmpty().Order()];
        return recent[(recent.Length - 1) / 2];
    }

    private double UsualValue(Regressor held, int place) => Medians.Length > 0 ? Medians[place] : held.Values[^1];
}
