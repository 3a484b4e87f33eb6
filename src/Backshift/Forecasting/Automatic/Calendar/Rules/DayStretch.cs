using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>Some days in a row that begin with another rule's day.</summary>
internal sealed record DayStretch(string Title, DayRule Start, int Length) : DayRule
{
    public const string SavedKind = "stretch";

    public override string Name => Title;

    public static DayStretch Read(DocumentNode saved) =>
        new(saved.Text("name"), Load(saved.Child("from")), saved.Integer("days", 1, DayOfMonth.LongestMonth));

    public override IEnumerable<int> Between(int first, int last) =>
        Start
            .Between(first - Length + 1, last)
            .SelectMany(day => Enumerable.Range(day, Length))
            .Where(day => day >= first && day <= last);

    public override DocumentNode Save() =>
        new()
        {
            { "rule", SavedKind },
            { "name", Title },
            { "from", Start.Save() },
            { "days", Length },
        };
}
