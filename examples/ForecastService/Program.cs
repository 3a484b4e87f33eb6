// A forecast inside an ASP.NET endpoint.
//
//   dotnet run --project examples/ForecastService --urls http://localhost:5080
//   curl localhost:5080/forecast -H "Content-Type: application/json" \
//        -d '{"year": 2024, "month": 1, "horizon": 3,
//             "sales": [112, 118, 132, 129, 121, null, 148, 148, 136, 119, 104, 118]}'
using Backshift;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Reports;

// A model is immutable, so one serves every request.
var forecaster = new Forecaster();
WebApplication app = WebApplication.Create(args);
app.MapPost("/forecast", ForecastSales);
app.Run();

IResult ForecastSales(MonthlySales request, CancellationToken aborted)
{
    try
    {
        MixtureFit fit = forecaster.Fit(request.ToSeries(), aborted);
        Forecast forecast = fit.Forecast(request.Horizon);
        return Results.Content(fit.Describe().With(forecast).ToJson(), "application/json");
    }
    catch (BackshiftException error)
    {
        // The message names the cause, and is fit to show to the caller.
        return Results.Problem(error.Message, statusCode: StatusCodes.Status422UnprocessableEntity);
    }
}

/// <summary>Monthly sales from a first month on; null is a missing value.</summary>
internal sealed record MonthlySales(int Year, int Month, double?[]? Sales, int Horizon = 12)
{
    public Series ToSeries()
    {
        double[] values = Array.ConvertAll(Sales ?? [], value => value ?? double.NaN);
        return new Series(values, TimeIndex.Monthly(Year, Month, values.Length), "sales");
    }
}
