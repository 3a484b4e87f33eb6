using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;
using static Backshift.StateSpace.SystemJsonValues;

namespace Backshift.StateSpace;

/// <summary>
/// Reads a system whose entries are numbers, or expressions in named free parameters. Each part of the system is read
/// as a function of the parameters' values.
/// </summary>
internal sealed class SystemJson
{
    private static readonly string[] SystemKeys =
    [
        "name",
        "states",
        "parameters",
        "observation",
        "transition",
        "state_covariance",
        "noise_variance",
        "start",
    ];

    private static readonly string[] ParameterKeys = ["kind", "start"];
    private static readonly string[] StartKeys = ["mean", "covariance", "diffuse"];

    private readonly SystemParameter[] parameters;
    private readonly string[] parameterNames;

    /// <summary>The positions of the parameters that the entries read so far refer to.</summary>
    private readonly HashSet<int> usedParameters = [];

    private SystemJson(SystemParameter[] parameters)
    {
        this.parameters = parameters;
        parameterNames = Array.ConvertAll(parameters, parameter => parameter.Name);
    }

    /// <exception cref="InputException">The text is not a system; the message names the key.</exception>
    public static SystemFamily Parse(string json)
    {
        var options = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
        };
        try
        {
            JsonObject root = Members(StrictJson.Parse(json, options), "The system", SystemKeys);
            var reader = new SystemJson(ReadParameters(root["parameters"]));
            return reader.ReadFamily(root);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            // Text is decoded only when it is read, and half a surrogate pair fails then.
            string cause = Causes.Of(error, "a name is repeated or malformed.");
            throw new InputException($"The system is not valid JSON: {cause}", error);
        }
    }

    private static SystemParameter[] ReadParameters(JsonNode? node)
    {
        if (node is null)
        {
            return [];
        }

        return [.. Members(node, "'parameters'").Select(member => ReadParameter(member.Key, member.Value))];
    }

    /// <summary>A parameter is given by its kind alone, or by an object with its kind and perhaps a start.</summary>
    private static SystemParameter ReadParameter(string name, JsonNode? node)
    {
        if (node is not JsonObject)
        {
            return new SystemParameter(name, ReadKind(node, name));
        }

        JsonObject members = Members(node, name, ParameterKeys);
        ParameterKind kind = ReadKind(members["kind"], name);
        JsonNode? start = members["start"];
        return new SystemParameter(name, kind) { Start = start is null ? null : Number(start, $"the start of {name}") };
    }

    private static ParameterKind ReadKind(JsonNode? node, string parameterName)
    {
        string text = Text(node, $"the kind of {parameterName}");
        ParameterKind[] kinds = Enum.GetValues<ParameterKind>();
        string[] spellings = Array.ConvertAll(kinds, Wording.Kebab);
        return kinds[PositionOf(text, spellings, "kind of parameter")];
    }

    private static string[] ReadStateNames(JsonObject root)
    {
        JsonNode? listed = root["states"];
        if (listed is null)
        {
            return SystemChecks.DefaultStateNames(Items(root["observation"], "observation").Count);
        }

        return [.. Items(listed, "states").Select(item => Text(item, "states"))];
    }

    private static InitialState ReadNamedStart(JsonNode? node)
    {
        string name = node is null ? "diffuse" : Text(node, "start");
        return name switch
        {
            "diffuse" => InitialState.Diffuse,
            "stationary" => InitialState.Stationary,
            _ => throw Wording.Unknown("start", name, ["diffuse", "stationary"]),
        };
    }

    private static int[] ReadDiffuseStates(JsonNode? node, string[] states)
    {
        if (node is null)
        {
            return [];
        }

        return [.. Items(node, "diffuse").Select(item => PositionOf(Text(item, "diffuse"), states, "state"))];
    }

    private static int PositionOf(string name, string[] known, string noun)
    {
        int position = Array.IndexOf(known, name);
        if (position < 0)
        {
            throw Wording.Unknown(noun, name, known);
        }

        return position;
    }

    private SystemFamily ReadFamily(JsonObject root)
    {
        Func<double[], double[]> observation = ReadVector(root["observation"], "observation");
        Func<double[], double[,]> transition = ReadMatrix(root["transition"], "transition");
        Func<double[], double[,]> stateCovariance = ReadMatrix(root["state_covariance"], "state_covariance");
        Func<double[], double> noiseVariance = ReadEntry(root["noise_variance"], "noise_variance");
        string[] states = ReadStateNames(root);
        Func<double[], InitialState> start = ReadStart(root["start"], states);
        string name = root["name"] is null ? StateSpaceModel.DefaultName : Text(root["name"], "name");

        SystemFamily family = SystemFamily.Checked(name, parameters, Build);
        RequireEveryParameterUsed();
        return family;

        StateSpaceSystem Build(double[] values) =>
            new(
                observation(values),
                transition(values),
                stateCovariance(values),
                noiseVariance(values),
                start(values),
                states
            );
    }

    private void RequireEveryParameterUsed()
    {
        for (int i = 0; i < parameterNames.Length; i++)
        {
            if (!usedParameters.Contains(i))
            {
                throw new InputException(
                    $"The parameter {Wording.Quote(parameterNames[i])} stands in no matrix of the system."
                );
            }
        }
    }

    private Func<double[], InitialState> ReadStart(JsonNode? node, string[] states)
    {
        if (node is not JsonObject)
        {
            InitialState named = ReadNamedStart(node);
            return _ => named;
        }

        JsonObject start = Members(node, "'start'", StartKeys);
        int[] diffuseStates = ReadDiffuseStates(start["diffuse"], states);
        if (start["mean"] is null && start["covariance"] is null)
        {
            return _ => InitialState.PartlyDiffuse(diffuseStates);
        }

        Func<double[], double[]> mean = ReadVector(start["mean"], "start mean");
        Func<double[], double[,]> covariance = ReadMatrix(start["covariance"], "start covariance");
        return values => InitialState.Known(mean(values), covariance(values), diffuseStates);
    }

    /// <summary>An entry is a number, or text that holds an expression.</summary>
    private Func<double[], double> ReadEntry(JsonNode? node, string key)
    {
        if (node?.GetValueKind() != JsonValueKind.String)
        {
            double number = Number(node, key);
            return _ => number;
        }

        try
        {
            var function = CoefficientFunction.Parse(node.GetValue<string>(), parameterNames);
            usedParameters.UnionWith(function.Arguments);
            return function.Value;
        }
        catch (InputException error)
        {
            string problem = $"An entry of {Wording.Quote(key)} is not an expression in the names under 'parameters'.";
            throw new InputException($"{problem} {error.Message}", error);
        }
    }

    private Func<double[], double[]> ReadVector(JsonNode? node, string key)
    {
        JsonArray items = Items(node, key);
        Limits.Check($"The length of {Wording.Quote(key)}", items.Count, 1, Limits.StateSize);
        Func<double[], double>[] entries = [.. items.Select(item => ReadEntry(item, key))];
        return values => Array.ConvertAll(entries, entry => entry(values));
    }

    private Func<double[], double[,]> ReadMatrix(JsonNode? node, string key)
    {
        JsonArray items = Items(node, key);
        Limits.Check($"The number of rows of {Wording.Quote(key)}", items.Count, 1, Limits.StateSize);
        int? width = (items[0] as JsonArray)?.Count;
        if (width is null || items.Any(row => (row as JsonArray)?.Count != width))
        {
            throw new InputException(
                $"The system needs {Wording.Quote(key)} as a list of rows of one length, such as [[1, 1], [0, 1]]."
            );
        }

        Func<double[], double[]>[] rows = [.. items.Select(row => ReadVector(row, key))];
        return values =>
        {
            double[][] entries = Array.ConvertAll(rows, row => row(values));
            return Matrices.Create(entries.Length, entries[0].Length, (i, j) => entries[i][j]);
        };
    }
}
