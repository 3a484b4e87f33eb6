using Backshift.Arima;
using Backshift.Data;
using Backshift.Formulas;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// Sets outliers aside: spikes and episodes give way to their expected values, and the data before a shift moves to
/// the latest level. What is put back is the chance of more, and the chance that odd last values are a new level.
/// </summary>
internal sealed partial record OutlierStage : Stage
{
    public const string SavedKind = "outliers";

    /// <summary>Whatever the model says, neither reading of an odd last value is less likely than this.</summary>
    private const double LeastChance = 0.2;

    /// <summary>One odd value may also be a change in its own season, so it does not carry the median.</summary>
    private const double MostSeasonalPersistence = 0.4;

    /// <summary>The model's word on whether shocks last counts for this many outliers of the series' own.</summary>
    private const double PriorOutliers = 2;

    /// <summary>A run of odd values that has found no level of its own is as likely to fade as to stay.</summary>
    private const double FadingShare = 0.5;

    /// <summary>Shocks come faster than they go: one that fades is half gone in twice the time it has lasted.</summary>
    private const double HalfLifeInRuns = 2;

    public override string Kind => SavedKind;

    /// <summary>All that was set aside, oldest first.</summary>
    public IReadOnlyList<Outlier> Outliers => [.. AllFindings.Select(finding => finding.Outlier)];

    /// <summary>The shifts in appended rows. The members stay at the level at which they were fitted.</summary>
    public LevelChange SinceFit => LevelChange.Of(Shifted, InLogs);

    /// <summary>The fitted rows whose values were replaced by expected ones. They are not saved.</summary>
    public int[] ReplacedRows { get; private init; } = [];

    /// <summary>Whether the search was in logarithms.</summary>
    private bool InLogs { get; init; }

    private ResponseTransform Transform { get; init; } = ResponseTransform.None;

    /// <summary>The number of periods that have been screened.</summary>
    private int Periods { get; init; }

    /// <summary>The outliers that are over.</summary>
    private Finding[] Findings { get; init; } = [];

    /// <summary>The odd values that reach the origin, which may yet be a spike, an episode or a new level.</summary>
    private OddValue[] Unsettled { get; init; } = [];

    /// <summary>The share of an ordinary shock that lasts, from the screening model's MA coefficient.</summary>
    private double Persistence { get; init; }

    /// <summary>The sum of the shifts in appended rows, on the searched scale.</summary>
    private double Shifted { get; init; }

    /// <summary>The short runs of odd values, seasonal or not, that a new one may repeat.</summary>
    private Peak[] Peaks { get; init; } = [];

    /// <summary>Whether an odd run may fade. One of years, which have no season, is a change of course.</summary>
    private bool RunsFade { get; init; }

    private bool IsFading => RunsFade && Unsettled.Length > 1;

    /// <summary>The return from a shock that was under way at the origin; null for none.</summary>
    private Recovery? Recovery { get; init; }

    /// <summary>Made only if the model is saved or appended to.</summary>
    private Lazy<RowScreen> Screen { get; init; } = null!;

    private Finding[] AllFindings =>
        Unsettled.Length == 0 ? Findings : [.. Findings, Finding.Passing(Unsettled, InLogs, Transform)];

