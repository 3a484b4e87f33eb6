using System.Globalization;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Volatility;

public sealed partial class GarchFit
{
    private GarchFit(DocumentNode saved, DocumentNode state)
        : base(saved)
    {
        GarchSpecification model = GarchSpecification.Load(state.Child("model"));
        continuation = FormulaState.Load(state.Child("continuation"));
        CheckLoaded(model);
        process = new VarianceProcess(model, Estimation.Values, state.Numbers("typical", model.VarianceTerms.Length));
        Formula = model.VarianceTerms.Length > 0 ? Formula.Parse(state.Text("formula")) : continuation.Formula;
        presample = state.Text("presample_rule") == GivenPresample ? null : state.Choice<Presample>("presample_rule");
        residualVariance = state.Number("residual_variance");
        if (!long.TryParse(state.Text("seed"), CultureInfo.InvariantCulture, out seed))
        {
            throw DocumentNode.Damaged("seed");
        }

        // Zero stands for the usual number of paths.
        int savedPaths = state.Integer("paths", 0, PathSimulator.MostPaths);
        paths = savedPaths > 0 ? savedPaths : null;
        double[] lags = state.Numbers("lags", GarchFilter.Create(model, Estimation.Values).StateLength);
        filtered = new(new Filtered(Shocks: [], Variances: [], lags, state.Number("presample_variance")));
    }

    internal static GarchFit Load(DocumentNode saved) => new(saved, saved.Child("state"));

    private protected override DocumentNode SaveState() =>
        new()
        {
            { "model", process.Model.Save() },
            { "formula", Formula.ToString() },
            { "continuation", continuation.Save() },
            { "lags", State },
            { "typical", process.Typical },
            { "presample_rule", PresampleRule },
            { "presample_variance", PresampleVariance },
            { "residual_variance", residualVariance },
            { "paths", paths ?? 0 },
            { "seed", Wording.Integer(seed) },
        };

    /// <summary>Refuses a model that does not match the estimates and the formula saved with it.</summary>
    private void CheckLoaded(GarchSpecification model)
    {
        bool suitsEstimates =
            model.Names().SequenceEqual(Estimation.Names) && model.Violation(Estimation.Values) is null;
        IEnumerable<string> regressors = model.MeanTerms.Concat(model.VarianceTerms);
        if (!suitsEstimates || regressors.Except(continuation.RegressorNames()).Any())
        {
            throw DocumentNode.Damaged("model");
        }
    }
}
