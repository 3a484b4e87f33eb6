using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>Where a holiday is observed when it falls at a weekend.</summary>
internal enum Observance
{
    /// <summary>On the Monday after, as in Britain.</summary>
    Monday,

    /// <summary>On the Friday before a Saturday and the Monday after a Sunday, as in the United States.</summary>
    NearestWeekday,

    /// <summary>On the Monday after a Sunday, and not at all for a Saturday, as in Japan.</summary>
    SundayOnly,

    /// <summary>Two days later, as where Christmas Day and Boxing Day each get a day.</summary>
    TwoDaysLater,
}

/// <summary>The weekday that stands in for a date in the years when that falls at a weekend.</summary>
internal sealed record DayInLieu(FixedDate Date, Observance Observance) : DayRule
{
    public const string SavedKind = "in-lieu";

    /// <summary>No day in lieu is further from its date.</summary>
    private const int Reach = 2;

    public override string Name => $"day in lieu of {Date.Name}";

    public static DayInLieu Read(DocumentNode saved) =>
        new(FixedDate.Read(saved.Child("of")), saved.Choice<Observance>("observance"));

    /// <summary>The day that stands in for a given one; null if none does.</summary>
    public static int? For(int day, Observance observance) =>
        (WeekdayOf(day), observance) switch
        {
            (DayOfWeek.Saturday or DayOfWeek.Sunday, Observance.TwoDaysLater) => day + 2,
            (DayOfWeek.Saturday, Observance.Monday) => day + 2,
            (DayOfWeek.Saturday, Observance.NearestWeekday) => day - 1,
            (DayOfWeek.Sunday, _) => day + 1,
            _ => null,
        };

    public override IEnumerable<int> Between(int first, int last) =>
        Date.Between(first - Reach, last + Reach)
            .Select(day => For(day, Observance))
            .OfType<int>()
            .Where(day => day >= first && day <= last);

    public override DocumentNode Save() =>
        new()
        {
            { "rule", SavedKind },
            { "of", Date.Save() },
            { "observance", Wording.Kebab(Observance) },
        };
}
