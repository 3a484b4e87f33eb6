using System.CommandLine;
using Backshift.Files;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The file that --model names. It is read once, when first needed, since it may be a pipe.</summary>
internal sealed class ModelFile(string path)
{
    private readonly Lazy<bool> isOfBatch = new(() => BatchModels.AreIn(path));
    private readonly Lazy<FittedModel> model = new(() => SavedModel.Load(path));

    public string Path => path;

    /// <summary>Whether it holds the models of many series.</summary>
    public bool IsOfBatch => isOfBatch.Value;

    /// <summary>Its one model; null if it holds those of a batch.</summary>
    public FittedModel? Model => IsOfBatch ? null : model.Value;
}

/// <summary>The option --model, whose value lasts for the run.</summary>
internal sealed class ModelOption : Option<ModelFile>, IHasTraits
{
    public ModelOption()
        : base("--model")
    {
        HelpName = "SAVED.json";
        Description =
            "Forecast from a saved model of any family, or those of a batch, after FILE's new rows and with no refit";
        CustomParser = result => new ModelFile(result.Tokens[0].Value);
    }

    public OptionTraits Traits => OptionTraits.ReadsFile | OptionTraits.SavedModel;
}
