namespace Backshift.Inference;

/// <summary>Matches the tests that several fits carry in rows.</summary>
internal static class TestRows
{
    private const string Wald = "wald";
    private const string WaldF = "wald-f";

    /// <summary>The tests whose settings say which hypothesis is tested, and not only how.</summary>
    private static readonly string[] NamedBySettings = ["granger", "chow"];

    /// <summary>A row for each test and hypothesis. Settings that differ by fit are told in a note.</summary>
    public static ComparisonRow[] Of(LabelledFit[] fits)
    {
        HashSet<string> repeated =
        [
            .. fits.SelectMany(column => column.Fit.KeptTests.GroupBy(test => (test.Name, test.Restrictions)))
                .Where(like => like.Count() > 1)
                .Select(like => like.Key.Name),
            .. NamedBySettings,
        ];
        string NameOf(KeptTest test)
        {
            string settings = repeated.Contains(test.Name) ? WithoutCovariance(test.Settings) : "";
            string hypothesis = test.Restrictions == "" ? settings : test.Restrictions;
            return hypothesis == "" ? test.Name : $"{test.Name}: {hypothesis}";
        }

        IEnumerable<string> names = fits.SelectMany(column => column.Fit.KeptTests).Select(NameOf).Distinct();
        KeptTest? Find(LabelledFit column, string name) =>
            column.Fit.KeptTests.FirstOrDefault(test => NameOf(test) == name);
        return [.. names.Select(name => RowOf(name, Array.ConvertAll(fits, column => Find(column, name)), fits))];
    }

    /// <summary>
    /// Whether a row is shown where no tests are named: some fit was asked for it, and of the several tests of one
    /// restriction it is Wald's, as an F where there is one.
    /// </summary>
    public static bool IsShownUnasked(ComparisonRow row, LabelledFit[] fits)
    {
        bool IsWanted(KeptTest? test, LabelledFit column)
        {
            if (test is null || test.IsUsual)
            {
                return false;
            }

            bool hasF = OfRestrictions(column.Fit, test).Any(other => other.Name == WaldF);
            return test.Restrictions == "" || test.Name == (hasF ? WaldF : Wald);
        }

        return row.Tests.Zip(fits, IsWanted).Contains(true);
    }

    /// <summary>The covariance, which settings name last, is each fit's own and no part of a hypothesis.</summary>
    private static string WithoutCovariance(string settings)
    {
        int comma = settings.LastIndexOf(", ", StringComparison.Ordinal);
        return comma > 0 && settings.EndsWith(" covariance", StringComparison.Ordinal) ? settings[..comma] : settings;
    }

    private static IEnumerable<KeptTest> OfRestrictions(Fit fit, KeptTest test) =>
        fit.KeptTests.Where(other => other.Restrictions == test.Restrictions);

    private static ComparisonRow RowOf(string name, KeptTest?[] tests, LabelledFit[] fits)
    {
        List<Warning> warnings = [];
        List<(string Label, string Settings)> settings = [];
        foreach ((KeptTest? test, LabelledFit column) in tests.Zip(fits))
        {
            if (test is null)
            {
                continue;
            }

            // The F form shares the doubts about the statistic that it is made from.
            KeptTest source =
                test.Name == WaldF
                    ? OfRestrictions(column.Fit, test).FirstOrDefault(other => other.Name == Wald) ?? test
                    : test;
            warnings.AddRange(source.Warnings.Select(warning => EstimateRows.Labelled(column.Label, warning)));
            settings.Add((column.Label, SettingsOf(test, name)));
        }

        return new ComparisonRow(RowRole.Test, name)
        {
            Aliases = [tests.OfType<KeptTest>().First().Name],
            Tests = tests,
            Warnings = [.. warnings],
            Notes = NoteOn(settings),
        };
    }

    private static string SettingsOf(KeptTest test, string rowName)
    {
        string first = Wording.Number(test.DegreesOfFreedom, digits: 10);
        string second = Wording.Number(test.DenominatorDegreesOfFreedom, digits: 10);
        string degrees = (test.DegreesOfFreedom, test.DenominatorDegreesOfFreedom) switch
        {
            (double.NaN, _) => "",
            (_, double.NaN) => $"df {first}",
            _ => $"F({first}, {second})",
        };

        // What the row's name says is not said again.
        string named = WithoutCovariance(test.Settings);
        bool isNamed = rowName.EndsWith(named, StringComparison.Ordinal);
        string settings = isNamed ? test.Settings[named.Length..].TrimStart(',', ' ') : test.Settings;
        return string.Join(", ", new[] { settings, degrees }.Where(part => part != ""));
    }

    private static string[] NoteOn(List<(string Label, string Settings)> settings)
    {
        IGrouping<string, string>[] groups = [.. settings.GroupBy(each => each.Settings, each => each.Label)];
        IEnumerable<string> parts = groups
            .Where(group => group.Key != "")
            .Select(group => groups.Length == 1 ? group.Key : $"{group.Key} in {Wording.List(group)}");
        string note = string.Join("; ", parts);
        return note == "" ? [] : [note];
    }
}
