namespace Backshift.Manual.Tests;

/// <summary>
/// The list of the public API shows that no member has gone. It cannot show that a new overload or type leaves the old
/// calls unambiguous, so programs of each release are compiled.
/// </summary>
public class CompatibilityTests
{
    internal static Page FirstRelease { get; } = new("tests/Backshift.Manual.Tests/Packages/release-1.0.0.md");

    [Fact]
    public void Programs_written_against_the_first_release_still_compile()
    {
        using var workspace = new Workspace();
        string[] programs = [.. FirstRelease.Code(Block.Sample)];

        Assert.NotEmpty(programs);
        Assert.All(programs, code => SampleCompiler.Compile(code, Path.Combine(workspace.Folder, "Program.dll")));
    }
}
