using Backshift.Data;

namespace Backshift.Formulas;

/// <summary><c>trend</c>: 1, 2, 3 and so on, from the first period of the data.</summary>
internal sealed class TrendTerm() : KeywordTerm(TermKeywords.Trend)
{
    public override double[] Evaluate(Evaluator evaluator)
    {
        int earlierPeriods = evaluator.Table.Time.Start;
        return evaluator.ByPeriod(period => earlierPeriods + period + 1.0);
    }
}
