using System.Text;
using System.Text.Json.Nodes;
using Backshift.Data;
using Backshift.Files;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.StateSpace;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>
/// Saved models, system files, restrictions and binary files. The original of each must be accepted, and an altered one
/// is either usable or refused for what is wrong with it.
/// </summary>
public sealed class FuzzTests
{
    private const string KnownStart = """
        {
          "states": ["a", "b"],
          "parameters": { "q": { "kind": "variance", "start": 1 }, "phi": "correlation" },
          "observation": [1, 0],
          "transition": [["phi", 1], [0, 0]],
          "state_covariance": [["q", "0.3*q"], ["0.3*q", "0.09*q"]],
          "noise_variance": 0.5,
          "start": { "mean": [10, 0], "covariance": [[1, 0], [0, 1]], "diffuse": ["b"] }
        }
        """;

    /// <summary>A saved model may be damaged, or hold a formula that is not valid.</summary>
    private static readonly Expectation OfAlteredModel = Expectation.SuccessOr(
        "saved model is damaged",
        "Cannot read",
        "column"
    );

    /// <summary>
    /// One that loads may still have a calendar, formula, settings or coefficients that it cannot use.
    /// </summary>
    private static readonly Expectation OfItsUse = Expectation.SuccessOr(
        "from the rest of the data",
        "outside the years",
        "Name the unit",
        "The number of paths",
        "variance is not positive",
        "column"
    );

    /// <summary>The refusal of a system names the part of it that is wrong.</summary>
    private static readonly Expectation OfAlteredSystem = Expectation.SuccessOr(
        "system",
        "parameter",
        "state",
        "matrix",
        "start",
        "An entry of",
        "rows of",
        "JSON object",
        "noise variance",
        "'observation'"
    );

    /// <summary>A damaged file may not parse, or may parse as cells that are no table.</summary>
    private static readonly Expectation OfDamagedFile = Expectation.SuccessOr(
        "The file cannot be read as",
        "is empty",
        "cells for",
        "no number or date"
    );

    private static readonly string[] OfNoUse =
    [
        "no finite value",
        "involves no estimated coefficient",
        "restricts nothing",
    ];

    private static readonly string[] Unreadable = ["Cannot read", "There is no coefficient", "The nesting"];

