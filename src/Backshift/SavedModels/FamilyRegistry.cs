using Backshift.Arima;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Multivariate;
using Backshift.Panel;
using Backshift.Persistence;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Volatility;

namespace Backshift.SavedModels;

/// <summary>The families of models that can be loaded. A new family is one line here.</summary>
internal static class FamilyRegistry
{
    /// <summary>Restores a model through its family's own loader.</summary>
    /// <param name="family">The model's <see cref="FittedModel.Family"/>.</param>
    /// <param name="model">What its <see cref="FittedModel.Save"/> returned.</param>
    public static FittedModel Load(string family, DocumentNode model) =>
        family switch
        {
            "forecast" => MixtureFit.Load(model),
            "arima" => ArimaFit.Load(model),
            "arfima" => ArfimaFit.Load(model),
            "statespace" => StateSpaceFit.Load(model),
            "regress" => RegressionFit.Load(model),
            "panel" => PanelFit.Load(model),
            "garch" => GarchFit.Load(model),
            "var" => VarFit.Load(model),
            _ => throw DocumentNode.Damaged("family"),
        };
}
