using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Arima;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.LongMemory;
using Backshift.Panel;
using Backshift.Regression;
using Backshift.StateSpace;
using Backshift.Volatility;

namespace Backshift.Files;

/// <summary>Saves a fitted model as small, versioned JSON, and loads it again. A loaded model forecasts and appends as the fitted one did; it keeps no data.</summary>
public static class SavedModel
{
    private const string Format = "backshift-model";
    private const int Version = 1;
    private const long LargestFile = 256L << 20;

    /// <summary>The model as JSON text.</summary>
    public static string ToJson(FittedModel model)
    {
        Saved saved = model.Save();
        return new Saved { { "format", Format }, { "version", Version }, { "family", model.Family }, { "checksum", Checksum(saved.Json) }, { "model", saved } }.Json.ToJsonString();
    }

    /// <summary>Writes the model to a file, whole or not at all.</summary>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public static void Save(FittedModel model, string path) => AtomicFile.Write(path, writer => writer.WriteLine(ToJson(model)));

    /// <summary>Reads a model from a file. Cast the result to its family's type for that family's own members.</summary>
    /// <exception cref="InputException">The file cannot be read, is damaged, or is of a newer format.</exception>
    public static FittedModel Load(string path)
    {
        try
        {
            return new FileInfo(path).Length <= LargestFile
                ? FromJson(File.ReadAllText(path))
                : throw new InputException($"{Wording.Quote(path)} is past the limit of 256 MB for a saved model.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the saved model {Wording.Quote(path)}: {Causes.Of(error)}", error);
        }
    }

    /// <summary>Reads a model from JSON text.</summary>
    /// <exception cref="InputException">The text is damaged, or is of a newer format.</exception>
    public static FittedModel FromJson(string json)
    {
        try
        {
            var file = new Saved(JsonNode.Parse(json, documentOptions: new() { AllowDuplicateProperties = false }) as JsonObject ?? []);
            if (!file.Has("format") || file.Text("format") != Format)
            {
                throw new InputException("This is not a saved Backshift model. Write one with --save.");
            }

            if (file.Integer("version", 1, int.MaxValue) is > Version and var version)
            {
                throw new InputException(Invariant($"The model was saved in format version {version}, and this release reads up to version {Version}. Upgrade Backshift."));
            }

            Saved model = file.Child("model");
            return file.Text("checksum") == Checksum(model.Json)
                ? Restore(file.Text("family"), model)
                : throw new InputException("The saved model is damaged: its contents do not match its checksum.");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or OverflowException or ArgumentException or IndexOutOfRangeException)
        {
            throw new InputException($"The saved model is damaged: {Causes.Of(error, "a part of it is repeated or out of range.")}", error);
        }
    }

    /// <summary>Hashes values, not spelling, so that a file survives being indented or having its keys sorted.</summary>
    internal static string Checksum(JsonNode node)
    {
        var text = new StringBuilder();
        void Add(JsonNode? value)
        {
            IEnumerable<KeyValuePair<string, JsonNode?>> children = value switch
            {
                JsonObject members => members.OrderBy(member => member.Key, StringComparer.Ordinal),
                JsonArray items => items.Select(item => KeyValuePair.Create("", item)),
                _ => [],
            };
            text.Append(value?.GetValueKind() switch
            {
                null => "null",
                JsonValueKind.Number => Wording.Integer(BitConverter.DoubleToInt64Bits(0.0 + (value.AsValue().TryGetValue(out double number) ? number : value.GetValue<long>()))),
                JsonValueKind.String => value.GetValue<string>(),
                JsonValueKind.True => "true",
                JsonValueKind.False => "false",
                _ => "",
            });
            foreach ((string key, JsonNode? child) in children)
            {
                text.Append(key).Append(':');
                Add(child);
            }

            text.Append(';');
        }

        Add(node);
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text.ToString())), 0, 8);
    }

    private static FittedModel Restore(string family, Saved saved) => family switch
    {
        "forecast" => MixtureFit.Load(saved),
        "arima" => ArimaFit.Load(saved),
        "arfima" => ArfimaFit.Load(saved),
        "statespace" => StateSpaceFit.Load(saved),
        "regress" => RegressionFit.Load(saved),
        "panel" => PanelFit.Load(saved),
        "garch" => GarchFit.Load(saved),
        _ => throw Saved.Damaged("family"),
    };
}
