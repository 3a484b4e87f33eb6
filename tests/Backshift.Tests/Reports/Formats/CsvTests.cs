using System.Globalization;
using System.Text.Json.Nodes;
using Backshift.Inference;
using Backshift.Reports;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

public class CsvTests
{
    [Fact]
    public void Csv_of_a_fit_has_the_numbers_of_json_to_the_last_bit()
    {
        JsonNode json = Tool.Json(AirlineModel.Arguments);
        string sma1 = Cells(json["coefficients"]![1]!, "estimate", "se", "statistic", "p");
        string logLikelihood = Cells(json["statistics"]!, "loglik");

        string csv = Tool.Run([.. AirlineModel.Arguments, "--format", "csv"]).Output;

        string[] lines = csv.Split('\n');
        Assert.Equal("name,estimate,se,statistic,p,loglik,status", lines[0]);
        Assert.Equal($"sma1,{sma1},{logLikelihood},ok", lines[2]);
        Assert.Equal(csv, AirlineModel.Fit.ToCsv());
    }

    [Fact]
    public void Csv_of_a_forecast_has_columns_for_its_levels()
    {
        string[] args = [.. AirlineModel.Arguments, "--horizon", "2", "--level", "97.5,0.5"];
        string last = Cells(Tool.Json(args)["forecast"]![1]!, "value", "mean", "lo50", "hi50", "lo97_5", "hi97_5");

        string csv = Tool.Run([.. args, "--format", "csv"]).Output;

        const string Header = "time,value,mean,lo50,hi50,lo97_5,hi97_5,model,status";
        Assert.StartsWith($"{Header}\n1961-01,", csv, StringComparison.Ordinal);
        Assert.EndsWith($"\n1961-02,{last},\"ARIMA(0,1,1)(0,1,1)[12]\",ok\n", csv, StringComparison.Ordinal);
        Assert.Equal(csv, AirlineModel.Fit.Forecast(2, new ForecastOptions { Levels = [50, 97.5] }).ToCsv());
    }

    [Fact]
    public void A_model_without_coefficients_still_has_a_row()
    {
        Tool run = Tool.Run("arima", Samples.Classic("nile"), "--order", "0,1,0", "--format", "csv");
        Assert.Matches("\n,,,,,-[0-9.]+,ok\n$", run.Output);
    }

    [Fact]
    public void Warnings_that_csv_cannot_hold_go_among_the_messages()
    {
        Tool run = Tool.Run("arima", Samples.Classic("nile"), "--order", "0,2,1", "--format", "csv");
        Assert.StartsWith("backshift: warning: ", run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("tests", "name,statistic,df,df2,p,settings,status\nljung-box,")]
    [InlineData("statistics", "loglik,sigma2,")]
    [InlineData("forecast", "time,value,mean,lo80,hi80,lo95,hi95,modelled_mean,modelled_se,modelled_variance,status\n")]
    public void Any_table_can_be_written_as_csv(string table, string start)
    {
        Tool run = Tool.Run([.. AirlineModel.Arguments, "--horizon", "1", "--format", "csv", "--table", table]);
        Assert.StartsWith(start, run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_main_table_is_the_forecast_or_else_the_coefficients_wherever_they_stand()
    {
        Fit fit = AirlineModel.Fit;
        Description withForecast = fit.Describe().With(fit.Forecast(1));

        Assert.StartsWith("name,estimate,se,", fit.Describe().ToCsv(), StringComparison.Ordinal);
        Assert.StartsWith("time,value,mean,", withForecast.ToCsv(), StringComparison.Ordinal);
    }

    [Fact]
    public void Residuals_are_dated_and_add_up_to_the_response()
    {
        const double LastPassengers = 432;
        using var scratch = new Scratch();
        Tool.Run([.. AirlineModel.Arguments, "--residuals", scratch.File("r.csv")]);

        string[] lines = File.ReadAllLines(scratch.File("r.csv"));
        Assert.Equal(["time,residual,standardized,fitted", "1949-01,,,"], lines[..2]);

        string[] last = lines[^1].Split(',');
        double residual = double.Parse(last[1], CultureInfo.InvariantCulture);
        double standardized = double.Parse(last[2], CultureInfo.InvariantCulture);
        double fitted = double.Parse(last[3], CultureInfo.InvariantCulture);
        Assert.Equal("1960-12", last[0]);
        Expect.Close(Math.Log(LastPassengers), fitted + residual, 1e-12);
        Expect.Close(AirlineModel.Fit.StandardizedResiduals[^1], standardized, 1e-12);
    }

    /// <summary>Members of a JSON object as it spells them, with commas between them.</summary>
    private static string Cells(JsonNode owner, params string[] names) =>
        string.Join(',', names.Select(name => owner[name]));
}
