using System.CommandLine;
using System.Globalization;
using Backshift.Processes;

namespace Backshift.Cli;

/// <summary>The options that define a process.</summary>
internal sealed class ProcessDefinition
{
    private readonly Option<string[]> ar = new("--ar") { HelpName = "a1,a2[@period]", Description = "AR coefficients, as in y(t) = a1 y(t-1) + ...; repeat it to multiply factors: 1 is a difference, 0.5@12 is seasonal" };
    private readonly Option<string[]> ma = new("--ma") { HelpName = "m1,m2[@period]", Description = "MA coefficients, as in e(t) + m1 e(t-1) + ...; repeat it to multiply factors" };
    private readonly Option<string> fractional = new("--fractional") { HelpName = "D", Description = "A fractional difference between -0.5 and 0.5" };
    private readonly Option<string> sigma2 = new("--sigma2") { HelpName = "V", Description = "The variance of the shocks (default: 1)" };
    private readonly Option<string> mean = new("--mean") { HelpName = "M", Description = "The mean (default: 0)" };
    private readonly Option<string[]> plus = new("--plus") { HelpName = "\"ar=... sigma2=...\"", Description = "Add an independent process, given by ar, ma, fractional, sigma2 and mean; repeatable" };

    private Option<string>[] Numbers => [fractional, sigma2, mean];

    public void AddTo(Command command) => command.AddOptions(ar, ma, fractional, sigma2, mean, plus);

    public ArmaProcess Read(ParseResult parsed)
    {
        ArmaProcess first = Build(
        [
            .. new[] { ar, ma }.SelectMany(option => (parsed.GetValue(option) ?? []).Select(text => (option.Name, text))),
            .. Numbers.Where(parsed.Has).Select(option => (option.Name, parsed.GetRequiredValue(option))),
        ]);
        return (parsed.GetValue(plus) ?? []).Aggregate(first, (sum, text) => sum + Build(Settings(text)));
    }

    private static ArmaProcess Build(IEnumerable<(string Name, string Text)> settings) => settings.Aggregate(new ArmaProcess(), (process, setting) => setting.Name switch
    {
        "--ar" => process with { Ar = process.Ar * Factor(setting.Name, setting.Text) },
        "--ma" => process with { Ma = process.Ma * Factor(setting.Name, setting.Text) },
        "--fractional" => process with { Fractional = OptionValues.Number(setting.Name, setting.Text) },
        "--sigma2" => process with { InnovationVariance = OptionValues.Number(setting.Name, setting.Text) },
        _ => process with { Mean = OptionValues.Number(setting.Name, setting.Text) },
    });

    private static LagPolynomial Factor(string option, string text)
    {
        string[] parts = text.Split('@', 2);
        double[] coefficients = Array.ConvertAll(parts[0].Split(','), part => OptionValues.Number(option, part));
        int period = parts.Length == 1 ? 1
            : int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out int given) ? given
            : throw new InputException($"{option} takes a whole period after the @, as in 0.5@12, not '{text}'.");
        return option == "--ar" ? LagPolynomial.Ar(coefficients, period) : LagPolynomial.Ma(coefficients, period);
    }

    private (string Name, string Text)[] Settings(string text)
    {
        (string Name, string Text)[] settings = [.. text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(part => part.Split('=', 2)).Select(pair => ("--" + pair[0], pair.Length == 2 ? pair[1] : ""))];
        bool Valid(string name) => name == ar.Name || name == ma.Name || (Array.Exists(Numbers, option => option.Name == name) && settings.Count(setting => setting.Name == name) == 1);
        return settings.Length > 0 && settings.All(setting => Valid(setting.Name))
            ? settings
            : throw new InputException($"--plus takes settings between spaces, as in \"ar=0.5,0.2 sigma2=2\": ar and ma, and once each fractional, sigma2 and mean. It cannot read '{text}'.");
    }
}
