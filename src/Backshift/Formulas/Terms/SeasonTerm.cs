using Backshift.Data;

namespace Backshift.Formulas;

/// <summary><c>season</c>: a dummy for each season. Beside a constant, the first season is the base.</summary>
internal sealed class SeasonTerm() : KeywordTerm(TermKeywords.Season)
{
    public override IEnumerable<Regressor> Expand(Name term, TermExpansion expansion)
    {
        TimeIndex time = expansion.Time;
        int period = time.Period;
        if (period <= 1)
        {
            throw new InputException(
                Message.Of($"'season' needs a season length, and this data has none. Give {Setting.Period}.")
            );
        }

        Regressor Dummy(int season) =>
            expansion.DeterministicColumn(term.Text + Wording.Integer(season + 1), term, t =>
                time.SeasonAt(t, period) == season ? 1 : 0
            );

        int first = expansion.HasConstant ? 1 : 0;
        return Enumerable.Range(first, period - first).Select(Dummy);
    }
}
