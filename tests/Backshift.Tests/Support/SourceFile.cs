using System.Text.RegularExpressions;

namespace Backshift.Tests.Support;

/// <summary>A C# file of the repository, read just far enough to tell which types it declares and names.</summary>
internal sealed partial class SourceFile
{
    /// <summary>The <see cref="TopFolder"/> of a file that is in no folder.</summary>
    public const string Top = "";

    private readonly string code;
    private readonly HashSet<string> unqualifiedNames;

    private SourceFile(string root, string fullPath)
    {
        Path = System.IO.Path.GetRelativePath(root, fullPath).Replace('\\', '/');
        TopFolder = Path.Contains('/') ? Path.Split('/')[0] : Top;
        Text = File.ReadAllText(fullPath);
        code = CommentOrPlainString().Replace(Text, " ");
        Namespace = NamespaceDeclaration().Match(code).Groups[1].Value;
        Types = [.. TypeDeclaration().Matches(code).Select(match => match.Groups[1].Value)];
        unqualifiedNames = [.. UnqualifiedName().Matches(code).Select(match => match.Value)];
    }

    /// <summary>The path from the folder that was searched.</summary>
    public string Path { get; }

    public string TopFolder { get; }

    public string Text { get; }

    public string Namespace { get; }

    /// <summary>The types that are not nested in another.</summary>
    public string[] Types { get; }

    /// <summary>The files below a folder of the repository, less those that a build writes.</summary>
    public static SourceFile[] Under(string folder)
    {
        string root = System.IO.Path.Combine(Samples.Root, folder);
        IEnumerable<SourceFile> files = Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => new SourceFile(root, path));
        return [.. files.Where(file => !file.Path.Split('/').Any(part => part is "bin" or "obj"))];
    }

    /// <summary>Whether the code names a type, through its own namespace, a using directive or a qualifier.</summary>
    public bool Uses(string typeNamespace, string type)
    {
        if (unqualifiedNames.Contains(type) && Sees(typeNamespace))
        {
            return true;
        }

        string qualifier = typeNamespace.Split('.')[^1];
        bool mayQualify = unqualifiedNames.Contains(qualifier) && code.Contains($"{qualifier}.{type}");
        return mayQualify && Regex.IsMatch(code, $@"\b{qualifier}\.{type}\b");
    }

    [GeneratedRegex("""//.*|(?<!\$)"(?:[^"\\\n]|\\.)*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentOrPlainString();

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex NamespaceDeclaration();

    [GeneratedRegex(
        @"^(?:public|internal) [a-z ]*(?:class|record|struct|enum|interface) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex TypeDeclaration();

    [GeneratedRegex(@"(?<![\w.])[A-Z]\w*")]
    private static partial Regex UnqualifiedName();

    private bool Sees(string other) => Namespace == other || code.Contains($"using {other};");
}
