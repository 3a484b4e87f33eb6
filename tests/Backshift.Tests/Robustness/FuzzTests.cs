using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>Saved models, system files and restrictions: any text gives a result or one of our own errors.</summary>
public sealed class FuzzTests
{
    private const string KnownStart = """
        { "states": ["a", "b"], "parameters": { "q": { "kind": "variance", "start": 1 }, "phi": "correlation" },
          "observation": [1, 0], "transition": [["phi", 1], [0, 0]], "state_covariance": [["q", "0.3*q"], ["0.3*q", "0.09*q"]], "noise_variance": 0.5,
          "start": { "mean": [10, 0], "covariance": [[1, 0], [0, 1]], "diffuse": ["b"] } }
        """;

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void AnAlteredModelWithARightChecksumIsRefusedOrUsable(string name)
    {
        Specimen specimen = Specimen.All[name];
        Rows rows = Rows.Of(specimen.Typical());
        Table later = specimen.Table(rows.With("y", t => t < rows.Dates.Length - 6 ? rows["y"][t] : double.NaN));
        JsonNode file = JsonNode.Parse(SavedModel.ToJson(specimen.Fit(rows)))!;
        using var trials = new Trials();
        foreach (
            (string change, string json) in Specimen.Cases(
                name,
                JsonMutations.Of(file["model"]!, 15 * Trials.Depth, name.Sum(letter => letter))
            )
        )
        {
            trials.RunOrRefuse(change, () =>
            {
                // Text that is not Unicode has no checksum.
                string checksum = json.Contains("\\ud800", StringComparison.Ordinal)
                    ? ""
                    : Backshift.SavedModels.ModelChecksum.Of(JsonNode.Parse(json)!);
                FittedModel model = SavedModel.FromJson(
                    $$"""{"format":"backshift-model","version":1,"family":"{{file["family"]}}","checksum":"{{checksum}}","model":{{json}}}"""
                );
                Assert.NotEmpty(model.ToString());
                Trials.Attempt(() =>
                    Trials.Sound(model.Forecast(3), [new(WarningCode.SuspectData, "The model was altered.")])
                );
                Assert.NotEmpty(SavedModel.ToJson(model.Append(later)));
                Assert.NotEmpty(model.Append(later).Forecast(3).ToString());
            });
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnAlteredSystemIsRefusedOrFitted(bool knownStart)
    {
        double[] values = Samples.Arma(40, 11, [0.6], [0.3], mean: 10);
        JsonNode system = JsonNode.Parse(
            knownStart
                ? KnownStart
                : File.ReadAllText(Path.Combine(Samples.Root, "data", "systems", "level-and-cycle.json"))
        )!;
        using var trials = new Trials();
        foreach ((string change, string json) in JsonMutations.Of(system, 60 * Trials.Depth, 9))
        {
            trials.RunOrRefuse(change, () =>
            {
                StateSpaceFit fit = StateSpaceModel.FromJson(json).Fit(values, TestContext.Current.CancellationToken);
                Trials.Sound(fit);
                Trials.Sound(fit.Forecast(3), fit.Warnings);
            });
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void AnyRestrictionIsRefusedOrTested(string name)
    {
        Specimen specimen = Specimen.All[name];
        FittedModel model = specimen.Fit(Rows.Of(specimen.Typical()));
        string[] atoms =
        [
            .. (model as Fit)?.Coefficients.SelectMany(c => (string[])[c.Name, c.Name]) ?? [],
            "0",
            "1",
            "0.5",
            "-1",
            "1e308",
            "1e-320",
        ];
        string[] junk = ["(", ")", "=", "^", "`", ",", " ", "\0", "e", "--", "<", new('(', 300)];
        var random = new SeededRandom(name.Sum(letter => letter));
        string Any(params string[] items) => items[random.Index(items.Length)];
        string Expression(int depth) =>
            (depth == 0 ? 0 : random.Index(4)) switch
            {
                0 => Any(atoms),
                1 => $"{Any("log", "exp", "sqrt", "abs", "-")}({Expression(depth - 1)})",
                _ => Expression(depth - 1) + Any("+", "-", "*", "/", "^") + Expression(depth - 1),
            };

        using var trials = new Trials();
        for (int i = 0; i < 4 * Trials.Depth && model is Fit fit; i++)
        {
            string left = Expression(2),
                restriction = $"{left} = {Expression(1)}";
            restriction = i % 4 == 3 ? restriction.Insert(random.Index(restriction.Length), Any(junk)) : restriction;
            trials.RunOrRefuse(left, () => Trials.Sound(fit.Derive(left)));
            trials.RunOrRefuse(restriction, () =>
                Trials.Sound(fit.Restrict([restriction], TestContext.Current.CancellationToken))
            );
        }
    }
}
