using Backshift.Diagnostics;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// A regression's columns as a test of cointegration sees them: series, and the deterministic terms that choose the
/// table. It goes by their values, so that a column of years is a trend, and a full set of dummies a constant.
/// </summary>
internal sealed class LongRunTerms
{
    /// <summary>Values that agree to this share of their range differ only by rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A dummy for no more than this share of the rows hardly changes the distributions.</summary>
    private const double RareShare = 0.1;

    /// <summary>A dummy that switches no more often than this marks regimes, and is no stationary series.</summary>
    private const int MostRegimeSwitches = 4;

    private readonly RegressionData data;
    private readonly Role[] roles;

    public LongRunTerms(RegressionData data, CancellationToken cancellation)
    {
        this.data = data;
        roles = [.. data.Design.Regressors.Select((_, j) => RoleOf(data.FirstRegressor + j))];
        Series = [.. ColumnsWith(Role.Series)];
        HasConstant = data.Design.HasConstant || SeasonsSpanConstant(cancellation);
    }

    private enum Role
    {
        Series,
        Trend,
        Season,
        RareDummy,

        /// <summary>A deterministic term for which there is no table, such as a step or a squared trend.</summary>
        Untabulated,
    }

    /// <summary>The columns of the data that are not deterministic.</summary>
    public int[] Series { get; }

    public DeterministicTerms Terms
    {
        get
        {
            if (!HasConstant)
            {
                return DeterministicTerms.None;
            }

            return roles.Contains(Role.Trend) ? DeterministicTerms.Trend : DeterministicTerms.Constant;
        }
    }

    public string TermsInWords => UnitRootTest.InWords(Terms);

    private bool HasConstant { get; }

    /// <summary>Why a fit is not ordinary least squares, as the end of a sentence; or null.</summary>
    public static string? EstimatorObstacle(RegressionFit fit)
    {
        const string Needs = "its tables are for ordinary least squares";
        if (fit.HasInstruments)
        {
            return $"{Needs}, with no instruments";
        }

        if (fit.Model.ErrorOrder.Count > 0)
        {
            return $"{Needs}, with no model of the errors";
        }

        if (fit.Data.Weights is not null || fit.EstimatedBy != EstimationMethod.Ols)
        {
            return $"{Needs}, with no weights and no rational lags";
        }

        bool anyFixed = Enumerable.Range(0, fit.Data.Names.Length).Any(fit.Estimation.IsFixed);
        return anyFixed ? $"{Needs}, with no fixed coefficients" : null;
    }

    /// <summary>Why no table fits the deterministic terms, as the end of a sentence; or null.</summary>
    public string? Obstacle()
    {
        if (roles.Contains(Role.Untabulated))
        {
            string name = Wording.Quote(data.Names[ColumnsWith(Role.Untabulated).First()]);
            return $"its tables allow a constant, a trend, seasons and dummies for a few periods, but not {name}";
        }

        return roles.Contains(Role.Trend) && !HasConstant ? "it has no table for a trend without a constant" : null;
    }

    public Regressor RegressorAt(int column) => data.Design.Regressors[column - data.FirstRegressor];

    /// <summary>Two expressions of the same columns, such as x and I(x^2), as the end of a sentence; or null.</summary>
    public static string? NonlinearObstacle(IEnumerable<LagBase> bases)
    {
        static string ColumnsOf(LagBase lagBase) =>
            string.Join('\n', lagBase.Reads.Select(read => read.Column).Distinct().Order(StringComparer.Ordinal));

        LagBase[]? alike = bases
            .Where(lagBase => lagBase.Reads.Length > 0)
            .DistinctBy(lagBase => lagBase.Key)
            .GroupBy(ColumnsOf)
            .FirstOrDefault(group => group.Count() > 1)
            ?.ToArray();
        return alike is null
            ? null
            : $"its tables are for a linear relation, and {Wording.Quote(alike[0].Expression.Text)} and "
                + $"{Wording.Quote(alike[1].Expression.Text)} are functions of the same data";
    }

    private static bool Repeats(double[] values, int period, double rounding) =>
        values.Length > period && Vectors.Largest(Vectors.Difference(values, period)) <= rounding;

    private IEnumerable<int> ColumnsWith(Role role) =>
        Enumerable.Range(0, roles.Length).Where(j => roles[j] == role).Select(j => data.FirstRegressor + j);

    private Role RoleOf(int column)
    {
        double[] values = data.Columns[column];
        Regressor regressor = RegressorAt(column);
        if (regressor.HoldsResponse)
        {
            return Role.Series;
        }

        double lowest = values.Min();
        double highest = values.Max();
        double rounding = Rounding * (highest - lowest);
        if (regressor.Term is Call { Definition: FourierTerm } || Repeats(values, data.Design.Time.Period, rounding))
        {
            return Role.Season;
        }

        double[] steps = Vectors.Difference(values);
        if (!RoundingNoise.Varies(steps, rounding))
        {
            return Role.Trend;
        }

        int highs = values.Count(value => value == highest);
        int lows = values.Count(value => value == lowest);
        bool isDummy = highs + lows == values.Length;
        if (isDummy && Math.Min(highs, lows) <= RareShare * values.Length)
        {
            return Role.RareDummy;
        }

        bool marksRegimes = isDummy && steps.Count(step => Math.Abs(step) > 0) <= MostRegimeSwitches;
        bool readsNoColumn = regressor.IsDeterministic || !regressor.Form.Reads.Any();
        return marksRegimes || readsNoColumn ? Role.Untabulated : Role.Series;
    }

    private bool SeasonsSpanConstant(CancellationToken cancellation)
    {
        double[][] seasons = [.. ColumnsWith(Role.Season).Select(column => data.Columns[column])];
        int n = data.Rows.Count;
        return seasons.Length > 0
            && LeastSquares.Fit(seasons, Vectors.Filled(n, 1), cancellation).SumOfSquares < Rounding * n;
    }
}
