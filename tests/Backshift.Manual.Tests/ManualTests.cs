using System.Text.RegularExpressions;

namespace Backshift.Manual.Tests;

/// <summary>
/// The manual is run as its reader would run it. A <c>text</c> block is what the <c>sh</c> or <c>csharp</c> block
/// before
/// it prints, with a line of <c>...</c> wherever lines are left out. In a section that has one, each decimal figure of
/// the prose and tables must also be one that the section prints, rounded.
/// </summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages => [.. Page.All.Select(page => page.Path)];

    [Theory]
    [MemberData(nameof(Pages))]
    public void Commands_and_samples_print_what_is_shown(string path)
    {
        using var workspace = new Workspace();
        foreach (Section section in new Page(path).Sections)
        {
            string printed = RunAndCompare(section, workspace);
            if (section.Blocks.Any(block => block.Language == Block.Output))
            {
                Assert.Empty(ShownOutput.UnfoundedFigures(section.Prose, printed).ToArray());
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Output_is_shown_only_where_it_is_compared(string path)
    {
        string[] languages = [Block.Commands, Block.Sample, Block.FSharp, Block.Output, .. Block.Illustrations];
        foreach (Block block in new Page(path).Sections.SelectMany(section => section.Blocks))
        {
            Assert.Contains(block.Language, languages);
            if (block.IsRun)
            {
                // A reader takes whatever is set out directly under a command for its output.
                Assert.DoesNotContain(block.NextLine, Block.Illustrations.Select(language => "```" + language));
            }
        }

        foreach (Section section in new Page(path).Sections)
        {
            bool hasTableUnderCommand = section.Blocks.Any(block => block.IsRun && block.NextLine.StartsWith('|'));
            bool isCompared = section.Blocks.Any(block => block.Language == Block.Output);
            bool mayHoldResults = hasTableUnderCommand && FigureCell().IsMatch(section.Prose);
            Assert.True(isCompared || !mayHoldResults, $"Figures with no output to compare:\n{section.Prose}");
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string path)
    {
        foreach (Match link in Link().Matches(new Page(path).Prose))
        {
            Group file = link.Groups["file"];
            Group anchor = link.Groups["anchor"];
            string target = file.Success ? Path.Combine(Path.GetDirectoryName(path)!, file.Value) : path;
            Assert.True(Path.Exists(Path.Combine(Workspace.Root, target)), link.Value);
            if (anchor.Success)
            {
                Assert.Contains(anchor.Value, new Page(target).Anchors);
            }
        }
    }

    [Fact]
    public void A_package_readme_has_no_relative_link_since_a_registry_shows_it_alone() =>
        Assert.All(Page.PackageReadmes, page => Assert.DoesNotMatch(Link(), page.Prose));

    [Fact]
    public void The_examples_in_the_help_run_and_the_manual_names_every_option()
    {
        using var workspace = new Workspace();
        string manual = string.Concat(Page.Docs.Select(page => page.Text));
        string[] overview = Examples(workspace.RunCommands("backshift --help"));
        string[] commands = [.. overview.Select(example => example.Split(' ')[1])];
        Assert.Contains("forecast", commands);
        foreach (string command in commands)
        {
            string help = workspace.RunCommands($"backshift {command} --help");
            Assert.NotEmpty(workspace.RunCommands(string.Join('\n', Examples(help))));
            Assert.All(Option().Matches(help), option => Assert.Matches(option.Groups[1].Value + "(?![a-z-])", manual));
        }
    }

    /// <summary>Runs a section's blocks, compares the output that it shows, and returns all that was printed.</summary>
    private static string RunAndCompare(Section section, Workspace workspace)
    {
        List<string> outputs = [];
        foreach (Block block in section.Blocks)
        {
            if (block.IsRun)
            {
                bool isSample = block.Language == Block.Sample;
                outputs.Add(isSample ? workspace.RunSample(block.Code) : workspace.RunCommands(block.Code));
            }
            else if (block.Language == Block.Output)
            {
                Assert.True(outputs.Count > 0, $"Nothing in its section prints this text block:\n{block.Code}");
                bool matches = ShownOutput.Matches(block.Code, outputs[^1]);
                Assert.True(matches, $"The page shows:\n{block.Code}\nbut this was printed:\n{outputs[^1]}");
            }
        }

        return string.Join('\n', outputs);
    }

    private static string[] Examples(string help) =>
        help.Split("Examples:")[1].Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"\]\((?!https?:)(?<file>[\w./-]*[a-z/][\w./-]*)?(#(?<anchor>[\w-]+))?\)")]
    private static partial Regex Link();

    [GeneratedRegex(@"^  (--[a-z0-9-]+)", RegexOptions.Multiline)]
    private static partial Regex Option();

    /// <summary>A cell of a table that holds a decimal number and nothing else.</summary>
    [GeneratedRegex(@"\| -?\d+\.\d+ \|")]
    private static partial Regex FigureCell();
}
