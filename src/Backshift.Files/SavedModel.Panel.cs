using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;

namespace Backshift.Files;

public static partial class SavedModel
{
    static partial void RestorePanel(string family, Saved saved, ref FittedModel? model) => model = family == "panel" ? PanelFit.Load(saved) : model;
}
