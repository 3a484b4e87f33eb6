using Backshift.Data;
using Backshift.Forecasting;
using Backshift.Volatility;
using TestResult = Backshift.Inference.TestResult;

namespace Backshift.Validation.Studies;

/// <summary>The tests that a backtest makes of a volatility model.</summary>
internal static class RiskStudies
{
    private const double Omega = 0.05;
    private const double Alpha = 0.1;
    private const double Beta = 0.85;
    private const int Degrees = 4;
    private const int FirstSample = 1000;

    public static Study OutOfSample { get; } =
        new(
            "risk-backtest",
            "Backtests of a value at risk",
            "Returns are a GARCH(1,1) of omega 0.05, alpha 0.1 and beta 0.85 with t(4) shocks, and n origins follow "
                + "1,000 returns. Size is with the true coefficients, and in the rows marked so, with those of one "
                + "fit to the 1,000. Power is against a normal GARCH(1,1) that is fitted to them.",
            Replicate
        )
        {
            Replications = 500,
        };

    private static void Replicate(Replication r)
    {
        if (!r.RunsCostlyParts)
        {
            return;
        }

        GarchSample sample = r.Draw.Garch(FirstSample + r.N, Omega, Alpha, Beta, shock: () => r.Draw.Student(Degrees));
        var returns = new Series(sample.Values);
        var student = new GarchModel { Distribution = Innovations.StudentT };
        var truth = new Dictionary<string, double>
        {
            ["const"] = 0,
            ["omega"] = Omega,
            ["alpha1"] = Alpha,
            ["beta1"] = Beta,
            ["nu"] = Degrees,
        };

        foreach ((string label, TestResult test) in Tests(student with { Fixed = truth }, returns, r.N))
        {
            r.Size(label, test);
        }

        foreach ((string label, TestResult test) in Tests(new GarchModel(), returns, r.N))
        {
            r.Power(label, test);
        }

        foreach ((string label, TestResult test) in Tests(student, returns, r.N))
        {
            r.Size($"{label}, fitted", test, Replication.Invalid);
        }
    }

    private static IEnumerable<(string Label, TestResult Test)> Tests(GarchModel model, Series returns, int origins)
    {
        var backtest = new Backtest
        {
            Model = model,
            RiskLevels = [97.5, 99],
            Origins = origins,
            RefitEvery = 0,
            Options = new() { Levels = [] },
        };
        return from level in backtest.Run(returns).RiskAccuracies
            from test in new[] { level.Kupiec, level.Christoffersen, level.Shortfall }
            select (Invariant($"`{test.Name}`, {level.Level}%"), test);
    }
}
