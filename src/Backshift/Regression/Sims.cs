using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Sims' test of exogeneity: the F test of leads added to the model, on the rows that have them. The leads are of the regressors that have lags,
/// or of all but the deterministic ones where none has. The estimator and the covariance are the fit's own.
/// </summary>
/// <param name="Leads">The number of leads of each regressor, beyond any that the model has.</param>
public sealed record Sims(int Leads = 4) : RegressionTest
{
    private protected override string Name => "sims";

    private protected override TestResult Run(
        RegressionFit fit,
        RegressionEstimate estimate,
        CancellationToken cancellation
    )
    {
        Limits.Check("The number of leads of sims", Leads, 1, Limits.Regressors);
        IGrouping<string, Regressor>[] all =
        [
            .. fit
                .Data.Design.Regressors.Where(column => !column.IsDeterministic && !column.HoldsResponse)
                .GroupBy(column => column.Argument.Canonical),
        ];
        IGrouping<string, Regressor>[] lagged =
            [.. all.Where(group => group.Any(column => column.Term != column.Argument))],
            tested = lagged.Length > 0 ? lagged : all;
        if (tested.Length == 0 || fit.Formula.Instruments is not null || fit.Model.ErrorCovariance is not null)
        {
            throw new InputException(
                $"The {Name} test needs a regressor that is neither deterministic nor a lag of the response, and takes no instruments or known error covariance."
            );
        }

        Expression[] leads =
        [
            .. tested.SelectMany(group =>
                Enumerable
                    .Range(1 - Math.Min(0, group.Min(column => column.FirstLag)), Leads)
                    .Select(lead => ShiftFunction.Lead.Of(group.First().Argument, lead))
            ),
        ];
        TermList terms = fit.Formula.Terms;
        RegressionFit wider = (
            fit.Model with
            {
                Formula = fit.Formula.WithTerms(terms with { Items = [.. terms.Items, .. leads] }),
                Covariance = fit.Covariance,
            }
        ).Fit(fit.Data.Design.Table, cancellation);
        int[] places = Array.ConvertAll(leads, lead => CoefficientTable.Find(wider.Estimation.Names, lead.Text));
        int df = (int)(wider.DegreesOfFreedom ?? wider.ObservationCount - wider.Summary.ParameterCount + 1);
        string settings =
            $"{Wording.Count(Leads, "lead")} of {Wording.List(tested.Select(group => group.First().Argument.Text))}, {Wording.Count(wider.ObservationCount, "row")}, {Wording.Kebab(fit.Covariance.Kind)} covariance";
        return Matrices.Inverse(Matrices.Select(wider.Coefficients.Matrix, places)) is { } weight
            ? TestResult.F(
                Name,
                Matrices.Quadratic(weight, RegressionData.Pick(wider.Estimation.Values, places)) / places.Length,
                places.Length,
                df,
                "feedback to the regressors",
                settings
            )
            : TestResult.Undefined(Name, "the leads have no covariance that can be inverted");
    }
}
