using Backshift.Data;
using Backshift.Inference;
using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>A calendar term as it was estimated.</summary>
/// <param name="Term">The term.</param>
/// <param name="Size">Its coefficient, on the pattern's scale.</param>
/// <param name="Error">The standard error of that, where it was estimated alone; otherwise zero.</param>
/// <param name="Occurrences">How often the term occurred in the history.</param>
internal sealed record PeriodEffect(PeriodTerm Term, double Size, double Error, int Occurrences)
{
    public static PeriodEffect Load(DocumentNode saved) =>
        new(
            PeriodTerm.Load(saved),
            saved.Number("size"),
            saved.Number("error"),
            saved.Integer("occurrences", 0, int.MaxValue)
        );

    public DocumentNode Save()
    {
        DocumentNode saved = Term.Save();
        saved.Add("size", Size);
        saved.Add("error", Error);
        saved.Add("occurrences", Occurrences);
        return saved;
    }
}

/// <summary>The calendar effects of weeks, months or quarters: a sum of terms, each times its size.</summary>
/// <param name="InLogs">Whether the sum is added to the logarithm of the response.</param>
/// <param name="Terms">The terms, in the order in which they were found.</param>
internal sealed record PeriodPattern(bool InLogs, PeriodEffect[] Terms) : CalendarPattern(InLogs)
{
    public const string SavedKind = "periods";

    /// <summary>The summary names this many of the largest effects.</summary>
    private const int MostNamed = 3;

    public override string Kind => SavedKind;

    /// <summary>Whether the date of a week is its last day, and not its first.</summary>
    public bool WeeksEndOnDate { get; init; }

    /// <summary>The names of the given holidays that show no effect.</summary>
    public string[] WithoutEffect { get; init; } = [];

    public override IReadOnlyList<CalendarEffect> Effects => Reported;

    /// <summary>The terms in the data's units.</summary>
    public CalendarEffect[] Reported { get; init; } = [];

    public static PeriodPattern Read(DocumentNode saved, TimeIndex next)
    {
        var pattern = new PeriodPattern(saved.Flag("log"), Array.ConvertAll(saved.Children("terms"), PeriodEffect.Load))
        {
            WeeksEndOnDate = saved.Flag("weeks_end_on_date"),
            WithoutEffect = saved.Texts("without_effect"),
            Reported = Array.ConvertAll(saved.Children("effects"), CalendarFormat.Load),
        };
        if (pattern.InLogs && Array.Exists(pattern.Terms, term => !double.IsNormal(Math.Exp(term.Size))))
        {
            throw DocumentNode.Damaged("size");
        }

        if (!PeriodDays.Suits(next))
        {
            throw DocumentNode.Damaged("pattern");
        }

        return pattern;
    }

    /// <summary>
    /// Only weeks get the variance of the estimates. In months the season makes up for most of an error in them.
    /// </summary>
    public override CalendarShift[] Over(TimeIndex time)
    {
        var shifts = new CalendarShift[time.Length];
        if (time.Length == 0)
        {
            return shifts;
        }

        var periods = new PeriodDays(time, WeeksEndOnDate);
        foreach (PeriodEffect effect in Terms)
        {
            double[] column = effect.Term.Column(periods);
            double error = PeriodDays.AreWeeks(time) ? effect.Error : 0;
            for (int t = 0; t < shifts.Length; t++)
            {
                double doubt = error * column[t];
                shifts[t] = new(shifts[t].Effect + (effect.Size * column[t]), shifts[t].Variance + (doubt * doubt));
            }
        }

        return shifts;
    }

    public override IEnumerable<string> Sentences()
    {
        if (Terms.Length > 0)
        {
            IEnumerable<CalendarEffect> largest = Reported.OrderByDescending(effect => Math.Abs(effect.Effect));
            List<string> named = [.. largest.Take(MostNamed).Select(Describe)];
            if (Terms.Length > MostNamed)
            {
                named.Add(Wording.Count(Terms.Length - MostNamed, "smaller effect"));
            }

            yield return $"The forecast allows for the calendar: {Wording.List(named)}.";
        }

        if (Terms.Length > 0 && WeeksEndOnDate)
        {
            yield return "Each week is taken to end on its date.";
        }

        if (WithoutEffect.Length > 0)
        {
            string names =
                WithoutEffect.Length > MostNamed
                    ? Invariant($"{WithoutEffect.Length} of the given holidays")
                    : Wording.List(WithoutEffect.Select(Wording.Quote), "or");
            yield return $"The history shows no effect of {names}, beyond what the season and the other effects hold.";
        }
    }

    public override IEnumerable<Warning> Warnings(TimeIndex time)
    {
        bool usesList = Array.Exists(Terms, effect => effect.Term is EventWindow { Event: ListedDays });
        if (usesList && ListEnd is { } end && new PeriodDays(time, WeeksEndOnDate).PeriodOf(end) < time.Length - 1)
        {
            yield return ListWarnings.Ended(end);
        }
    }

    public override void Save(DocumentNode saved)
    {
        saved.Add("weeks_end_on_date", WeeksEndOnDate);
        saved.Add("terms", Terms.Select(term => term.Save()));
        saved.Add("without_effect", WithoutEffect);
        saved.Add("effects", Reported.Select(CalendarFormat.Save));
    }

    private static string Describe(CalendarEffect effect)
    {
        string amount = RoundNumbers.Significant(effect.Effect, digits: 3);
        return $"{Wording.Printable(effect.Name)} ({(effect.Effect > 0 ? "+" : "")}{amount})";
    }
}
