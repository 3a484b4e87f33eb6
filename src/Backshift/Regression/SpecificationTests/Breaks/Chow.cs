using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;

namespace Backshift.Regression;

/// <summary>A fit of a later family that has a test of a break of its own.</summary>
internal interface ITestsBreak
{
    /// <summary>Tests a break whose second regime starts at a period of the design, which may lie outside it.</summary>
    TestResult TestBreak(long period, JointHypothesis hypothesis, CancellationToken cancellation);
}

/// <summary>
/// Chow's (1960) F test of a break in all the estimated coefficients at a known time, under the fit's own kind of
/// covariance. The coefficients of ARMA errors may break too, and with instruments so may the first stage. In a panel
/// the slopes and a common level break, and the units keep their effects. For GARCH it is a chi-square test of the
/// scores (Andrews 1993).
/// </summary>
/// <param name="BreakTime">The first time of the second regime, as the data's labels spell it: "1974-Q1".</param>
[JsonConverter(typeof(BackshiftJsonConverter<Chow>))]
public sealed record Chow(string BreakTime) : FitTest
{
    private const string Name = "chow";

    /// <summary>The first time of the second regime.</summary>
    public string BreakTime
    {
        get;
        init => field = Guard.NotNull(value);
    } = Guard.NotNull(BreakTime);

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        TimeIndex calendar = fit.DesignOrNull()?.Time
            ?? throw new InputException($"The {Name} test applies only to regression, panel, ARIMA and GARCH fits.");
        long period = PeriodOn(calendar);
        if (fit.IsExact())
        {
            return TestResult.Undefined(Name, "the fit is exact");
        }

        if (period <= 0 || period >= calendar.Length)
        {
            return TestResult.Undefined(Name, $"{Wording.Quote(BreakTime)} does not split the sample ({calendar})");
        }

        string label = calendar.Label((int)period);
        string settings = $"break at {label}{Regimes.OrderNote(calendar)}";
        var hypothesis = new JointHypothesis(Name, Regimes.Alternative, settings);
        TestResult result = fit is ITestsBreak own
            ? own.TestBreak(period, hypothesis, cancellation)
            : Test(Regimes.Of(fit, Name, cancellation), (int)period, hypothesis);
        if (result.PValue is null)
        {
            return result;
        }

        return result
            .At(calendar, (int)period)
            .Meaning(
                $"The coefficients differ from {label} on. Fit the regimes apart, or let terms change with "
                    + "a step. The p-value holds only if the time was chosen without looking at the data.",
                $"There is no sign that the coefficients differ from {label} on."
            );
    }

    private static TestResult Test(Regimes regimes, int period, JointHypothesis hypothesis)
    {
        if (regimes.CoefficientCount == 0)
        {
            return hypothesis.Undefined("no coefficient is estimated");
        }

        int split = regimes.SplitAt(period);
        string label = regimes.Time.Label(period);
        string? obstacle = regimes.ObstacleBefore(split, label) ?? regimes.ObstacleFrom(split, label);
        if (obstacle is not null)
        {
            return hypothesis.Undefined(obstacle);
        }

        int shorter = Math.Min(split, regimes.RowCount - split);
        return regimes.Test(split, hypothesis with { Warnings = regimes.SmallSampleWarnings(Name, shorter) });
    }

    private long PeriodOn(TimeIndex calendar)
    {
        try
        {
            return new TimeLiteral(BreakTime).PositionsOn(calendar.Grid).First - calendar.Start;
        }
        catch (InputException error)
        {
            throw new InputException(Message.Of($"In the {Name} test, {error.Explanation}"), error);
        }
    }
}
