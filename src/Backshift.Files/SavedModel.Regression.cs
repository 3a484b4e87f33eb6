using Backshift.Data;
using Backshift.Inference;
using Backshift.Regression;

namespace Backshift.Files;

public static partial class SavedModel
{
    static partial void RestoreRegression(string family, Saved saved, ref FittedModel? model) => model = family == "regress" ? RegressionFit.Load(saved) : model;
}
