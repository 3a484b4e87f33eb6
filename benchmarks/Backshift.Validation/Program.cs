// Prints the tables of docs/validation.md. From the repository's root:
//
//   dotnet run -c Release --project benchmarks/Backshift.Validation
using System.Globalization;
using Backshift.Validation;

const string AgreementName = "agreement";
const int BadUsage = 2;

Dictionary<string, int> options = new()
{
    ["--replications"] = 2000,
    ["--seed"] = 1,
    ["--thin"] = 1,
    ["--sizes"] = Study.Sizes.Count,
    ["--threads"] = Environment.ProcessorCount,
};
string[] knownNames = [AgreementName, .. Study.All.Select(study => study.Name)];
List<string> chosenNames = [];

var arguments = new Queue<string>(args);
while (arguments.TryDequeue(out string? argument))
{
    if (knownNames.Contains(argument))
    {
        chosenNames.Add(argument);
    }
    else if (options.ContainsKey(argument) && TryTakeNumber(arguments, out int number))
    {
        options[argument] = number;
    }
    else
    {
        Console.Error.WriteLine(
            $"Cannot use '{argument}'. Give {string.Join(", ", options.Keys)}, each with a number "
                + Invariant($"from 1 to {Study.MostReplications}, and any of: {string.Join(", ", knownNames)}.")
        );
        return BadUsage;
    }
}

if (IsWanted(AgreementName))
{
    if (!Directory.Exists("data/nist"))
    {
        Console.Error.WriteLine("The published tables need the folder data. Run this from the root of the repository.");
        return BadUsage;
    }

    Console.WriteLine(Tables.Of(Published.Compare("data")));
}

foreach (Study study in Study.All.Where(study => IsWanted(study.Name)))
{
    TimeSpan start = Environment.CpuUsage.TotalTime;
    Outcome[] outcomes = [.. Study.Sizes.Take(options["--sizes"]).Select(size => Run(study, size))];
    Console.WriteLine(Tables.Of(study, outcomes));

    TimeSpan spent = Environment.CpuUsage.TotalTime - start;
    Console.Error.WriteLine(Invariant($"{study.Name}: {spent.TotalSeconds:0.0} s of processor time"));
}

return 0;

bool IsWanted(string name) => chosenNames.Count == 0 || chosenNames.Contains(name);

Outcome Run(Study study, int size) =>
    study.Run(size, options["--replications"], options["--seed"], options["--threads"], options["--thin"]);

static bool TryTakeNumber(Queue<string> arguments, out int number)
{
    arguments.TryDequeue(out string? text);
    return int.TryParse(text, CultureInfo.InvariantCulture, out number) && number is >= 1 and <= Study.MostReplications;
}
