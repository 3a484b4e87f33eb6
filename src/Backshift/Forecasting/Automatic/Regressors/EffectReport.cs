using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>The effects of a mixture's regressors, as shown and saved. Appended rows do not revise them.</summary>
internal sealed record EffectReport(RegressorEffect[] Effects, string[] Sentences)
{
    public const string SavedName = "effects";

    public static EffectReport Empty { get; } = new([], []);

    /// <summary>The report of a saved mixture. One of format version 1 has none.</summary>
    public static EffectReport Load(DocumentNode mixture)
    {
        if (!mixture.Has(SavedName))
        {
            return Empty;
        }

        DocumentNode saved = mixture.Child(SavedName);
        return new EffectReport(Array.ConvertAll(saved.Children("each"), LoadEffect), saved.Texts("sentences"));
    }

    /// <summary>The JSON array <c>effects</c>, and the same table for people if it has any rows.</summary>
    public static TableSection Section(IReadOnlyList<RegressorEffect> effects)
    {
        string Heading(string text) => effects.Count > 0 ? text : "";
        TableColumn[] columns =
        [
            new("name", Heading("name"), i => effects[i].Name),
            new("effect", Heading("effect"), i => effects[i].Effect),
            new("lower", Heading("lower 95%"), i => effects[i].Lower),
            new("upper", Heading("upper 95%"), i => effects[i].Upper),
            new("from", Heading("from"), i => effects[i].From),
            new("to", Heading("to"), i => effects[i].To),
        ];
        return new TableSection("effects", "Effects of the regressors", effects.Count, columns);
    }

    public DocumentNode Save() => new() { { "each", Effects.Select(SaveEffect) }, { "sentences", Sentences } };

    private static RegressorEffect LoadEffect(DocumentNode saved)
    {
        double Size(string key) => saved.Number(key, missing: true);
        return new RegressorEffect(saved.Text("name"), Size("effect"), Size("lower"), Size("upper"))
        {
            From = saved.Number("from"),
            To = saved.Number("to"),
        };
    }

    private static DocumentNode SaveEffect(RegressorEffect effect) =>
        new()
        {
            { "name", effect.Name },
            { "effect", effect.Effect },
            { "lower", effect.Lower },
            { "upper", effect.Upper },
            { "from", effect.From },
            { "to", effect.To },
        };
}
