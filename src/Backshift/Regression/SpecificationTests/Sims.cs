using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Sims' (1972) test of exogeneity: the F test of leads added to the model, on the rows that have them. The leads are
/// of the regressors that have lags, or of all but the deterministic ones where none has. The estimator and the
/// covariance are the fit's own.
/// </summary>
/// <param name="Leads">The number of leads of each regressor, beyond any that the model has.</param>
[JsonConverter(typeof(BackshiftJsonConverter<Sims>))]
public sealed record Sims(int Leads = 4) : RegressionTest
{
    private const string Alternative = "feedback to the regressors";

    private protected override string Name => "sims";

    private protected override TestResult Run(RegressionFit fit, CancellationToken cancellation)
    {
        Limits.Check("The number of leads of sims", Leads, least: 1, Limits.Regressors);
        Regressor[][] inputs = TestedInputs(fit.Data.Design);
        if (inputs.Length == 0 || fit.HasInstruments || fit.Model.ErrorCovariance is not null)
        {
            throw new InputException(
                $"The {Name} test needs a regressor that is neither deterministic nor a lag of the response, "
                    + "and takes no instruments or known error covariance."
            );
        }

        Expression[] leads = [.. inputs.SelectMany(FurtherLeads)];
        RegressionFit wider = RefitWith(fit, leads, cancellation);
        int[] places = Array.ConvertAll(leads, lead => CoefficientTable.Find(wider.Estimation.Names, lead.Text));
        if (leads.Length > wider.CovarianceRank)
        {
            return TestResult.Undefined(Name, "a clustered covariance needs more clusters than there are leads");
        }

        double[,]? weight = Matrices.Inverse(Matrices.Select(wider.Coefficients.Matrix, places));
        if (weight is null)
        {
            return TestResult.Undefined(Name, "the leads have no covariance that can be inverted");
        }

        double statistic = Matrices.Quadratic(weight, wider.Estimation.Values.At(places)) / leads.Length;
        int degrees = (int)(wider.DegreesOfFreedom ?? (wider.ObservationCount - wider.FreeCoefficientCount));
        string inputNames = Wording.List(inputs.Select(columns => columns[0].Argument.Text));
        string settings =
            $"{Wording.Count(Leads, "lead")} of {inputNames}, {Wording.Count(wider.ObservationCount, "row")}, "
            + $"{Wording.Kebab(fit.Covariance.Kind)} covariance";
        return TestResult.F(Name, statistic, leads.Length, degrees, Alternative, settings);
    }

    /// <summary>For each variable that gets leads, the columns that it has in the model.</summary>
    private static Regressor[][] TestedInputs(Design design)
    {
        IEnumerable<Regressor> stochastic = design.Regressors.Where(column =>
            !column.IsDeterministic && !column.HoldsResponse
        );
        Regressor[][] all = [.. stochastic.GroupBy(column => column.Argument.Canonical, (_, group) => group.ToArray())];
        Regressor[][] lagged = Array.FindAll(all, columns =>
            columns.Any(column => column.Term is Call { Definition: ShiftFunction or DistributedLagTerm })
        );
        return lagged.Length > 0 ? lagged : all;
    }

    private static RegressionFit RefitWith(RegressionFit fit, Expression[] leads, CancellationToken cancellation)
    {
        TermList terms = fit.Formula.Terms with { Items = [.. fit.Formula.Terms.Items, .. leads] };
        RegressionModel wider = fit.Model with { Formula = fit.Formula.WithTerms(terms), Covariance = fit.Covariance };
        return wider.Fit(fit.Data.Design.Table, cancellation);
    }

    /// <summary>The leads of one variable that come after those among its columns.</summary>
    private IEnumerable<Expression> FurtherLeads(Regressor[] columns)
    {
        int longestLead = Math.Max(0, -columns.Min(column => column.FirstLag));
        return Enumerable
            .Range(longestLead + 1, Leads)
            .Select(lead => ShiftFunction.Lead.Of(columns[0].Argument, lead));
    }
}
