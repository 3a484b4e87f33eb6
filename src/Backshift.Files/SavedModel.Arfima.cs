using Backshift.Data;
using Backshift.Inference;
using Backshift.LongMemory;

namespace Backshift.Files;

public static partial class SavedModel
{
    static partial void RestoreArfima(string family, Saved saved, ref FittedModel? model) => model = family == "arfima" ? ArfimaFit.Load(saved) : model;
}
