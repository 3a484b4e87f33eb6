using Backshift.Inference;

namespace Backshift.Panel;

/// <summary>
/// Wooldridge's (2002) test of serial correlation, which holds in short panels under any kind of effects. White-noise
/// errors give the first-difference residuals a slope of -1/2 on their lag; this is the F test of that, clustered by
/// unit.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Wooldridge>))]
public sealed record Wooldridge : PanelTest
{
    private const double WhiteNoiseSlope = -0.5;

    internal override Finding Finding => Finding.SerialCorrelation;

    private protected override string Name => "wooldridge";

    private protected override bool HoldsUnderWeights => true;

    private protected override TestResult Run(PanelRows rows, Fit fit, CancellationToken cancellation)
    {
        var slope = DifferenceSlope.Of(rows, subject: $"The {Name} test", cancellation);
        if (!(slope.Variance > 0))
        {
            return TestResult.Undefined(Name, "the differences are fitted exactly");
        }

        double statistic = Math.Pow(slope.Value - WhiteNoiseSlope, 2) / slope.Variance;
        string settings = $"slope {Wording.Number(slope.Value, digits: 3)} in {Wording.Count(slope.Pairs, "pair")}";
        bool isOversized = rows.Dummies is not null && slope.Units < CovarianceWarnings.FewUnits;
        Warning[] warnings = isOversized ? [FewUnits(slope.Units)] : [];
        return TestResult.F(Name, statistic, numerator: 1, slope.Units - 1, SerialCorrelation, settings, warnings);
    }

    /// <summary>Time effects tie the units' residuals to each other, which clustering by unit overlooks.</summary>
    private Warning FewUnits(int units) =>
        new(
            WarningCode.SmallSample,
            $"With time effects and only {Wording.Count(units, "unit")}, the {Name} test rejects too often."
        );
}
