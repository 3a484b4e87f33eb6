using System.CommandLine;
using System.Text;
using Backshift.Cli;
using Backshift.Tests.Support;

namespace Backshift.Tests.Robustness;

/// <summary>A command line that is run on seven years of months, or for a panel, on six units of 14 months.</summary>
/// <param name="Text">The arguments, with spaces between them.</param>
internal sealed record ToolLine(string Text)
{
    private const int Months = 84;

    /// <summary>The argument that stands for a file of forecasts of some of those months.</summary>
    private const string Forecasts = "FORECASTS";

    private const string ForecastsCsv = "time,value,lo80,hi80\n2005-07,10,8,12\n2005-08,11,8,14\n2005-09,9,5,13\n";

    private static readonly string SeriesCsv = Csv(monthsOfUnit: Months);
    private static readonly string PanelCsv = Csv(monthsOfUnit: 14);

    /// <summary>The lines of every family, and of the commands that fit no model.</summary>
    public static IReadOnlyList<ToolLine> All { get; } =
    [
        .. ModelFamilies.All.SelectMany(LinesOf),
        new("identify - y"),
        new("backtest - y --period 1 --horizon 2 --origins 6"),
        new("backtest - y+x --using var --period 1 --horizon 2 --origins 6"),
        new($"score {Forecasts} - y"),
        new("fracdiff - y"),
        new("adjust - y --period 3"),
        new("process --ar 0.5"),
        new("simulate --ar 0.5 --length 20"),
    ];

    public string Command => Text.Split(' ')[0];

    public IList<Option> Options => CommandRegistry.Create(Command)!.Options;

    /// <summary>The line with further options, each of which has a value or is a switch.</summary>
    public ToolLine With(string options) => options == "" ? this : new($"{Text} {options}");

    public Tool Run() => Run([.. Text.Split(' ')]);

    /// <summary>The line without an option, if it has it.</summary>
    public ToolLine Without(Option option)
    {
        List<string> arguments = [.. Text.Split(' ')];
        int place = arguments.IndexOf(option.Name);
        if (place >= 0)
        {
            arguments.RemoveRange(place, option.ValueType == typeof(bool) ? 1 : 2);
        }

        return new ToolLine(string.Join(' ', arguments));
    }

    /// <summary>Runs the line with an option added, or put in place of the line's own. A switch has no value.</summary>
    public Tool Run(Option option, string? value)
    {
        List<string> arguments = [.. Without(option).Text.Split(' ')];
        arguments.Add(option.Name);
        if (value is not null)
        {
            arguments.Add(value);
        }

        return Run(arguments);
    }

    private static IEnumerable<ToolLine> LinesOf(ModelFamily family) =>
        family.Arguments.Select(arguments => new ToolLine($"{family.Name} - {arguments}"));

    private static string Csv(int monthsOfUnit)
    {
        SampleRows rows = SampleRows.Of(Samples.Arma(Months, seed: 11, [0.6], [0.3], mean: 10));
        var csv = new StringBuilder("unit,month,y,x\n");
        for (int t = 0; t < Months; t++)
        {
            DateTime month = rows.Dates[t % monthsOfUnit];
            string row = Invariant($"u{t / monthsOfUnit},{month:yyyy-MM},{rows["y"][t]:F3},{rows["x"][t]:F3}\n");
            csv.Append(row);
        }

        return csv.ToString();
    }

    private Tool Run(List<string> arguments)
    {
        int place = arguments.IndexOf(Forecasts);
        using Scratch? scratch = place < 0 ? null : new Scratch();
        if (scratch is not null)
        {
            arguments[place] = scratch.File("forecasts.csv", ForecastsCsv);
        }

        return Tool.Pipe(Command == "panel" ? PanelCsv : SeriesCsv, [.. arguments]);
    }
}
