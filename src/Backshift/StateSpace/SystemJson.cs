using System.Text.Json;
using System.Text.Json.Nodes;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Reads a system whose entries are numbers, or expressions in named free parameters.</summary>
internal sealed class SystemJson
{
    private readonly string[] names;
    private readonly HashSet<int> used = [];

    private SystemJson(string[] names) => this.names = names;

    public static SystemFamily Parse(string json)
    {
        try
        {
            return Parse(JsonNode.Parse(json, documentOptions: new() { AllowDuplicateProperties = false, AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }));
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            // Text is decoded only when it is read, and half a surrogate pair fails then.
            throw new InputException($"The system is not valid JSON: {error.Message}", error);
        }
    }

    private static SystemFamily Parse(JsonNode? root)
    {
        JsonObject file = Members(root, "The system", "name", "states", "parameters", "observation", "transition", "state_covariance", "noise_variance", "start");
        SystemParameter[] parameters = [.. Members(file["parameters"] ?? new JsonObject(), "'parameters'").Select(member => Parameter(member.Key, member.Value))];
        var reader = new SystemJson(Array.ConvertAll(parameters, parameter => parameter.Name));
        Func<double[], double[]> observation = reader.Vector(file["observation"], "observation");
        Func<double[], double[,]> transition = reader.Matrix(file["transition"], "transition"), shocks = reader.Matrix(file["state_covariance"], "state_covariance");
        Func<double[], double> noise = reader.Entry(file["noise_variance"], "noise_variance");
        string[]? states = file["states"] is { } listed ? [.. Items(listed, "states").Select(item => Text(item, "states"))] : null;
        Func<double[], InitialState> start = reader.Start(file["start"], states ?? [.. Items(file["observation"], "observation").Select((_, i) => "state" + Wording.Integer(i + 1))]);
        SystemFamily family = SystemFamily.Checked(
            file["name"] is { } name ? Text(name, "name") : StateSpaceModel.DefaultName,
            parameters,
            values => new StateSpaceSystem(observation(values), transition(values), shocks(values), noise(values), start(values), states));
        return reader.names.Where((_, i) => !reader.used.Contains(i)).FirstOrDefault() is { } unused
            ? throw new InputException($"The parameter {Wording.Quote(unused)} stands in no matrix of the system.")
            : family;
    }

    /// <summary>An object that has no members but those <paramref name="known"/>, where any are listed.</summary>
    private static JsonObject Members(JsonNode? node, string what, params string[] known) =>
        node is not JsonObject members ? throw new InputException($"{what} must be a JSON object.")
        : known.Length > 0 && members.Select(member => member.Key).Except(known).FirstOrDefault() is { } unknown ? throw Wording.Unknown("system key", unknown, known)
        : members;

    private static JsonArray Items(JsonNode? node, string key) => node as JsonArray ?? throw new InputException($"The system needs {Wording.Quote(key)} as a list in square brackets.");

    private static string Text(JsonNode? node, string key) =>
        node?.GetValueKind() == JsonValueKind.String ? node.GetValue<string>() : throw new InputException($"The system needs text in {Wording.Quote(key)}.");

    private static double Number(JsonNode? node, string key) => node?.GetValueKind() == JsonValueKind.Number && node.AsValue().TryGetValue(out double value) && double.IsFinite(value)
        ? value
        : throw new InputException($"The system needs a finite number in {Wording.Quote(key)}.");

    private static SystemParameter Parameter(string name, JsonNode? node)
    {
        JsonObject? members = node is JsonObject ? Members(node, name, "kind", "start") : null;
        string kind = Text(members is null ? node : members["kind"], $"the kind of {name}");
        ParameterKind[] kinds = Enum.GetValues<ParameterKind>();
        return Array.FindAll(kinds, known => Wording.Kebab(known) == kind) is [var match]
            ? new SystemParameter(name, match) { Start = members?["start"] is { } start ? Number(start, $"the start of {name}") : null }
            : throw Wording.Unknown("kind of parameter", kind, Array.ConvertAll(kinds, Wording.Kebab));
    }

    private Func<double[], InitialState> Start(JsonNode? node, string[] states)
    {
        if (node is not JsonObject)
        {
            InitialState plain = (node is null ? "diffuse" : Text(node, "start")) switch
            {
                "diffuse" => InitialState.Diffuse,
                "stationary" => InitialState.Stationary,
                var other => throw Wording.Unknown("start", other, ["diffuse", "stationary"]),
            };
            return _ => plain;
        }

        JsonObject start = Members(node, "'start'", "mean", "covariance", "diffuse");
        int[] diffuse = [.. Items(start["diffuse"] ?? new JsonArray(), "diffuse").Select(item => Text(item, "diffuse"))
            .Select(state => Array.IndexOf(states, state) is >= 0 and var index ? index : throw Wording.Unknown("state", state, states))];
        if (start["mean"] is null && start["covariance"] is null)
        {
            return _ => InitialState.PartlyDiffuse(diffuse);
        }

        Func<double[], double[]> mean = Vector(start["mean"], "start mean");
        Func<double[], double[,]> covariance = Matrix(start["covariance"], "start covariance");
        return values => InitialState.Known(mean(values), covariance(values), diffuse);
    }

    private Func<double[], double> Entry(JsonNode? node, string key)
    {
        if (node?.GetValueKind() != JsonValueKind.String)
        {
            double number = Number(node, key);
            return _ => number;
        }

        try
        {
            var function = CoefficientFunction.Parse(node.GetValue<string>(), names);
            used.UnionWith(function.Arguments);
            return function.Value;
        }
        catch (InputException error)
        {
            throw new InputException($"An entry of {Wording.Quote(key)} is not an expression in the names under 'parameters'. {error.Message}", error);
        }
    }

    private Func<double[], double[]> Vector(JsonNode? node, string key)
    {
        JsonArray items = Items(node, key);
        Limits.Check($"The length of {Wording.Quote(key)}", items.Count, 1, Limits.StateSize);
        Func<double[], double>[] entries = [.. items.Select(item => Entry(item, key))];
        return values => Array.ConvertAll(entries, entry => entry(values));
    }

    private Func<double[], double[,]> Matrix(JsonNode? node, string key)
    {
        JsonArray items = Items(node, key);
        Limits.Check($"The number of rows of {Wording.Quote(key)}", items.Count, 1, Limits.StateSize);
        if (items.Any(row => row is not JsonArray entries || entries.Count != items[0]!.AsArray().Count))
        {
            throw new InputException($"The system needs {Wording.Quote(key)} as a list of rows of one length, such as [[1, 1], [0, 1]].");
        }

        Func<double[], double[]>[] rows = [.. items.Select(row => Vector(row, key))];
        return values =>
        {
            double[][] made = Array.ConvertAll(rows, row => row(values));
            return Matrices.Create(made.Length, made[0].Length, (i, j) => made[i][j]);
        };
    }
}
