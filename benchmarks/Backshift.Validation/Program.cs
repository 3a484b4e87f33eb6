// Prints the validation tables, and with --update also writes them to their page in the manual.
// From the repository's root:
//
//   dotnet run -c Release --project benchmarks/Backshift.Validation
using System.Globalization;
using Backshift.Files;
using Backshift.Validation;

const string AgreementName = "agreement";
const string UpdateFlag = "--update";
const int AsDesigned = 0;
const int BadUsage = 2;

Dictionary<string, int> options = new()
{
    ["--replications"] = AsDesigned,
    ["--seed"] = 1,
    ["--thin"] = 1,
    ["--sizes"] = Study.Sizes.Count,
    ["--threads"] = Environment.ProcessorCount,
};
string[] knownNames = [AgreementName, .. Study.All.Select(study => study.Name)];
List<string> chosenNames = [];

var arguments = new Queue<string>(args.Where(argument => argument != UpdateFlag));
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
            $"Cannot use '{argument}'. Give {UpdateFlag}; {string.Join(", ", options.Keys)}, each with a number "
                + Invariant($"from 1 to {Study.MostReplications}; and any of: {string.Join(", ", knownNames)}.")
        );
        return BadUsage;
    }
}

if (!File.Exists(TablesPage.Path))
{
    Console.Error.WriteLine("Run this from the root of the repository.");
    return BadUsage;
}

if (IsWanted(AgreementName))
{
    Show(Tables.Of(Published.Compare("data")));
}

foreach (Study study in Study.All.Where(study => IsWanted(study.Name)))
{
    TimeSpan start = Environment.CpuUsage.TotalTime;
    Outcome[] outcomes = [.. Study.Sizes.Take(options["--sizes"]).Select(size => Run(study, size))];
    Show(Tables.Of(study, outcomes));

    TimeSpan spent = Environment.CpuUsage.TotalTime - start;
    Console.Error.WriteLine(Invariant($"{study.Name}: {spent.TotalSeconds:0.0} s of processor time"));
}

return 0;

bool IsWanted(string name) => chosenNames.Count == 0 || chosenNames.Contains(name);

Outcome Run(Study study, int size)
{
    int replications = options["--replications"] == AsDesigned ? study.Replications : options["--replications"];
    return study.Run(size, replications, options["--seed"], options["--threads"], options["--thin"]);
}

void Show(string section)
{
    Console.WriteLine(section);
    if (args.Contains(UpdateFlag))
    {
        string page = TablesPage.With(File.ReadAllText(TablesPage.Path), section);
        AtomicFile.Write(TablesPage.Path, writer => writer.Write(page));
    }
}

static bool TryTakeNumber(Queue<string> arguments, out int number)
{
    arguments.TryDequeue(out string? text);
    return int.TryParse(text, CultureInfo.InvariantCulture, out number) && number is >= 1 and <= Study.MostReplications;
}
