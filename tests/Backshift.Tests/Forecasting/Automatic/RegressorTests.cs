using Backshift.Data;
using Backshift.Files;
using Backshift.Forecasting;
using Backshift.Inference;
using Backshift.Numerics;
using Backshift.Tests.Support;

namespace Backshift.Tests.Forecasting;

public sealed class RegressorTests
{
    private const int Past = 200;
    private const int Ahead = 6;
    private const int Rows = Past + Ahead;

    private static readonly Forecaster WithX = new() { Formula = "y ~ x" };

    private static readonly double[] Temperature = Samples.Arma(Rows, seed: 3, [0.6], [], mean: 18);

    [Fact]
    public void A_curve_is_followed_and_its_extremes_are_no_outliers()
    {
        MixtureFit fit = WithX.Fit(Data(Temperature, Curve));

        Assert.Empty(fit.Outliers);
        Assert.Contains(fit.Findings, sentence => sentence.Contains("x is bent", StringComparison.Ordinal));
        Expect.Close([.. Temperature[Past..].Select(x => 100 + Curve(x))], Values(fit.Forecast(Ahead)), 0.03);
    }

    [Fact]
    public void A_saved_bent_model_takes_new_rows_as_its_fit_does_and_keeps_its_effects()
    {
        Table data = Data(Temperature, Curve);
        MixtureFit fit = WithX.Fit(data.Between(null, "180"));

        var loaded = (MixtureFit)SavedModel.FromJson(SavedModel.ToJson(fit)).Append(data);

        Assert.Equal(Values(fit.Append(data).Forecast(Ahead)), Values(loaded.Forecast(Ahead)));
        Assert.Equal(fit.RegressorEffects, loaded.RegressorEffects);
        Assert.Empty(loaded.Outliers);
    }

    [Fact]
    public void A_value_far_outside_the_history_is_warned_of_and_the_curve_is_held()
    {
        MixtureFit fit = WithX.Fit(Data([.. Temperature[..^2], 180, 1800], Curve));

        Forecast forecast = fit.Forecast(Ahead);

        Assert.DoesNotContain(fit.Forecast(Ahead - 2).Warnings, warning => warning.Code == WarningCode.Extrapolation);
        Assert.Contains(forecast.Warnings, warning => warning.Code == WarningCode.Extrapolation);
        Expect.Close(forecast[Ahead - 2].Value, forecast[Ahead - 1].Value, 0.01);
    }

    [Fact]
    public void A_useless_column_that_drifts_hardly_moves_the_forecast()
    {
        double Gap(int seed)
        {
            double[] walk = Samples.Cumulate(new SeededRandom(100 + seed).Normals(Rows).Select(step => step + 0.3));
            Table data = Data(walk, _ => 0, seed);
            return new Forecaster { Formula = "y" }
                    .Forecast(data, Ahead)[^1]
                    .Value - WithX.Forecast(data)[^1].Value;
        }

        Assert.InRange(Enumerable.Range(0, 10).Average(seed => Math.Abs(Gap(seed))), 0, 0.1);
    }

