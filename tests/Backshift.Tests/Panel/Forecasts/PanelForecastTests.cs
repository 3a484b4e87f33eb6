using Backshift.Data;
using Backshift.Inference;
using Backshift.Panel;
using Backshift.Tests.Regression;
using Backshift.Tests.Support;
using static Backshift.Tests.Panel.Panels;
using static Backshift.Tests.Regression.Regressions;

namespace Backshift.Tests.Panel;

public sealed class PanelForecastTests
{
    private const string Ohio = "OHIO";

    private static readonly PanelFit Fitted = new PanelModel("log(gsp) ~ lag(log(emp),0:1) + trend")
    {
        Errors = new(1),
    }.Fit(Through("1982"));

    [Fact]
    public void A_units_forecast_survives_saving_and_appending()
    {
        PanelFit ohio = Fitted.ForUnit(Ohio);
        PanelFit loaded = Fitted.Reloaded();
        PanelFit stepwise = loaded.Append(Through("1983")).Append(Through("1984")).ForUnit(Ohio);

        Expect.Close(ValuesAndLimits(ohio, 4), ValuesAndLimits(loaded.ForUnit(Ohio), 4), 1e-12);
        Expect.Close(ValuesAndLimits(ohio, 4), ValuesAndLimits(ohio.Reloaded(), 4), 1e-12);
        Expect.Close(ValuesAndLimits(ohio.Append(Through("1984")), 2), ValuesAndLimits(stepwise, 2), 1e-12);

        static IEnumerable<double> ValuesAndLimits(PanelFit fit, int horizon) =>
            fit.Forecast(horizon).SelectMany(point => new[] { point.Value, point.Intervals[1].Upper });
    }

    [Fact]
    public void A_units_forecast_carries_its_last_error()
    {
        const int Origin = 1984 - 1970;
        PanelFit appended = Fitted.Append(Through("1984")).ForUnit(Ohio);
        Table rows = UnitTables.Find(States, Ohio)!;
        double effect = Fitted.UnitEffects.Single(unit => unit.Unit == Ohio).Effect;
        double[] b = Fitted.Estimates();
        double rho = b[^1];

        double lastError = Log("gsp", Origin) - Mean(Origin);
        Expect.Close(Mean(Origin + 2) + (rho * rho * lastError), appended.Forecast(2)[1].ModelledMean, 1e-12);

        double Log(string column, int t) => Math.Log(rows[column][t]);

        double Mean(int t) => effect + (b[0] * Log("emp", t)) + (b[1] * Log("emp", t - 1)) + (b[2] * (t + 1));
    }

    [Fact]
    public void A_units_residuals_after_its_first_row_sum_to_zero() =>
        Expect.Close(0, Fitted.ForUnit(Ohio).Residuals.Skip(1).Sum(), relative: 0, absolute: 1e-12);

    [Fact]
    public void A_forecast_needs_a_unit()
    {
        InputException refusal = Assert.Throws<InputException>(() => Fitted.Forecast(1));
        Assert.Equal([new Advice(Setting.Unit)], refusal.Advice);
    }

    [Fact]
    public void A_unit_with_one_row_still_has_a_forecast()
    {
        Table table = Table.FromPanel(["a", "a", "a", "b", "b", "c"], [1, 2, 3, 1, 2, 3], ("y", [1, 2, 3, 5, 7, 10]));
        ForecastPoint point = new PanelModel("y").Fit(table).ForUnit("c").Forecast(1)[0];

        // The shock and the error of the effect each have the variance 4 / 3.
        Expect.Close(10, point.Value, 1e-12);
        Expect.Close(Math.Sqrt(8.0 / 3), point.ModelledStandardError, 1e-12);
    }

    /// <summary>
    /// The values are from plm 2.6-2's ercomp and ranef. The variance is u + u c / (u + T c), for the variances u of
    /// the errors and c of the effects.
    /// </summary>
    [Fact]
    public void A_random_effects_forecast_has_the_variance_of_the_best_linear_predictor()
    {
        PanelFit fitted = (Production with { Effects = PanelEffects.Random, Unit = Ohio }).Fit(Through("1975"));
        foreach (PanelFit fit in new[] { fitted, fitted.Reloaded() })
        {
            ForecastPoint point = fit.Forecast(2)[1];
            Expect.Close(11.82824616699, point.ModelledMean, 1e-9);
            Expect.Close(0.02713101484613, point.ModelledStandardError, 1e-8);
        }
    }

    private static Table Through(string year) => States.Between(null, year);
}
