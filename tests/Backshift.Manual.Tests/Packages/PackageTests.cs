using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;

namespace Backshift.Manual.Tests;

/// <summary>
/// The libraries are packed, and used as another project would use them. That takes minutes and downloads runtimes, so
/// these tests run only when asked for.
/// </summary>
public partial class PackageTests(LocalFeed feed) : IClassFixture<LocalFeed>
{
    /// <summary>Runtimes differ in the last bit of a logarithm, which moves where an optimiser stops.</summary>
    private const double RelativeTolerance = 1e-5;

    /// <summary>A number that should be zero has no digits to agree in.</summary>
    private const double AbsoluteTolerance = 1e-9;

    private static readonly Page Checks = new("tests/Backshift.Manual.Tests/Packages/checks.md");

    private static readonly Page[] Pages = [.. Page.All, Checks, CompatibilityTests.FirstRelease];

    private static readonly string[] Samples = [.. Pages.SelectMany(page => page.Code(Block.Sample)).Distinct()];

    [Fact(Explicit = true)]
    public void Every_sample_prints_on_NET_8_what_it_prints_here()
    {
        using var project = new ConsumerProject(feed, "net8.0");
        project.PublishSamples(Samples);

        Assert.DoesNotContain("warning", project.Log);
        CompareSamples(project, Samples);
    }

    [Fact(Explicit = true)]
    [Trait("Speed", "Slow")]
    public void Every_sample_prints_the_same_as_native_code()
    {
        using var project = new ConsumerProject(feed, "net10.0");
        string[] samples = [.. Samples.Where(SuitsNativeCode)];
        project.PublishSamples(samples, "-p:PublishAot=true");

        TestContext.Current.TestOutputHelper!.WriteLine(project.Log);
        Assert.DoesNotMatch("warning IL.*Backshift", project.Log);
        CompareSamples(project, samples);
    }

    [Fact(Explicit = true)]
    [Trait("Speed", "Slow")]
    public void Native_code_for_NET_8_is_refused_since_it_would_crash()
    {
        using var project = new ConsumerProject(feed, "net8.0");
        Exception? failure = Record.Exception(() => project.PublishSamples([Samples[0]], "-p:PublishAot=true"));

        Assert.Contains("cannot be published as native AOT for .NET 8", failure?.Message);
    }

    [Fact(Explicit = true)]
    [Trait("Speed", "Slow")]
    public void The_FSharp_recipe_compiles_and_runs()
    {
        using var project = new ConsumerProject(feed, "net8.0");
        project.PublishFSharp(Page.Docs.SelectMany(page => page.Code(Block.FSharp)).Single());

        Assert.DoesNotContain("warning", project.Log);
        Assert.NotEmpty(project.Run());
    }

    [Fact(Explicit = true)]
    public void Each_package_has_both_targets_its_own_readme_and_the_icon()
    {
        foreach (string name in LocalFeed.Libraries)
        {
            using ZipArchive package = ZipFile.OpenRead(Path.Combine(feed.Folder, $"{name}.{feed.Version}.nupkg"));
            using var readme = new StreamReader(package.GetEntry("README.md")!.Open());
            string[] wanted =
            [
                "icon.png",
                $"lib/net8.0/{name}.dll",
                $"lib/net8.0/{name}.xml",
                $"lib/net10.0/{name}.dll",
            ];

            Assert.Empty(wanted.Except(package.Entries.Select(entry => entry.FullName)));
            Assert.Equal(new Page($"src/{name}/README.md").Text, readme.ReadToEnd());
        }
    }

    /// <summary>Native code cannot serialise by reflection, and the packages of others are not under test.</summary>
    private static bool SuitsNativeCode(string sample)
    {
        bool reflects = sample.Contains("JsonSerializer.") && !sample.Contains("JsonContext");
        return !reflects && !ConsumerProject.OtherPackages(sample).Any();
    }

    private static void CompareSamples(ConsumerProject project, string[] samples)
    {
        const string Fixtures = "tests/Backshift.Tests/Files/Fixtures";
        using var here = new Workspace();
        here.Copy(Fixtures);
        project.Workspace.Copy(Fixtures);
        Assert.All(samples, (sample, position) =>
            AssertAgree(here.RunSample(sample), project.Run(Invariant($"{position}")))
        );
    }

    private static void AssertAgree(string expected, string actual)
    {
        Assert.Equal(Words(expected), Words(actual));
        foreach ((Match wanted, Match found) in Number().Matches(expected).Zip(Number().Matches(actual)))
        {
            double number = Parse(wanted.Value);
            double tolerance = UnitOfLastDigit(wanted) + (RelativeTolerance * Math.Abs(number)) + AbsoluteTolerance;
            Assert.Equal(number, Parse(found.Value), tolerance);
        }
    }

    /// <summary>The text without its numbers, and without the spaces that their lengths move.</summary>
    private static string[] Words(string text) =>
        Number().Replace(text, "#").Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static double UnitOfLastDigit(Match number)
    {
        double exponent = number.Groups["exponent"].Success ? Parse(number.Groups["exponent"].Value) : 0;
        return Math.Pow(10, exponent - number.Groups["decimals"].Length);
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"-?\d+\.(?<decimals>\d+)([eE](?<exponent>[-+]?\d+))?")]
    private static partial Regex Number();
}
