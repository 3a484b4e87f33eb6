using Backshift.Arima;
using Backshift.Tests.Support;

namespace Backshift.Tests.Reports;

/// <summary>The result that the tests of reports render: Box and Jenkins's model of airline passengers.</summary>
internal static class AirlineModel
{
    public static ArimaFit Fit { get; } = FitModel();

    /// <summary>The tool's arguments for the same fit.</summary>
    public static string[] Arguments =>
        ["arima", Samples.Classic("airline"), "log(passengers)", "--order", "0,1,1", "--seasonal", "0,1,1"];

    private static ArimaFit FitModel()
    {
        var model = new ArimaModel(0, 1, 1) { Seasons = [new(0, 1, 1, Period: 12)], Formula = "log(passengers)" };
        return model.Fit(Samples.Read("airline"));
    }
}