    /// <summary>
    /// The stage of any series that can be screened. Beside a lagged response it cannot: the lags would keep the
    /// values that the response had lost.
    /// </summary>
    public static StageResult? Find(Design rows, CancellationToken cancellation)
    {
        if (rows.HasLaggedResponse)
        {
            return null;
        }

        int first = OutlierDetector.FirstSearchedRow(rows.Response, Screening.MostRows);
        Design searched = rows.Slice(first, rows.Length);
        RegressorBasis? basis = BasisChoice.Bent(searched, cancellation);
        searched = basis?.Apply(searched) ?? searched;
        if (Screening.Run(searched, cancellation) is not { } screening)
        {
            return null;
        }

        Shock[] shocks = ShockReview.Confirmed(screening, searched);
        var cleaning = new Cleaning(screening.Scale, searched, shocks);
        Shock? last = Array.Find(shocks, shock => !shock.IsShift && shock.Last == searched.Length - 1);
        double persistence = 1 + screening.Detection.Model.Dynamics.Coefficients[0];
        IEnumerable<int> RowsOf(Shock shock) => Enumerable.Range(first + shock.First, shock.Effects.Length);
        var stage = new OutlierStage
        {
            ReplacedRows = [.. shocks.Where(shock => !shock.IsShift).SelectMany(RowsOf)],
            InLogs = screening.Scale.InLogs,
            Transform = rows.Transform,
            Periods = searched.Length,
            Findings = [.. shocks.Where(shock => shock != last).Select(cleaning.Report)],
            Unsettled = last is null ? [] : cleaning.OddValues(last),
            Persistence = screening.Period > 1 ? Math.Min(MostSeasonalPersistence, persistence) : persistence,
            Peaks = [.. screening.Detection.Search.Shocks.Where(shock => !shock.IsShift).SelectMany(Peak.Of)],
            RunsFade = rows.Time.Cycles.Length > 0,
            Recovery = last is null ? Recovery.Find(screening, searched, shocks) : null,
            Screen = new(() =>
                RowScreen.After(screening, searched, Shock.Remove(screening.Scale.Values, shocks), basis)
            ),
        };
        return new StageResult(stage, shocks.Length == 0 ? rows : rows.WithResponse(cleaning.Clean(rows.Response)));
    }

    public static OutlierStage Load(DocumentNode saved, FormulaState data)
    {
        var stage = new OutlierStage
        {
            InLogs = saved.Flag("log"),
            Transform = ResponseTransform.Of(data.Formula.Response),
            Periods = saved.Integer("periods", 1, int.MaxValue / 2),
            Findings = Array.ConvertAll(saved.Children("found"), Finding.Load),
            Unsettled = Array.ConvertAll(saved.Children("unsettled"), OddValue.Load),
            Persistence = saved.Number("persistence"),
            Shifted = saved.Number("shifted"),
            Peaks = Array.ConvertAll(saved.Children("peaks"), Peak.Load),
            RunsFade = saved.Has("runs_fade") && saved.Flag("runs_fade"),
            Recovery = saved.Has("recovery") ? Recovery.Load(saved.Child("recovery"), saved.Flag("log")) : null,
            Screen = new(RowScreen.Load(saved.Child("screen"), data)),
        };
        if (!double.IsNormal(stage.SinceFit.Factor))
        {
            throw DocumentNode.Damaged("shifted");
        }

        if (stage.InLogs && Array.Exists(stage.Unsettled, odd => !(odd.Expected > 0)))
        {
            throw DocumentNode.Damaged("expected");
        }

        return stage;
    }

    public override void Save(DocumentNode saved)
    {
        saved.Add("log", InLogs);
        saved.Add("periods", Periods);
        saved.Add("found", Findings.Select(finding => finding.Save()));
        saved.Add("unsettled", Unsettled.Select(odd => odd.Save()));
        saved.Add("persistence", Persistence);
        saved.Add("runs_fade", RunsFade);
        saved.Add("shifted", Shifted);
        saved.Add("peaks", Peaks.Select(peak => peak.Save()));
        saved.Add("screen", Screen.Value.Save());
        if (Recovery is not null)
        {
            saved.Add("recovery", Recovery.Save());
        }
    }

    public override IEnumerable<string> Sentences()
    {
        IEnumerable<string> settled = OutlierSentences.Of(Findings);
        if (Recovery is not null)
        {
            settled = settled.Append(Recovery.Sentence());
        }

        return Unsettled.Length == 0
            ? settled
            : settled.Append(OutlierSentences.Unsettled(Outliers[^1], ChanceOfLasting(Unsettled.Length), IsFading));
    }

