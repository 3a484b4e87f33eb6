// A shop's forecasts, from orders in SQLite. docs/guides/application.md goes through it.
//
//   dotnet run --project examples/ForecastService --urls http://localhost:5080
//   curl "localhost:5080/sales/forecast?horizon=3"
using System.Text.Json.Serialization;
using Backshift.Forecasting;
using Backshift.Serialization;
using ForecastService;
using Microsoft.EntityFrameworkCore;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
builder.Services.AddDbContext<Shop>(options => options.UseSqlite(builder.Configuration.GetConnectionString("Shop")));
builder.Services.ConfigureHttpJsonOptions(json => json.SerializerOptions.Converters.Add(new JsonStringEnumConverter()));

// A model is immutable, so one serves every request and the nightly job.
IConfigurationSection settings = builder.Configuration.GetSection("Forecaster");
builder.Services.AddSingleton(SettingsReader.Read<Forecaster>(settings.AsEnumerable(makePathsRelative: true)));
builder.Services.AddHostedService<NightlyJob>();

WebApplication app = builder.Build();
await SampleOrders.CreateDatabaseAsync(app.Services);

RouteGroupBuilder api = app.MapGroup("").AddEndpointFilter(Endpoints.ExplainRefusals);
api.MapPost("/orders", Endpoints.AddOrders);
api.MapGet("/sales/forecast", Endpoints.ForecastSales);
api.MapPost("/sales/model", Endpoints.UpdateModel);
api.MapGet("/sales/model/forecast", Endpoints.ForecastFromModel);
api.MapGet("/products/{sku}/forecast", Endpoints.ReadProductForecast);
await app.RunAsync();