    [Theory]
    [MemberData(nameof(Specimen.Names), MemberType = typeof(Specimen))]
    public void AnAlteredModelWithARightChecksumIsRefusedOrUsable(string name)
    {
        Specimen specimen = Specimen.All[name];
        SampleRows rows = specimen.TypicalRows();
        Table later = specimen.TableOf(rows.WithMissing("y", row => row >= rows.Count - 6));
        JsonNode file = JsonNode.Parse(SavedModel.ToJson(specimen.Fit(rows)))!;
        var mutations = JsonMutations.Of(file["model"]!, 15 * Trials.Depth, Trials.SeedOf(name));

        using var trials = new Trials();
        Try("unaltered", file["model"]!.ToJsonString(), Expectation.Success, Expectation.Success);
        foreach ((string change, string json) in Trials.Share(mutations, specimen))
        {
            Try(change, json, OfAlteredModel, OfItsUse);
        }

        void Try(string change, string json, Expectation ofLoading, Expectation ofUse) =>
            trials.Run(change, ofLoading, () => Use(change, SavedModel.FromJson(WithModel(file, json)), ofUse));

        void Use(string change, FittedModel model, Expectation expected)
        {
            Warning[] altered = [new(WarningCode.SuspectData, "The model was altered.")];
            trials.Run(change + ", shown", () => Assert.NotEmpty(model.ToString()));
            trials.Run(change + ", forecast", expected, () => Soundness.Require(model.ForecastOfResponse(3), altered));
            trials.Run(change + ", appended to", expected, () => RequireUsable(model.Append(later)));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AnAlteredSystemIsRefusedOrFitted(bool knownStart)
    {
        string sampleFile = Path.Combine(Samples.Root, "data", "systems", "level-and-cycle.json");
        string original = knownStart ? KnownStart : File.ReadAllText(sampleFile);
        double[] values = Samples.Arma(40, seed: 11, [0.6], [0.3], mean: 10);
        RequireSoundFit(original);

        using var trials = new Trials();
        foreach (
            (string change, string json) in JsonMutations.Of(JsonNode.Parse(original)!, 60 * Trials.Depth, seed: 9)
        )
        {
            trials.Run(change, OfAlteredSystem, () => RequireSoundFit(json));
        }

        void RequireSoundFit(string json)
        {
            StateSpaceFit fit = StateSpaceModel.FromJson(json).Fit(values, TestContext.Current.CancellationToken);
            Soundness.Require(fit);
            Soundness.Require(fit.ForecastOfResponse(3), fit.Warnings);
        }
    }

    [Theory]
    [MemberData(nameof(Specimen.NamesWithCoefficients), MemberType = typeof(Specimen))]
    public void AnyRestrictionIsRefusedOrTested(string name)
    {
        Specimen specimen = Specimen.All[name];
        var fit = (Fit)specimen.Fit(specimen.TypicalRows());
        var expressions = new RandomExpressions(fit.Coefficients.Select(c => c.Name), Trials.SeedOf(name));
        Expectation ofWellFormed = Expectation.SuccessOr(OfNoUse);

        using var trials = new Trials();
        Coefficient first = fit.Coefficients.First(coefficient => !coefficient.IsFixed);
        Derive($"2 * {first.Name}", Expectation.Success);
        Restrict(Invariant($"{first.Name} = {0.9 * first.Estimate:R}"), Expectation.Success);
        for (int i = 0; i < 4 * Trials.Depth; i++)
        {
            string left = expressions.Next(depth: 2);
            string restriction = $"{left} = {expressions.Next(depth: 1)}";
            Derive(left, ofWellFormed);
            if (i % 4 == 3)
            {
                Restrict(expressions.Garble(restriction), Expectation.SuccessOr([.. OfNoUse, .. Unreadable]));
            }
            else
            {
                Restrict(restriction, ofWellFormed);
            }
        }

        void Derive(string expression, Expectation expected) =>
            trials.Run(expression, expected, () => Soundness.Require(fit.Derive(expression)));

        void Restrict(string restriction, Expectation expected) =>
            trials.Run(restriction, expected, () => Soundness.Require(fit.Restrict(restriction)));
    }

    [Theory]
    [InlineData("airline.xls")]
    [InlineData("untidy.xlsx")]
    [InlineData("arrow.parquet")]
    public void DamagedBinaryFilesAreReadOrRefused(string name)
    {
        byte[] whole = File.ReadAllBytes(
            Path.Combine(Samples.Root, "tests", "Backshift.Tests", "Files", "Fixtures", name)
        );
        var options = new ReadOptions { TimeColumn = "none" };
        void Read(byte[] bytes) => TableFile.Read(new MemoryStream(bytes), options);
        Read(whole);

        var random = new SeededRandom(4);
        using var trials = new Trials();
        for (int i = 0; i < 40 * Trials.Depth; i++)
        {
            // One file in ten is cut short, and the others have one byte changed.
            int place = random.Index(whole.Length);
            byte[] damaged = whole[..place];
            if (i % 10 != 0)
            {
                damaged = [.. damaged, (byte)random.Index(256), .. whole[(place + 1)..]];
            }

            trials.Run(Invariant($"case {i}, byte {place}"), OfDamagedFile, () => Read(damaged));
        }
    }

    /// <summary>A saved file with other text as its model, and the checksum of that text.</summary>
    private static string WithModel(JsonNode file, string model)
    {
        // Text that is not Unicode has no checksum.
        bool isUnicode = !model.Contains(JsonMutations.BrokenText, StringComparison.Ordinal);
        string checksum = isUnicode ? ModelChecksum.Of(new JsonSlice(Encoding.UTF8.GetBytes(model))) : "";
        return $$"""
            {
              "format": "backshift-model",
              "version": {{file["version"]}},
              "family": "{{file["family"]}}",
              "checksum": "{{checksum}}",
              "model": {{model}}
            }
            """;
    }

    private static void RequireUsable(FittedModel model)
    {
        Assert.NotEmpty(SavedModel.ToJson(model));
        Assert.NotEmpty(model.ForecastOfResponse(3).ToString());
    }
}
