using System.CommandLine;
using Backshift.Arima;
using Backshift.Forecasting;
using Backshift.Formulas;
using Backshift.Seasonality;

namespace Backshift.Cli;

/// <summary>The adjust command: a series less its season, trading days and holidays.</summary>
internal sealed class AdjustCommand : DataCommand
{
    public const string CommandName = "adjust";

    private readonly ChoiceOption<OutlierHandling> outliers = ForecastCommand.OutliersOption();
    private readonly HolidaysOption holidays = new();

    public AdjustCommand()
        : base(CommandName, "Take the season, trading days and holidays out of a series")
    {
        Options.Add(outliers);
        Options.Add(holidays);
    }

    public override string[] Examples =>
        ["adjust data/classic/airline.csv", "adjust data/classic/airline.csv \"log(passengers)\" --format csv"];

    protected override Func<Job, Outcome> Prepare(ParseResult parsed, Formula? formula)
    {
        Forecaster calendar = holidays.Apply(parsed, new Forecaster());
        var adjustment = new SeasonalAdjustment
        {
            Formula = formula,
            Outliers = outliers.Read(parsed) ?? OutlierHandling.Auto,
            Calendar = calendar.Calendar,
            Holidays = calendar.Holidays,
        };
        return job => new Outcome(adjustment.Adjust(job.Data, job.Cancellation).Describe);
    }
}
