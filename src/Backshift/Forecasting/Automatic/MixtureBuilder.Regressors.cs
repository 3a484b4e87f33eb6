using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Forecasting;

// Groups with and without the regressors, straight and bent.
internal sealed partial class MixtureBuilder
{
    /// <summary>The groups of one scale that take the regressors in one way.</summary>
    private IEnumerable<MixtureGroup> FitGroups(Design design, ResponseScale scale, BasisShare share, Planner planner)
    {
        Design own = share.Basis?.Apply(design) ?? design;
        MixtureMember WithBasis(MixtureMember member)
        {
            if (share.Basis is not { } basis)
            {
                return member;
            }

            return (ArimaMember)member with
            {
                Basis = basis,
                Group = basis.Qualify(member.Group, design.Regressors),
            };
        }

        foreach (GroupPlan plan in PlanBeside(share.Effects, design, scale, planner))
        {
            if (new GroupFitter(plan, own, scale, cancellation).Fit() is { } group)
            {
                yield return group with
                {
                    Members = [.. group.Members.Select(WithBasis)],
                    Weight = share.Weight,
                };
            }
        }
    }

    /// <summary>
    /// Plans on what the pilot's effects leave. Least squares on the levels would credit a regressor with any trend or
    /// season that it shares with the response, and the models, which do not, would then lack that trend or season.
    /// </summary>
    private List<GroupPlan> PlanBeside(double[]? effects, Design design, ResponseScale scale, Planner planner)
    {
        if (effects is null)
        {
            return planner(design, scale, cancellation);
        }

        Regressor[] others = Array.FindAll(design.Regressors, column => !UsualRegressors.IsMeasured(column));
        double[] rest = LinearCombination.Residuals(scale.Values, [effects], [1]);
        return planner(design.WithRegressors(others), scale with { Values = rest }, cancellation);
    }
}