    public override void PutBack(List<MixturePart> parts, TimeIndex time, int period)
    {
        for (int i = 0; i < parts.Count && Shifted != 0; i++)
        {
            parts[i] = SinceFit.Apply(parts[i]);
        }

        Recovery?.PutBack(parts, period, InLogs);
        if (Findings.Length > 0)
        {
            ShockTails.Add(parts, Findings, Periods, period, InLogs);
        }

        if (Unsettled.Length > 0)
        {
            AllowForNewLevel(parts, period);
        }
    }

    /// <summary>
    /// The chance that so many odd values are a new level. For one value it is the share of the series' outliers that
    /// were shifts, shrunk to the share of any shock that lasts. Each further value is another chance.
    /// </summary>
    private double ChanceOfLasting(int values)
    {
        int shifts = Findings.Count(finding => finding.Outlier.Kind == OutlierKind.Shift);
        double share = (shifts + (PriorOutliers * Math.Min(1, Persistence))) / (Findings.Length + PriorOutliers);
        double once = Math.Clamp(share, LeastChance, 1 - LeastChance);
        return Math.Min(1 - LeastChance, 1 - Math.Pow(1 - once, values));
    }

    /// <summary>
    /// The new level is that of the last value as far as values like it bear it out. The rest of the chance goes to the
    /// middle one of the last few, so that one wild value does not speak for a mild run.
    /// </summary>
    private void AllowForNewLevel(List<MixturePart> parts, int period)
    {
        OddValue last = Unsettled[^1];
        OddValue[] few =
        [
            .. Unsettled.TakeLast(OutlierSearch.ShortestLevel).OrderBy(odd => Math.Abs(odd.Size(InLogs))),
        ];
        OddValue middle = few[(few.Length - 1) / 2];
        int alike = Unsettled.Count(odd => Recurrence.Matches(last.Size(InLogs), odd.Size(InLogs)));
        double chance = ChanceOfLasting(Unsettled.Length);
        double ofLast = ChanceOfLasting(Math.Max(1, alike));
        MixturePart[] old = [.. parts];
        void Add(LevelChange change, double share) =>
            parts.AddRange(old.Select(part => change.Apply(part) with { Weight = part.Weight * share }));

        void AddLevel(OddValue odd, double share)
        {
            LevelChange whole = LevelChange.Between(odd.Expected, odd.Value, InLogs);
            double fading = IsFading ? FadingShare : 0;
            Add(whole, share * (1 - fading));
            if (fading > 0)
            {
                double halfLife = HalfLifeInRuns * Unsettled.Length;
                Add(whole.Part(halfLife / (halfLife + period + 1)), share * fading);
            }
        }

        parts.Clear();
        parts.AddRange(old.Select(part => part with { Weight = part.Weight * (1 - chance) }));
        AddLevel(last, ofLast);
        if (chance > ofLast)
        {
            AddLevel(middle, chance - ofLast);
        }
    }

    /// <summary>An odd value that a later one may repeat.</summary>
    /// <param name="Row">Its row, from the first that was screened.</param>
    /// <param name="Run">The length of the run that it was in.</param>
    /// <param name="Effect">How far off it was, on the searched scale.</param>
    private sealed record Peak(int Row, int Run, double Effect)
    {
        public static IEnumerable<Peak> Of(Shock shock) =>
            shock.Effects.Select((effect, i) => new Peak(shock.First + i, shock.Effects.Length, effect));

        public static Peak Load(DocumentNode saved) =>
            new(
                saved.Integer("row", 0, int.MaxValue / 2),
                saved.Integer("run", 1, int.MaxValue),
                saved.Number("effect")
            );

        public DocumentNode Save() =>
            new()
            {
                { "row", Row },
                { "run", Run },
                { "effect", Effect },
            };
    }
}
