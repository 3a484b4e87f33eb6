using Backshift.Arima;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>Describes the fitted mixture of an automatic forecast.</summary>
internal static class MixtureDescription
{
    /// <summary>People are shown this many of the heaviest models, and programs all.</summary>
    private const int MostShown = 6;

    public static Description Of(MixtureFit fit, string sample, int observations, IReadOnlyList<string> notes)
    {
        IReadOnlyList<MixtureComponent> components = fit.Components;
        string[] allNotes = [.. UnshownNote(components), .. notes];
        Section[] sections =
        [
            Summary(fit, sample, observations),
            EffectReport.Section(fit.RegressorEffects),
            CalendarFormat.ForPrograms(fit.CalendarEffects),
            .. CalendarFormat.ForPeople(fit.CalendarEffects),
            OutlierFormat.Section(fit.Outliers),
            ModelsForPrograms(components),
            ModelsForPeople(components),
            new NoteSection("notes", "", allNotes),
        ];
        IEnumerable<Section> background = sections.Select(section => section with { Place = SectionPlace.Background });
        var findings = new NoteSection("findings", "", fit.Findings) { Place = SectionPlace.Opening };
        return new Description($"Automatic forecast of {fit.Formula}", [.. background, findings], fit.Warnings);
    }

    private static FieldSection Summary(MixtureFit fit, string sample, int observations)
    {
        double[] seasons = [.. fit.Seasons];
        Field[] fields =
        [
            new("model", "model", fit.ModelName),
            new("formula", "", fit.Formula.ToString()),
            new("method", "", "mixture"),
            new("frequency", "", Wording.Kebab(fit.Origin.Next.Frequency)),
            new("sample", "sample", sample),
            new("nobs", "observations", observations),
            new("converged", "", true),
            new("seasons", "", seasons),
            new("", "season", Cell.Of(SeasonsInWords(seasons, fit.Origin.Next.Cycles))),
        ];
        return new FieldSection("", "How it was made", fields);
    }

    private static Message SeasonsInWords(double[] seasons, double[] calendarCycles)
    {
        if (seasons.Length > 0)
        {
            return Wording.List(seasons.Select(season => Wording.Number(season, digits: 5))) + " periods";
        }

        return calendarCycles.Length > 0 ? "none found" : Message.Of($"none (give {Setting.Period} to look for one)");
    }

    private static TableSection ModelsForPrograms(IReadOnlyList<MixtureComponent> components)
    {
        TableColumn[] columns =
        [
            new("weight", "", i => components[i].Weight),
            new("scale", "", i => Scale(components[i])),
            new("group", "", i => components[i].Group),
            new("model", "", i => components[i].ModelName),
        ];
        return new TableSection("components", "Models", components.Count, columns);
    }

    private static TableSection ModelsForPeople(IReadOnlyList<MixtureComponent> components)
    {
        TableColumn[] columns =
        [
            new("weight", "weight", i => Math.Round(components[i].Weight, 3)),
            new("scale", "scale", i => Scale(components[i])),
            new("group", "group", i => components[i].Group),
            new("model", "model", i => components[i].ModelName),
        ];
        return new TableSection("", "Models", Math.Min(MostShown, components.Count), columns);
    }

    private static string Scale(MixtureComponent component) => component.InLogs ? "log" : "data";

    private static string[] UnshownNote(IReadOnlyList<MixtureComponent> components)
    {
        if (components.Count <= MostShown)
        {
            return [];
        }

        string models = Wording.Count(components.Count - MostShown, "model");
        double weight = components.Skip(MostShown).Sum(component => component.Weight);
        return [$"The other {models} together weigh {Wording.Number(weight, digits: 2)}."];
    }
}
