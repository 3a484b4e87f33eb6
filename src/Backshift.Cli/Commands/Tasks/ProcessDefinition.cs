using System.CommandLine;
using Backshift.Processes;

namespace Backshift.Cli;

/// <summary>The options that define a process.</summary>
internal sealed class ProcessDefinition
{
    private readonly RepeatableOption ar = new(
        "--ar",
        "a1,a2[@period]",
        "AR coefficients, as in y(t) = a1 y(t-1) + ...; "
            + "repeat it to multiply factors: 1 is a difference, 0.5@12 is seasonal"
    );
    private readonly RepeatableOption ma = new(
        "--ma",
        "m1,m2[@period]",
        "MA coefficients, as in e(t) + m1 e(t-1) + ...; repeat it to multiply factors"
    );
    private readonly TextOption fractional = new("--fractional", "D", "A fractional difference between -0.5 and 0.5");
    private readonly TextOption sigma2 = new("--sigma2", "V", "The variance of the shocks (default: 1)");
    private readonly TextOption mean = new("--mean", "M", "The mean (default: 0)");
    private readonly RepeatableOption plus = new(
        "--plus",
        "\"ar=... sigma2=...\"",
        "Add an independent process, given by ar, ma, fractional, sigma2 and mean; repeatable"
    );

    public Option[] All => [.. Parameters, plus];

    /// <summary>The options that describe one process, which --plus takes too, without their hyphens.</summary>
    private Option[] Parameters => [ar, ma, fractional, sigma2, mean];

    /// <summary>The process that the options describe, plus each that --plus adds.</summary>
    public ArmaProcess Read(ParseResult parsed)
    {
        ArmaProcess sum = Build(GivenValues(parsed));
        foreach (string text in plus.Read(parsed))
        {
            sum += Build(ParsePlus(text));
        }

        return sum;
    }

    private static InputException BadPlus(string text) =>
        new(
            "--plus takes settings between spaces, as in \"ar=0.5,0.2 sigma2=2\": "
                + $"ar and ma, and once each fractional, sigma2 and mean. It cannot read '{text}'."
        );

    private IEnumerable<ParameterValue> GivenValues(ParseResult parsed) =>
        from option in Parameters
        from token in parsed.GetResult(option)?.Tokens ?? []
        select new ParameterValue(option, token.Value);

    private List<ParameterValue> ParsePlus(string text)
    {
        List<ParameterValue> values = [];
        foreach (string setting in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            string[] sides = setting.Split('=', 2);
            Option option = Array.Find(Parameters, known => known.Name == "--" + sides[0]) ?? throw BadPlus(text);
            if (option is not RepeatableOption && values.Exists(earlier => earlier.Option == option))
            {
                throw BadPlus(text);
            }

            values.Add(new ParameterValue(option, sides.Length == 2 ? sides[1] : ""));
        }

        if (values.Count == 0)
        {
            throw BadPlus(text);
        }

        return values;
    }

    private ArmaProcess Build(IEnumerable<ParameterValue> values) => values.Aggregate(new ArmaProcess(), Apply);

    private ArmaProcess Apply(ArmaProcess process, ParameterValue value)
    {
        if (value.Option == ar)
        {
            return process with { Ar = process.Ar * ParseFactor(value) };
        }

        if (value.Option == ma)
        {
            return process with { Ma = process.Ma * ParseFactor(value) };
        }

        double number = OptionValues.Number(value.Option, value.Text);
        if (value.Option == fractional)
        {
            return process with { Fractional = number };
        }

        if (value.Option == sigma2)
        {
            return process with { InnovationVariance = number };
        }

        return process with
        {
            Mean = number,
        };
    }

    /// <summary>Reads coefficients between commas, perhaps followed by @ and their period.</summary>
    private LagPolynomial ParseFactor(ParameterValue value)
    {
        string[] parts = value.Text.Split('@', 2);
        double[] coefficients = OptionValues.Numbers(value.Option, parts[0]);
        int? given = parts.Length == 1 ? 1 : OptionValues.DigitsOrNull(parts[1]);
        if (given is not int period)
        {
            throw new InputException(
                $"{value.Option.Name} takes a whole period after the @, as in 0.5@12, not '{value.Text}'."
            );
        }

        return value.Option == ar ? LagPolynomial.Ar(coefficients, period) : LagPolynomial.Ma(coefficients, period);
    }

    /// <summary>The text that was given for one of <see cref="Parameters"/>.</summary>
    private sealed record ParameterValue(Option Option, string Text);
}
