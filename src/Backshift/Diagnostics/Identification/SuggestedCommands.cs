namespace Backshift.Diagnostics;

/// <summary>A model that an <see cref="Identification"/> finds worth trying.</summary>
/// <param name="ModelName">The model in the field's notation.</param>
/// <param name="Command">The command that fits it.</param>
public sealed record Suggestion(string ModelName, string Command);

/// <summary>Names models, and writes the command lines that fit them.</summary>
/// <param name="dataArguments">The file, followed by any options that it must be read with.</param>
/// <param name="response">The left side of the formula.</param>
internal sealed class SuggestedCommands(IReadOnlyList<string> dataArguments, string response)
{
    public Suggestion Arima(TentativeModel model, int differences, int seasonalDifferences, int period, bool drift)
    {
        string order = Invariant($"{model.Plain.Ar},{differences},{model.Plain.Ma}");
        string name = $"ARIMA({order})";
        List<string> options = ["--order", order];
        if (model.Seasonal.Total + seasonalDifferences > 0)
        {
            string seasonalOrder = Invariant($"{model.Seasonal.Ar},{seasonalDifferences},{model.Seasonal.Ma}");
            name += Invariant($"({seasonalOrder})[{period}]");
            options.AddRange(["--seasonal", seasonalOrder]);
        }

        if (drift)
        {
            name += " with drift";
            options.Add("--drift");
        }

        return new Suggestion(name, Command("arima", options));
    }

    public Suggestion ArimaSearch() => new("the best ARIMA by AICc", Command("arima"));

    public Suggestion FractionalNoise() => new("ARFIMA(0,d,0)", Command("arfima", "--order", "0,0"));

    public Suggestion Garch() => new("GARCH(1,1)", Command("garch"));

    /// <summary>
    /// An argument as a shell takes it: bare or in double quotes where that is safe, which suits Windows too, and
    /// otherwise in single quotes.
    /// </summary>
    private static string Quoted(string argument)
    {
        bool isPlain = argument.Length > 0 && argument.All(c => char.IsLetterOrDigit(c) || "-_./,:".Contains(c));
        if (isPlain)
        {
            return argument;
        }

        bool hasExpansion = argument.AsSpan().ContainsAny("\"$`!");
        bool hasEscape = argument.Contains(@"\\", StringComparison.Ordinal) || argument.EndsWith('\\');
        if (!hasExpansion && !hasEscape)
        {
            return $"\"{argument}\"";
        }

        string escaped = argument.Replace("'", @"'\''", StringComparison.Ordinal);
        return $"'{escaped}'";
    }

    private string Command(string name, params IEnumerable<string> options)
    {
        string[] arguments = ["backshift", name, dataArguments[0], response, .. options, .. dataArguments.Skip(1)];
        return string.Join(' ', arguments.Select(Quoted));
    }
}
