using Backshift.Data;
using Backshift.Inference;
using Backshift.Volatility;

namespace Backshift.Files;

public static partial class SavedModel
{
    static partial void RestoreGarch(string family, Saved saved, ref FittedModel? model) => model = family == "garch" ? GarchFit.Load(saved) : model;
}
