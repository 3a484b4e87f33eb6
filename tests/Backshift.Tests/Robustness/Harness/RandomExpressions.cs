using Backshift.Numerics;

namespace Backshift.Tests.Robustness;

/// <summary>Random expressions in some coefficients.</summary>
internal sealed class RandomExpressions(IEnumerable<string> coefficients, int seed)
{
    private static readonly string[] Numbers = ["0", "1", "0.5", "-1", "1e308", "1e-320"];
    private static readonly string[] Functions = ["log", "exp", "sqrt", "abs", "-"];
    private static readonly string[] Operators = ["+", "-", "*", "/", "^"];
    private static readonly string[] Junk = ["(", ")", "=", "^", "`", ",", " ", "\0", "e", "--", "<", new('(', 300)];

    /// <summary>Each coefficient stands here twice, so that most expressions have one.</summary>
    private readonly string[] atoms = [.. coefficients.SelectMany(name => Enumerable.Repeat(name, 2)), .. Numbers];

    private readonly SeededRandom random = new(seed);

    /// <summary>A well-formed expression that nests no deeper than <paramref name="depth"/>.</summary>
    public string Next(int depth)
    {
        if (depth == 0)
        {
            return Any(atoms);
        }

        return random.Index(4) switch
        {
            0 => Any(atoms),
            1 => $"{Any(Functions)}({Next(depth - 1)})",
            _ => Next(depth - 1) + Any(Operators) + Next(depth - 1),
        };
    }

    /// <summary>A text with junk put in at some place.</summary>
    public string Garble(string text) => text.Insert(random.Index(text.Length), Any(Junk));

    private string Any(string[] items) => items[random.Index(items.Length)];
}
