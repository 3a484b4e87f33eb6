using System.Globalization;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>
/// Runs many cases, and at the end fails with every one that went wrong, so that one run shows a whole kind of fault.
/// </summary>
internal sealed class Trials : IDisposable
{
    private const int MostFaultsShown = 50;

    private readonly List<string> faults = [];

    /// <summary>
    /// How many times deeper than usual the fuzzers go, from the environment variable BACKSHIFT_FUZZ.
    /// </summary>
    public static int Depth { get; } = ReadDepth();

    /// <summary>
    /// About one case in <paramref name="every"/>, and others for each <paramref name="key"/>, so that the models share
    /// the cases; all of them in a deeper run.
    /// </summary>
    public static IEnumerable<T> Share<T>(IEnumerable<T> cases, string key, int every) =>
        Depth > 1 ? cases : cases.Where((_, i) => (i + SeedOf(key)) % every == 0);

    /// <summary>
    /// All the cases for the first specimen of each type of model, and a third of them for its variants.
    /// </summary>
    public static IEnumerable<T> Share<T>(IEnumerable<T> cases, Specimen specimen) =>
        specimen.IsFirstOfItsType ? cases : Share(cases, specimen.Name, every: 3);

    /// <summary>A number that depends on a name and, unlike its hash code, is the same in every run.</summary>
    public static int SeedOf(string name) => name.Sum(letter => letter);

    /// <summary>Runs a case that must succeed.</summary>
    public void Run(string name, Action action) => Run(name, Expectation.Success, action);

    /// <summary>Runs a case that must end as expected, and says whether it succeeded.</summary>
    public bool Run(string name, Expectation expected, Action action)
    {
        try
        {
            action();
        }
        catch (BackshiftException refusal) when (expected.Allows(refusal.Message))
        {
            Run(name, () => Soundness.RequireReadable(refusal.Message));
            return false;
        }
        catch (Exception error)
        {
            faults.Add($"{name}: {error.GetType().Name}: {error.Message.ReplaceLineEndings(" ")} {PlaceOf(error)}");
            return false;
        }

        if (!expected.MaySucceed)
        {
            faults.Add($"{name}: it should have been refused with '{string.Join("' or '", expected.Causes)}'.");
        }

        return true;
    }

    public void Dispose() => Assert.True(faults.Count == 0, string.Join('\n', faults.Take(MostFaultsShown)));

    private static int ReadDepth()
    {
        string? setting = Environment.GetEnvironmentVariable("BACKSHIFT_FUZZ");
        return int.TryParse(setting, CultureInfo.InvariantCulture, out int depth) ? depth : 1;
    }

    /// <summary>The innermost frame of our own code.</summary>
    private static string? PlaceOf(Exception error)
    {
        string[] frames = error.StackTrace?.Split('\n', StringSplitOptions.TrimEntries) ?? [];
        return Array.Find(frames, frame => frame.Contains(" Backshift.", StringComparison.Ordinal));
    }
}
