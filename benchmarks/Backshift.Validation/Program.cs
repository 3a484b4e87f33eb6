// Prints the tables of docs/validation.md. From the repository's root: dotnet run -c Release --project benchmarks/Backshift.Validation
using System.Globalization;
using Backshift.Validation;

const string AgreementName = "agreement";
Dictionary<string, int> options = new() { ["--replications"] = 2000, ["--seed"] = 1, ["--thin"] = 1, ["--sizes"] = Study.Sizes.Count, ["--threads"] = Environment.ProcessorCount };
string[] known = [AgreementName, .. Study.All.Select(study => study.Name)];
List<string> chosen = [];
for (int i = 0; i < args.Length; i++)
{
    if (known.Contains(args[i]))
    {
        chosen.Add(args[i]);
    }
    else if (options.ContainsKey(args[i]) && int.TryParse(args.ElementAtOrDefault(i + 1), CultureInfo.InvariantCulture, out int value) && value is >= 1 and <= Study.MostReplications)
    {
        options[args[i++]] = value;
    }
    else
    {
        Console.Error.WriteLine(Invariant($"Cannot use '{args[i]}'. Give {string.Join(", ", options.Keys)}, each with a number from 1 to {Study.MostReplications}, and any of: {string.Join(", ", known)}."));
        return 2;
    }
}

bool Wanted(string name) => chosen.Count == 0 || chosen.Contains(name);
if (Wanted(AgreementName))
{
    if (!Directory.Exists("data/nist"))
    {
        Console.Error.WriteLine("The published tables need the folder data. Run this from the root of the repository.");
        return 2;
    }

    Console.WriteLine(Tables.Of(Published.Compare("data")));
}

foreach (Study study in Study.All.Where(study => Wanted(study.Name)))
{
    TimeSpan start = Environment.CpuUsage.TotalTime;
    Console.WriteLine(Tables.Of(study, [.. Study.Sizes.Take(options["--sizes"]).Select(size => study.Run(size, options["--replications"], options["--seed"], options["--threads"], options["--thin"]))]));
    Console.Error.WriteLine(Invariant($"{study.Name}: {(Environment.CpuUsage.TotalTime - start).TotalSeconds:0.0} s of processor time"));
}

return 0;
