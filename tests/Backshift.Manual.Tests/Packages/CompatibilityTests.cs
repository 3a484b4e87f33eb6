namespace Backshift.Manual.Tests;

/// <summary>
/// The list of the public API shows that no member has gone. It cannot show that a new overload or type leaves the old
/// calls unambiguous, so programs of each release are compiled.
/// </summary>
public class CompatibilityTests
{
    internal static Page FirstRelease { get; } = Release("1.0.0");

    [Theory]
    [InlineData("1.0.0")]
    [InlineData("1.1.0")]
    public void Programs_written_against_a_release_still_compile(string version)
    {
        using var workspace = new Workspace();
        string[] programs = [.. Release(version).Code(Block.Sample)];

        Assert.NotEmpty(programs);
        Assert.All(programs, code => SampleCompiler.Compile(code, Path.Combine(workspace.Folder, "Program.dll")));
    }

    private static Page Release(string version) => new($"tests/Backshift.Manual.Tests/Packages/release-{version}.md");
}