    [Fact]
    public void A_rare_strong_flag_gets_its_full_effect_in_the_parts_too()
    {
        double[] flag = [.. Enumerable.Range(0, Rows).Select(t => t is 50 or 120 or Past ? 1.0 : 0)];
        MixtureFit fit = WithX.Fit(Data(flag, x => 30 * x));

        RegressorEffect effect = Assert.Single(fit.RegressorEffects);

        Assert.InRange(30, effect.Lower, effect.Upper);
        Expect.Close(30, effect.Effect, 0.06);
        Expect.Close(effect.Effect, fit.Forecast(1).Parts[0].Regressors, 0.02);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_limits_of_an_effect_cover_the_truth(bool areCounts)
    {
        const int Trials = 60;
        bool Covers(int seed)
        {
            var random = new SeededRandom(1000 + seed);
            double[] flag = [.. Enumerable.Range(0, Rows).Select(_ => random.Uniform() < 0.3 ? 1.0 : 0)];
            double Count(double x) => Enumerable.Range(0, 20).Count(_ => random.Uniform() < (0.5 + (0.7 * x)) / 20);
            var counts = new Table(TimeIndex.Count(Rows), ("y", Array.ConvertAll(flag, Count)), ("x", flag));
            RegressorEffect effect = WithX.Fit(areCounts ? counts : Data(flag, x => 0.7 * x, seed)).RegressorEffects[0];
            return effect.Lower <= 0.7 && effect.Upper >= 0.7 && effect.Upper - effect.Lower < 2;
        }

        Assert.InRange(Enumerable.Range(0, Trials).Count(Covers), 0.85 * Trials, Trials);
    }

    [Fact]
    public void A_column_and_its_square_have_one_effect()
    {
        MixtureFit fit = new Forecaster { Formula = "y ~ x + I(x^2)" }.Fit(Data(Temperature, Curve));

        RegressorEffect effect = Assert.Single(fit.RegressorEffects);

        Expect.Close(Curve(effect.To) - Curve(effect.From), effect.Effect, 0.1);
    }

    [Fact]
    public void A_column_that_never_varied_has_no_limits()
    {
        RegressorEffect effect = Assert.Single(WithX.Fit(Data(new double[Rows], x => x)).RegressorEffects);

        Assert.Equal((0, double.NaN, double.NaN), (effect.Effect, effect.Lower, effect.Upper));
    }

    [Fact]
    public void An_event_stays_in_every_model_and_the_same_column_of_data_must_earn_its_place()
    {
        Table data = Data([.. Enumerable.Range(1, Rows).Select(t => t >= 100 ? 1.0 : 0)], _ => 0);
        static bool LacksIt(MixtureComponent model) => model.Group.Contains("without", StringComparison.Ordinal);

        Assert.Contains(WithX.Fit(data).Components, LacksIt);
        Assert.DoesNotContain(
            new Forecaster { Formula = "y ~ step(100)" }
                .Fit(data)
                .Components,
            LacksIt
        );
    }

    [Fact]
    public void A_flag_that_was_last_on_before_the_usual_window_has_its_effect()
    {
        const int Days = 100;
        double[] flag = [.. Enumerable.Range(0, 24 * (Days + 1)).Select(t => t / 24 is 20 or Days ? 1.0 : 0)];
        double[] noise = Samples.Arma(flag.Length, seed: 1, [0.5], []);
        double Mean(int t) => 100 + (30 * double.SinPi(t / 12.0)) + (60 * flag[t]);
        double[] y = [.. noise.Select((error, t) => t < 24 * Days ? Mean(t) + error : double.NaN)];
        TimeIndex hours = TimeIndex.Every(TimeSpan.FromHours(1), new DateTime(2022, 1, 3), y.Length);

        MixtureFit fit = WithX.Fit(new Table(hours, ("y", y), ("x", flag)));
        Forecast forecast = fit.Forecast(24);

        Assert.Empty(fit.Warnings.Concat(forecast.Warnings));
        Expect.Close(60, fit.RegressorEffects[0].Effect, 0.05);

        // The models of the logarithm take the effect for a factor, which is a few per cent off at night.
        Expect.Close([.. Enumerable.Range(24 * Days, 24).Select(Mean)], Values(forecast), 0.05);
    }

    [Fact]
    public void A_code_for_a_missing_regressor_neither_narrows_its_limits_nor_moves_the_mean()
    {
        double[] x = [.. Temperature];
        x[80] = 9999;
        static double Width(MixtureFit fit) => fit.RegressorEffects[0].Upper - fit.RegressorEffects[0].Lower;

        MixtureFit clean = WithX.Fit(Data(Temperature, value => 3 * value));
        MixtureFit coded = WithX.Fit(Data(x, value => 3 * (value == 9999 ? Temperature[80] : value)));
        ForecastPoint next = coded.Forecast(1)[0];

        Assert.Contains(coded.Outliers, outlier => outlier.Time == "81");
        Assert.True(Width(coded) > Width(clean) / 2);
        Expect.Close(next.Value, next.Mean, 0.01);
    }

    private static double Curve(double x) => 2 * (x - 18) * (x - 18);

    private static double[] Values(Forecast forecast) => [.. forecast.Select(point => point.Value)];

    /// <summary>An effect on top of AR(1) noise about 100, with the last responses left empty.</summary>
    private static Table Data(double[] x, Func<double, double> effect, int seed = 1)
    {
        double[] noise = Samples.Arma(Rows, seed, [0.5], [], mean: 100);
        double[] y = [.. x.Select((value, t) => t < Past ? noise[t] + effect(value) : double.NaN)];
        return new Table(TimeIndex.Count(Rows), ("y", y), ("x", x));
    }
}
