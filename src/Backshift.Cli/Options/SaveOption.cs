using System.CommandLine;
using Backshift.Files;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>--save, for a command whose outcome has a model.</summary>
internal sealed class SaveOption : TextOption
{
    private const OptionTraits OwnTraits =
        OptionTraits.WritesFile | OptionTraits.SavedModel | OptionTraits.OutsideModel;

    public SaveOption()
        : base(
            "--save",
            "FILE.json",
            "Save the fitted model, or with --id those of all the series, for forecast --model",
            OwnTraits
        ) { }

    /// <summary>Saves the model, if the option was given.</summary>
    public void Write(ParseResult parsed, FittedModel model)
    {
        string? path = parsed.GetValue(this);
        if (path is not null)
        {
            SavedModel.Save(model, path);
        }
    }
}
