// A forecast inside an ASP.NET endpoint.
//
//   dotnet run --project examples/ForecastService --urls http://localhost:5080
//   curl localhost:5080/forecast -H "Content-Type: application/json" \
//        -d '{"year": 2024, "month": 1, "sales": [112, 118, 132, 129, 121, null, 148, 148, 136, 119, 104, 118], "horizon": 3}'
using Backshift;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Reports;

// A model is immutable, so one serves every request.
var forecaster = new Forecaster();
WebApplication app = WebApplication.Create(args);
app.MapPost("/forecast", (MonthlySales request, CancellationToken aborted) =>
{
    try
    {
        double[] values = [.. (request.Sales ?? []).Select(value => value ?? double.NaN)];
        MixtureFit fit = forecaster.Fit(new Series(values, TimeIndex.Monthly(request.Year, request.Month, values.Length), "sales"), aborted);
        return Results.Content(fit.Describe().With(fit.Forecast(request.Horizon)).ToJson(), "application/json");
    }
    catch (BackshiftException error)
    {
        // The message names the cause, and is fit to show to the caller.
        return Results.Problem(error.Message, statusCode: StatusCodes.Status422UnprocessableEntity);
    }
});
app.Run();

/// <summary>Monthly sales from a first month on; null is a missing value.</summary>
internal sealed record MonthlySales(int Year, int Month, double?[]? Sales, int Horizon = 12);
