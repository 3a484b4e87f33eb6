using Backshift.Inference;
using Backshift.Volatility;
using MathNet.Numerics.Distributions;

namespace Backshift.Forecasting;

/// <summary>The verdict on a volatility model, in sentences: the whole, each level, and each benchmark.</summary>
internal static class RiskVerdict
{
    private const double Size = 0.05;

    /// <summary>With fewer breaches expected, a value at risk that is far out can pass every test.</summary>
    private const int FewestExpected = 5;

    /// <summary>The least probability that a percentage with one decimal shows.</summary>
    private const double SmallestShare = 0.001;

    public static string[] Of(RiskBacktest risk) =>
        [Headline(risk), .. risk.Levels.Select(OfLevel), .. risk.Variances[1..].Select(OfBenchmark)];

    /// <summary>A method's name in a table or a sentence.</summary>
    public static string Spell(VarianceMethod method) =>
        method switch
        {
            VarianceMethod.Constant => "constant variance",
            VarianceMethod.Ewma => "exponentially weighted average",
            _ => "model",
        };

    /// <summary>
    /// Of so many tests one often rejects a true model, so it fails only where one rejects at the size divided by their
    /// number (Bonferroni), or in the red zone.
    /// </summary>
    public static bool Fails(RiskBacktest risk) =>
        MisstatesRisk(risk) || LostTests(risk).Any(test => test.PValue < StrictSize(risk));

    public static string Headline(RiskBacktest risk)
    {
        if (Fails(risk))
        {
            return MisstatesRisk(risk)
                ? "The model fails: do not rely on its value at risk and expected shortfall."
                : "The model fails: a simpler rule forecasts the variance better.";
        }

        IEnumerable<TestResult> tests = risk.Levels.SelectMany(level => level.Tests).Concat(LostTests(risk));
        if (risk.Levels.Any(level => level.Zone == BaselZone.Yellow) || tests.Any(test => test.Rejects))
        {
            return "The model is in doubt: there is evidence against it, which among so many tests could be chance.";
        }

        RiskAccuracy highest = risk.Levels[^1];
        if (highest.Expected < FewestExpected)
        {
            double needed = Math.Ceiling(Math.Round(FewestExpected * 100 / (100 - highest.Level), 6));
            return Invariant($"Nothing speaks against the model, but a {highest.Level}% value at risk takes ")
                + Invariant($"at least {needed:0} origins to judge.");
        }

        return "The model passes: no test rejects its value at risk or its expected shortfall.";
    }

    private static double StrictSize(RiskBacktest risk) =>
        Size / (risk.Levels.Sum(level => level.Tests.Length) + risk.Variances.Length - 1);

    private static bool MisstatesRisk(RiskBacktest risk) =>
        risk.Levels.Any(level => level.Zone == BaselZone.Red)
        || risk.Levels.SelectMany(level => level.Tests).Any(test => test.PValue < StrictSize(risk));

    /// <summary>The tests against those benchmarks whose loss is the smaller.</summary>
    private static IEnumerable<TestResult> LostTests(RiskBacktest risk) =>
        risk.Variances[1..].Select(row => row.DieboldMariano!).Where(test => test.Statistic > 0);

    private static string OfLevel(RiskAccuracy level)
    {
        string record =
            Invariant($"The {level.Level}% value at risk was breached in {level.Breaches} of ")
            + Invariant($"{Wording.Count(level.Count, "period")}, with {level.Expected:0.#} expected: ")
            + $"Basel's {Wording.Kebab(level.Zone)} zone.";
        List<string> sentences = [record];
        if (level.Kupiec.Rejects)
        {
            string fault = level.Breaches > level.Expected ? "too often" : "too seldom";
            sentences.Add($"That is {fault} (Kupiec, {Evidence(level.Kupiec)}).");
            if (level.Expected < FewestExpected)
            {
                sentences.Add(ExactChance(level));
            }
        }
        else if (level.Christoffersen.Rejects)
        {
            sentences.Add($"The breaches do not come at random (Christoffersen, {Evidence(level.Christoffersen)}).");
        }

        if (level.Shortfall.Rejects)
        {
            sentences.Add($"The breaches are deeper than the model expects ({Evidence(level.Shortfall)}).");
        }

        return string.Join(' ', sentences);
    }

    /// <summary>
    /// With few breaches expected, Kupiec's chi-square overstates the evidence. It rejects a record with no breach in
    /// 200 periods at 99%, which a correct value at risk has 13% of the time.
    /// </summary>
    private static string ExactChance(RiskAccuracy level)
    {
        double rate = RiskOptions.Tail(level.Level);
        bool tooMany = level.Breaches > level.Expected;
        double chance = tooMany
            ? 1 - Binomial.CDF(rate, level.Count, level.Breaches - 1)
            : Binomial.CDF(rate, level.Count, level.Breaches);
        string share =
            chance < SmallestShare ? Invariant($"under {100 * SmallestShare:0.#}") : Invariant($"{100 * chance:0.#}");
        return "With so few expected that p-value is rough: a correct value at risk has "
            + $"this {(tooMany ? "many" : "few")} in {share}% of such records.";
    }

    private static string OfBenchmark(VarianceAccuracy benchmark)
    {
        TestResult test = benchmark.DieboldMariano!;
        string name = Spell(benchmark.Method);
        if (test.PValue is null)
        {
            return $"Against the {name}: {test.Warnings[0].Message}";
        }

        string finding = $"cannot be told from the {name}";
        if (test.Rejects)
        {
            finding = test.Statistic < 0 ? $"is better than the {name}" : $"is worse than the {name}";
        }

        return $"At 5% the model's variance {finding} (Diebold-Mariano on QLIKE, {Evidence(test)}).";
    }

    private static string Evidence(TestResult test) => AccuracySections.Evidence(test.PValue!.Value);
}
