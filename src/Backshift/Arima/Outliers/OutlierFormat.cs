using Backshift.Persistence;
using Backshift.Presentation;

namespace Backshift.Arima;

/// <summary>Outliers as programs read them, and as they are saved.</summary>
internal static class OutlierFormat
{
    /// <summary>The JSON array <c>outliers</c>. People are told of them in other ways.</summary>
    public static TableSection Section(IReadOnlyList<Outlier> outliers)
    {
        TableColumn[] columns =
        [
            new("time", "", i => outliers[i].Time),
            new("until", "", i => outliers[i].Until),
            new("kind", "", i => Wording.Kebab(outliers[i].Kind)),
            new("value", "", i => outliers[i].Value),
            new("expected", "", i => outliers[i].Expected),
        ];
        return new TableSection("outliers", "Outliers", outliers.Count, columns);
    }

    public static DocumentNode Save(Outlier outlier)
    {
        var saved = new DocumentNode
        {
            { "kind", Wording.Kebab(outlier.Kind) },
            { "time", outlier.Time },
            { "value", outlier.Value },
            { "expected", outlier.Expected },
        };
        if (outlier.Until is { } until)
        {
            saved.Add("until", until);
        }

        return saved;
    }

    public static Outlier Load(DocumentNode saved)
    {
        OutlierKind kind = saved.Choice<OutlierKind>("kind");
        string? until = kind == OutlierKind.Episode ? saved.Text("until") : null;
        double value = saved.Number("value", missing: true);
        return new Outlier(saved.Text("time"), until, kind, value, saved.Number("expected", missing: true));
    }
}
