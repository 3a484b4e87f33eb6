using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>
/// Granger's (1969) test of whether the past of one series helps to predict the response: the F test of all its lags in
/// the formula, under the fit's own covariance. Its current value and its leads stay in the model. After maximum
/// likelihood or GMM the statistic is Wald's chi-square. It applies to regressions, panels, ARIMA and GARCH means.
/// </summary>
/// <param name="Cause">
/// A column, for every lagged term that reads it; or an expression such as "log(m1/cpi)", for the lags of that alone.
/// </param>
[JsonConverter(typeof(BackshiftJsonConverter<Granger>))]
public sealed record Granger(string Cause) : FitTest
{
    private const string Name = "granger";

    /// <summary>The series whose lags are tested.</summary>
    public string Cause
    {
        get;
        init => field = Guard.NotNull(value);
    } = Guard.NotNull(Cause);

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        Design design = fit.DesignOrNull()
            ?? throw new InputException($"The {Name} test applies only to regression, panel, ARIMA and GARCH fits.");
        int PlaceOf(Regressor column) => Array.IndexOf(fit.Estimation.Names, column.Name);

        Func<Regressor, int?> shortestLag = ShortestLagIn(design);
        Regressor[] terms = Array.FindAll(design.Regressors, column => shortestLag(column) is not null);
        bool IsPast(Regressor column) => shortestLag(column) > 0;
        Regressor? mixed = Array.Find(terms, term =>
            term.DenominatorOrder > 0 || (term.Weights.Length > 1 && !IsPast(term))
        );
        if (mixed is not null)
        {
            string reason =
                $"the lags in {Wording.Quote(mixed.Term.Text)} have no coefficients of their own; "
                + "write them with lag";
            return TestResult.Undefined(Name, reason);
        }

        Regressor[] inMean = Array.FindAll(terms, column => PlaceOf(column) >= 0);
        int[] places = [.. inMean.Where(IsPast).Select(PlaceOf).Where(place => !fit.Estimation.IsFixed(place))];
        if (places.Length == 0)
        {
            string reason = $"no lag of {Wording.Quote(Cause)} has an estimated coefficient in the formula";
            return TestResult.Undefined(Name, reason);
        }

        if (fit.IsExact())
        {
            return TestResult.Undefined(Name, "the fit is exact");
        }

        string cause = Wording.Printable(Cause);
        string claim = $"the past of {cause} helps to predict {design.ResponseName}, given the other terms.";
        string caution = Caution(fit, design, keepsCurrent: !inMean.All(IsPast));
        return new JointHypothesis(Name, "Granger causality", $"{Wording.Count(places.Length, "lag")} of {cause}")
            .Test(fit, places)
            .Meaning($"The lags matter: {claim}{caution}", $"There is no sign that {claim}{caution}");
    }

    /// <summary>The sentence, after a space, on how the formula departs from Granger's; empty if it does not.</summary>
    private static string Caution(Fit fit, Design design, bool keepsCurrent)
    {
        if (keepsCurrent)
        {
            return " Those include its current or later values; for Granger's test, start its lags at 1.";
        }

        bool hasOwnPast = design.HasLaggedResponse || fit.ArmaCoefficientCount > 0;
        return hasOwnPast ? "" : " Those lack the response's own past; for Granger's test, add its lags.";
    }

    /// <summary>
    /// Gives the shortest lag at which a column reads the cause, counted from the left side's; null if it does not.
    /// </summary>
    private Func<Regressor, int?> ShortestLagIn(Design design)
    {
        LagForm leftSide = new LagFormReader(design.Table).Read(design.Formula.Response);
        int origin = leftSide.Reads.Min(read => (int?)read.First) ?? 0;
        Expression cause = ReadCause(design).Unlagged;
        string? causeColumn =
            cause is Name name && design.Table.Has(name.Value) ? design.Table.Find(name.Value).Name : null;
        return column =>
        {
            if (causeColumn is not null)
            {
                return column.Form.LagsOf(causeColumn)?.First - origin;
            }

            bool isOfCause = column.Argument.Unlagged.Canonical == cause.Canonical;
            return isOfCause ? column.Form.Reads.Min(read => (int?)read.First) - origin : null;
        };
    }

    /// <summary>A column, an expression, or what a name that the formula defines stands for.</summary>
    private Expression ReadCause(Design design)
    {
        if (design.Table.Has(Cause))
        {
            return new Name(Cause, Cause);
        }

        var parser = new ExpressionParser(Cause);
        Expression cause = parser.Sum();
        parser.RequireEnd();
        return cause is Name name ? design.Formula.Named.Resolve(name) : cause;
    }
}
