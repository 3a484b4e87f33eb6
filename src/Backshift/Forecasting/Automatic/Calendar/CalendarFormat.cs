using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Calendar effects as they are shown and saved.</summary>
internal static class CalendarFormat
{
    /// <summary>People are shown this many of the largest effects, and programs all.</summary>
    private const int MostShown = 10;

    /// <summary>The JSON array <c>calendar</c>.</summary>
    public static TableSection ForPrograms(IReadOnlyList<CalendarEffect> effects)
    {
        TableColumn[] columns =
        [
            new("name", "", i => effects[i].Name),
            new("effect", "", i => effects[i].Effect),
            new("occurrences", "", i => effects[i].Occurrences),
        ];
        return new TableSection("calendar", "Calendar effects", effects.Count, columns);
    }

    /// <summary>A table of the largest effects; none where there are none.</summary>
    public static Section[] ForPeople(IReadOnlyList<CalendarEffect> effects)
    {
        CalendarEffect[] shown = [.. effects.OrderByDescending(effect => Math.Abs(effect.Effect)).Take(MostShown)];
        TableColumn[] columns =
        [
            new("name", "name", i => shown[i].Name),
            new("effect", "effect", i => shown[i].Effect),
            new("occurrences", "occurrences", i => shown[i].Occurrences),
        ];
        string share = effects.Count > MostShown ? Invariant($", the largest {MostShown} of {effects.Count}") : "";
        return shown.Length == 0 ? [] : [new TableSection("", $"Calendar effects{share}", shown.Length, columns)];
    }

    public static DocumentNode Save(CalendarEffect effect) =>
        new()
        {
            { "name", effect.Name },
            { "effect", effect.Effect },
            { "occurrences", effect.Occurrences },
        };

    public static CalendarEffect Load(DocumentNode saved) =>
        new(saved.Text("name"), saved.Number("effect"), saved.Integer("occurrences", 0, int.MaxValue));
}
