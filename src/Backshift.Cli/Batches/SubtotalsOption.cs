using System.CommandLine;
using Backshift.Forecasting;
using Backshift.Inference;

namespace Backshift.Cli;

/// <summary>The option that adds subtotals to a batch of forecasts.</summary>
internal sealed class SubtotalsOption(HorizonOptions forecasting, SumOptions sums)
{
    public FlagOption Flag { get; } =
        new("--subtotals", "With --id, also forecast every subtotal and the grand total, with means that add up");

    /// <summary>The forecast of all the series and their subtotals.</summary>
    public JointWork Read(ParseResult parsed, Forecaster forecaster, OutputOptions output)
    {
        SumRequest? request = sums.Read(parsed);
        if (request?.PathCount is not null)
        {
            throw new InputException(
                "--paths cannot be used with --subtotals: each series' paths are drawn apart, so they would not add up."
            );
        }

        HorizonRequest? horizon = forecasting.ReadHorizon(parsed);
        ForecastOptions shared = forecasting.Read(parsed);
        var subtotals = new SubtotalOptions
        {
            HorizonThrough = horizon?.Through,
            IncludeTotal = request?.WantsTotal ?? false,
            SumBy = request?.Period,
            Paths = request?.Draws,
            KeepDetails = ShowsDetails(parsed, output),
        };
        return (batch, series, future, cancellation) =>
        {
            ForecastOptions options = shared with { Future = future };
            var results = batch.ForecastWithSubtotals(
                series,
                batch.SavedModels?.Model as Forecaster ?? forecaster,
                horizon?.Periods,
                options,
                subtotals,
                cancellation
            );
            return results.Select(result => ((SeriesResult)result, OutcomeOf(result.Value)));
        };
    }

    /// <summary>Whether anything is written but the forecasts' own table, which needs no findings or parts.</summary>
    private static bool ShowsDetails(ParseResult parsed, OutputOptions output) =>
        !output.WritesTable(parsed) || parsed.Has(output.Table) || parsed.Has(output.Report);

    private static Outcome? OutcomeOf(Forecast? forecast)
    {
        if (forecast?.Reconciliation is not { } reconciliation)
        {
            return null;
        }

        return new Outcome(() => reconciliation.Describe().With(forecast, reconciliation.Total, reconciliation.Sums))
        {
            Forecast = forecast,
            Total = reconciliation.Total,
            Sums = reconciliation.Sums,
        };
    }
}
