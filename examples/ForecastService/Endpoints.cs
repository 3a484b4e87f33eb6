using System.Text.Json;
using Backshift;
using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Serialization;

namespace ForecastService;

internal static class Endpoints
{
    private const string SalesModel = "sales";

    public static async Task<IResult> AddOrders(Shop shop, Order[] orders, CancellationToken aborted)
    {
        shop.Orders.AddRange(orders);
        await shop.SaveChangesAsync(aborted);
        return Results.NoContent();
    }

    /// <summary>Fits and forecasts on each request.</summary>
    public static async Task<IResult> ForecastSales(
        Shop shop,
        Forecaster model,
        int? horizon,
        CancellationToken aborted
    )
    {
        Series sales = await shop.MonthlySalesAsync(aborted);
        Forecast next = model.Forecast(sales, horizon, options: null, aborted);
        return Results.Ok(next.ToSummary());
    }

    /// <summary>Moves the stored model over the months that are new to it, or fits it afresh.</summary>
    public static async Task<IResult> UpdateModel(Shop shop, Forecaster model, bool? refit, CancellationToken aborted)
    {
        Series sales = await shop.MonthlySalesAsync(aborted);
        StoredModel? stored = await shop.Models.FindAsync([SalesModel], aborted);
        FittedModel fit =
            stored is null || refit == true
                ? model.Fit(sales, aborted)
                : ModelSerializer.FromJson(stored.Json).Append(sales, aborted);

        stored ??= shop.Models.Add(new StoredModel { Name = SalesModel }).Entity;
        stored.Json = ModelSerializer.ToJson(fit);
        await shop.SaveChangesAsync(aborted);
        return Results.Ok(new { fit.ModelName, fit.Warnings });
    }

    /// <summary>Forecasts from the stored model, and reads no order.</summary>
    public static async Task<IResult> ForecastFromModel(Shop shop, int? horizon, CancellationToken aborted)
    {
        if (await shop.Models.FindAsync([SalesModel], aborted) is not { } stored)
        {
            return Results.NotFound();
        }

        FittedModel fit = ModelSerializer.FromJson(stored.Json);
        return Results.Ok(fit.Forecast(horizon ?? Forecaster.DefaultHorizon(fit)).ToSummary());
    }

    /// <summary>Gives what the nightly job stored.</summary>
    public static async Task<IResult> ReadProductForecast(Shop shop, string sku, CancellationToken aborted)
    {
        return await shop.Forecasts.FindAsync([sku], aborted) switch
        {
            null => Results.NotFound(),
            { Json: { } json } => Results.Ok(JsonSerializer.Deserialize<ForecastSummary>(json)),
            { Problem: var problem } => Results.Problem(problem, statusCode: StatusCodes.Status422UnprocessableEntity),
        };
    }

    /// <summary>The library's own errors name their cause, in words that are fit to show to the caller.</summary>
    public static async ValueTask<object?> ExplainRefusals(
        EndpointFilterInvocationContext context,
        EndpointFilterDelegate next
    )
    {
        try
        {
            return await next(context);
        }
        catch (BackshiftException error)
        {
            return Results.Problem(error.Message, statusCode: StatusCodes.Status422UnprocessableEntity);
        }
    }
}
