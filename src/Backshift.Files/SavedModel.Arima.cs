using Backshift.Arima;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Files;

public static partial class SavedModel
{
    static partial void RestoreArima(string family, Saved saved, ref FittedModel? model) => model = family == "arima" ? ArimaFit.Load(saved) : model;
}
