using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>The day that lies a fixed number of days after another, or before it.</summary>
internal sealed record OffsetDay(DayRule Anchor, int Days) : DayRule
{
    public const string SavedKind = "offset";

    /// <summary>Half a year, beyond which a day is nearer to the next anchor.</summary>
    private const int Furthest = 183;

    public override string Name => (Anchor as MovableFeast)?.NameOfDay(Days) ?? RelativeName;

    private string RelativeName
    {
        get
        {
            string distance = Math.Abs(Days) == 1 ? "day" : Wording.Count(Math.Abs(Days), "day");
            string article = Anchor is NthWeekday or DayOfMonth or DayInLieu ? "the " : "";
            return $"{distance} {(Days < 0 ? "before" : "after")} {article}{Anchor.Name}";
        }
    }

    public static OffsetDay Read(DocumentNode saved) =>
        new(Load(saved.Child("from")), saved.Integer("days", -Furthest, Furthest));

    public override IEnumerable<int> Between(int first, int last) =>
        Anchor.Between(first - Days, last - Days).Select(day => day + Days);

    public override DocumentNode Save() =>
        new()
        {
            { "rule", SavedKind },
            { "from", Anchor.Save() },
            { "days", Days },
        };
}
