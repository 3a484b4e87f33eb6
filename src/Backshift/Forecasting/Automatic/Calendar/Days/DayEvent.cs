using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The effect a + b g of an event, where g is the gap from the time in hand to the day of rest.</summary>
/// <param name="Amount">a, which is the same on any day of the week.</param>
/// <param name="RestShare">b, which is 1 for a holiday that is like a Sunday.</param>
internal readonly record struct DayEffect(double Amount, double RestShare)
{
    public double At(double gap) => Amount + (RestShare * gap);

    public DayEffect Times(double share) => new(share * Amount, share * RestShare);
}

/// <summary>An event, and what it does.</summary>
internal sealed record DayEvent(DayRule Rule, DayEffect Effect)
{
    /// <summary>
    /// What it adds to the variance of a forecast: its changes from year to year, and its estimate's.
    /// </summary>
    public double Variance { get; init; }

    /// <summary>Whether the value was zero whenever it occurred.</summary>
    public bool IsClosed { get; init; }

    /// <summary>Whether it shares one estimate with the other given holidays, for want of days of its own.</summary>
    public bool IsPooled { get; init; }

    public CalendarEffect Report { get; init; } = new(Rule.Name, Effect: 0, Occurrences: 0);

    /// <summary>The reported effect as a share of an ordinary day; NaN where the data can be negative.</summary>
    public double Share { get; init; }

    /// <summary>
    /// Days of the month add to whatever else falls on them. Of other events, only the strongest counts.
    /// </summary>
    public bool IsMonthly => Rule is DayOfMonth;

    public static DayEvent Load(DocumentNode saved)
    {
        var effect = new DayEffect(saved.Number("amount"), saved.Number("rest_share"));
        var loaded = new DayEvent(DayRule.Load(saved.Child("when")), effect)
        {
            Variance = saved.Number("variance"),
            IsClosed = saved.Flag("closed"),
            IsPooled = saved.Flag("pooled"),
            Report = CalendarFormat.Load(saved),
            Share = saved.Number("share", missing: true),
        };
        if (loaded.Variance < 0)
        {
            throw DocumentNode.Damaged("variance");
        }

        return loaded;
    }

    public DocumentNode Save()
    {
        DocumentNode saved = CalendarFormat.Save(Report);
        saved.Add("share", Share);
        saved.Add("when", Rule.Save());
        saved.Add("amount", Effect.Amount);
        saved.Add("rest_share", Effect.RestShare);
        saved.Add("variance", Variance);
        saved.Add("closed", IsClosed);
        saved.Add("pooled", IsPooled);
        return saved;
    }
}
