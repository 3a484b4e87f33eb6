using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// Times that are closed: by a flag, or at a place in the season. They are forecast as zero, and are missing values to
/// the later stages and the members, which can then take logarithms and do not mistake them for sparse demand.
/// </summary>
/// <param name="Flags">The conditions on regressors.</param>
/// <param name="Seasons">The places in seasons, for zeros that no flag explains.</param>
internal sealed record ClosedStage(ClosedFlag[] Flags, ClosedSeasons[] Seasons) : Stage
{
    public const string SavedKind = "closed";

    /// <summary>One zero is no habit.</summary>
    public const int FewestZeros = 2;

    public override string Kind => SavedKind;

    /// <summary>
    /// The times of the week that <see cref="ZeroCalendar"/> has left out, in words; otherwise empty.
    /// </summary>
    public string LeftOut { get; init; } = "";

    /// <summary>
    /// The places in seasons that only a flag has closed so far. It may open them, but nothing is known of them.
    /// </summary>
    public ClosedSeasons[] FlaggedSeasons { get; init; } = [];

    /// <summary>The regressors that vary at closed times alone. Only the fit asks, so they are not saved.</summary>
    public int[] IdleColumns { get; init; } = [];

    /// <summary>The warning for a value at a closed time among the rows that were last appended.</summary>
    public Warning[] Warnings { get; private init; } = [];

    /// <summary>
    /// Whether a series can have closed times. Lags of the response would be fed forecasts that know nothing of them.
    /// </summary>
    public static bool Suits(Design rows) =>
        rows.Formula.Response.Bare is Name
        && !rows.HasLaggedResponse
        && rows.Response.Contains(0)
        && RowsInUse(rows.Response).Any();

    /// <summary>The observed rows from the first that is not zero to the last, since a launch closes nothing.</summary>
    public static IEnumerable<int> RowsInUse(double[] response)
    {
        int first = Math.Max(0, Array.FindIndex(response, value => Math.Abs(value) > 0));
        int end = Array.FindLastIndex(response, value => Math.Abs(value) > 0) + 1;
        return Enumerable.Range(first, end - first).Where(t => !double.IsNaN(response[t]));
    }

    /// <summary>The stage with these flags and any closed seasons; null if nothing at all is closed.</summary>
    public static StageResult? Find(Design rows, ClosedFlag[] flags, CancellationToken cancellation)
    {
        var stage = new ClosedStage(flags, Seasons: []) { LeftOut = ZeroCalendar.InWords(rows.Time) };
        Design open = stage.Append(rows, cancellation).Rows;
        foreach (int period in ClosedSeasons.PeriodsOf(rows.Time))
        {
            if (ClosedSeasons.Find(open, period) is { } closed)
            {
                stage = stage with { Seasons = [.. stage.Seasons, closed] };
                open = stage.Append(rows, cancellation).Rows;
            }
            else if (flags.Length > 0 && ClosedSeasons.Find(rows, period) is { } flagged)
            {
                stage = stage with { FlaggedSeasons = [.. stage.FlaggedSeasons, flagged] };
            }
        }

        return stage.Sentences().Any() ? new StageResult(stage, open) : null;
    }

    public static ClosedStage Load(DocumentNode saved, FormulaState state)
    {
        int regressors = state.Regressors().Length;
        ClosedFlag[] flags = Array.ConvertAll(saved.Children("flags"), flag => ClosedFlag.Load(flag, regressors));
        ClosedSeasons[] SeasonsAt(string key) =>
            Array.ConvertAll(saved.Children(key), season => ClosedSeasons.Load(season, state.Next));

        return new ClosedStage(flags, SeasonsAt("seasons"))
        {
            LeftOut = saved.Text("left_out"),
            FlaggedSeasons = saved.Has("flagged_seasons") ? SeasonsAt("flagged_seasons") : [],
        };
    }

    /// <summary>The warning for the first value that is not zero in a closed period; none if there is none.</summary>
    public static Warning[] WarnOfSales(Design rows, bool[] closed)
    {
        bool IsSale(int t) => closed[t] && Math.Abs(rows.Response[t]) > 0;
        int sale = Enumerable.Range(0, rows.Length).FirstOrDefault(IsSale, -1);
        if (sale < 0)
        {
            return [];
        }

        string text =
            $"The value at {rows.Where(sale)} is left out, since such times had always been zero, and they are still "
            + "forecast so. If they are open now, fit the model again.";
        return [new Warning(WarningCode.SuspectData, text)];
    }

    public override void Save(DocumentNode saved)
    {
        saved.Add("flags", Flags.Select(flag => flag.Save()));
        saved.Add("seasons", Seasons.Select(season => season.Save()));
        saved.Add("flagged_seasons", FlaggedSeasons.Select(season => season.Save()));
        saved.Add("left_out", LeftOut);
    }

    public override IEnumerable<string> Sentences()
    {
        string[] times = [.. Flags.Select(flag => $"when {flag.When}"), .. Seasons.Select(season => season.When)];
        if (times.Length > 0)
        {
            yield return $"It has always been zero {string.Join(", and ", times)}, so it is forecast as zero then.";
        }

        if (LeftOut.Length > 0)
        {
            yield return $"These times have always been zero, and are forecast so: {LeftOut}.";
        }
    }

    /// <summary>Whether a regressor speaks of closed times, which are this stage's and no member's.</summary>
    public bool Explains(int regressor) =>
        IdleColumns.Contains(regressor) || Array.Exists(Flags, flag => flag.Column == regressor);

    /// <summary>Whether each period is closed. With no regressors, whether it usually is.</summary>
    public bool[] ClosedIn(TimeIndex time, Regressor[]? regressors)
    {
        bool IsFlagged(int t) =>
            regressors is null
                ? Array.Exists(FlaggedSeasons, season => season.Holds(time, t))
                : Array.Exists(Flags, flag => flag.Holds(regressors, t));
        bool IsOutOfSeason(int t) => Array.Exists(Seasons, season => season.Holds(time, t));

        return [.. Enumerable.Range(0, time.Length).Select(t => IsFlagged(t) || IsOutOfSeason(t))];
    }

    /// <summary>
    /// A value at a closed time is set aside too, since no member has learnt what such times are like.
    /// </summary>
    public override StageResult Append(Design rows, CancellationToken cancellation)
    {
        bool[] closed = ClosedIn(rows.Time, rows.Regressors);
        Design open = rows.WithResponse([.. rows.Response.Select((value, t) => closed[t] ? double.NaN : value)]);
        return new StageResult(this with { Warnings = WarnOfSales(rows, closed) }, open);
    }
}
