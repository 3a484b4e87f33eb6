using Backshift.Data;
using Backshift.Inference;
using Backshift.StateSpace;

namespace Backshift.Files;

public static partial class SavedModel
{
    static partial void RestoreStateSpace(string family, Saved saved, ref FittedModel? model) => model = family == "statespace" ? StateSpaceFit.Load(saved) : model;
}
