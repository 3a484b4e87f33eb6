using System.Text.RegularExpressions;

namespace Backshift.Manual.Tests;

/// <summary>A page of the manual, by its path from the root of the repository.</summary>
internal sealed partial record Page(string Path)
{
    public static IReadOnlyList<Page> Docs { get; } =
    [
        .. Directory
            .GetFiles(System.IO.Path.Combine(Workspace.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Select(file => new Page(System.IO.Path.GetRelativePath(Workspace.Root, file).Replace('\\', '/')))
            .OrderBy(page => page.Path, StringComparer.Ordinal),
    ];

    /// <summary>The page that a registry shows for each package.</summary>
    public static IReadOnlyList<Page> PackageReadmes { get; } =
    [.. LocalFeed.Libraries.Append("Backshift.Cli").Select(name => new Page($"src/{name}/README.md"))];

    public static IReadOnlyList<Page> All { get; } = [new("README.md"), .. Docs, .. PackageReadmes];

    public string Text => File.ReadAllText(System.IO.Path.Combine(Workspace.Root, Path));

    /// <summary>The text outside fenced blocks.</summary>
    public string Prose => FencedBlock().Replace(Text, "");

    public IEnumerable<Section> Sections => SectionsOf(Text);

    /// <summary>The names by which links reach the headings.</summary>
    public IEnumerable<string> Anchors => Prose.Split('\n').Where(line => line.StartsWith('#')).Select(Anchor);

    /// <summary>What is in the blocks of one language.</summary>
    public IEnumerable<string> Code(string language) =>
        Sections
            .SelectMany(section => section.Blocks)
            .Where(block => block.Language == language)
            .Select(block => block.Code);

    /// <summary>Cuts Markdown at each heading that is not inside a fenced block.</summary>
    public static IEnumerable<Section> SectionsOf(string markdown) =>
        SectionText().Matches(markdown).Select(match => ReadSection(match.Value));

    private static Section ReadSection(string markdown)
    {
        IEnumerable<Block> blocks = FencedBlock().Matches(markdown).Select(match => ReadBlock(match, markdown));
        return new Section([.. blocks], FencedBlock().Replace(markdown, ""));
    }

    private static Block ReadBlock(Match match, string markdown)
    {
        string rest = markdown[(match.Index + match.Length)..];
        string nextLine = rest.TrimStart().Split('\n')[0];
        return new Block(match.Groups["language"].Value, match.Groups["code"].Value, nextLine);
    }

    private static string Anchor(string heading)
    {
        string hyphenated = heading.TrimStart('#', ' ').ToLowerInvariant().Replace(' ', '-');
        return string.Concat(hyphenated.Where(letter => char.IsLetterOrDigit(letter) || letter == '-'));
    }

    [GeneratedRegex(@"^ *```(?<language>[^\n]*)\n(?<code>.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex FencedBlock();

    /// <summary>Whole blocks and single characters, up to the next heading.</summary>
    [GeneratedRegex(@"(```.*?```|.)+?(?=^#+ |\z)", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex SectionText();
}

/// <summary>What stands under one heading: the fenced blocks, and the text around them.</summary>
internal sealed record Section(Block[] Blocks, string Prose);
