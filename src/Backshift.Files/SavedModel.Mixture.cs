using Backshift.Forecasting;
using Backshift.Data;
using Backshift.Inference;

namespace Backshift.Files;

public static partial class SavedModel
{
    static partial void RestoreMixture(string family, Saved saved, ref FittedModel? model) => model = family == "forecast" ? MixtureFit.Load(saved) : model;
}
