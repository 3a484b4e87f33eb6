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

    /// <summary>Dummies for no more than this share of the rows hardly change the distributions.</summary>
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
        HasConstant = data.Design.HasConstant || DummiesSpanConstant(cancellation);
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

        if (RowsInShortRegimes() > RareShare * data.Rows.Count)
        {
            return "its tables allow dummies for a few periods, and together these cover over a tenth of the sample";
        }

        if (Series.Select(RegressorAt).FirstOrDefault(column => column.ProductOf.Length > 0) is { } product)
        {
            return $"its tables are for a linear relation, and {Wording.Quote(product.Name)} is an interaction";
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

    /// <summary>Whether a column takes only two values.</summary>
    public static bool IsDummy(double[] values) => values.Distinct().Take(3).Count() == 2;

    private static bool MarksRegimes(double[] dummy) =>
        Vectors.Difference(dummy).Count(step => Math.Abs(step) > 0) <= MostRegimeSwitches;

    /// <summary>The rows in which a dummy has the rarer of its two values.</summary>
    private static int[] MarkedRows(double[] dummy) =>
        [.. Enumerable.Range(0, dummy.Length).GroupBy(row => dummy[row]).MinBy(rows => rows.Count())!];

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

        double rounding = Rounding * (values.Max() - values.Min());
        if (regressor.Term is Call { Definition: FourierTerm } || Repeats(values, data.Design.Time.Period, rounding))
        {
            return Role.Season;
        }

        if (!RoundingNoise.Varies(Vectors.Difference(values), rounding))
        {
            return Role.Trend;
        }

        bool isDummy = IsDummy(values);
        if (isDummy && MarkedRows(values).Length <= RareShare * values.Length)
        {
            return Role.RareDummy;
        }

        bool readsNoColumn = regressor.IsDeterministic || !regressor.Form.Reads.Any();
        return (isDummy && MarksRegimes(values)) || readsNoColumn ? Role.Untabulated : Role.Series;
    }

    /// <summary>
    /// The rows that the rare dummies of regimes cover between them. A dummy for each year is rare by itself, but
    /// together they follow a random walk, and leave residuals that look stationary.
    /// </summary>
    private int RowsInShortRegimes() =>
        ValuesWith(Role.RareDummy).Where(MarksRegimes).SelectMany(MarkedRows).Distinct().Count();

    private IEnumerable<double[]> ValuesWith(Role role) => ColumnsWith(role).Select(column => data.Columns[column]);

    private bool DummiesSpanConstant(CancellationToken cancellation)
    {
        double[][] dummies = [.. ValuesWith(Role.Season), .. ValuesWith(Role.RareDummy)];
        int n = data.Rows.Count;
        return dummies.Length > 0
            && LeastSquares.Fit(dummies, Vectors.Filled(n, 1), cancellation).SumOfSquares < Rounding * n;
    }
}
