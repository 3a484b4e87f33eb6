using System.Text.Json;
using Backshift.Inference;
using Backshift.Persistence;
using Backshift.SavedModels;

namespace Backshift.Forecasting;

// The parts of an archive that may be of any family: its fits, and the model that they were fitted with.
public sealed partial class ModelArchive
{
    internal static DocumentNode Encode(FittedModel fit) => new(new JsonSlice(ModelCodec.Encode(fit)));

    internal static FittedModel Decode(DocumentNode saved) => SavedFormat.Reading(() => ModelCodec.Decode(saved));

    internal static DocumentNode EncodeSpecification(Model model) =>
        new(new JsonSlice(JsonSerializer.SerializeToUtf8Bytes(model, BackshiftJsonContext.Default.Model)));

    internal static Model? DecodeSpecification(JsonSlice saved) =>
        JsonSerializer.Deserialize(saved.Utf8, BackshiftJsonContext.Default.Model);
}
