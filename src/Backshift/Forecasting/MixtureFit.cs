using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>One model of an automatic forecast.</summary>
/// <param name="ModelName">The model, and any fixed seasons that are taken out before it.</param>
/// <param name="Group">The kind of model: searched, steady and so on.</param>
/// <param name="InLogs">Whether it is fitted to the logarithm of the data.</param>
/// <param name="Weight">Its share of the mixture.</param>
public sealed record MixtureComponent(string ModelName, string Group, bool InLogs, double Weight);

/// <summary>The fitted mixture of an automatic forecast.</summary>
public sealed class MixtureFit : FittedModel
{
    private readonly MixtureMember[] members;
    private readonly MixtureFacts facts;
    private readonly Design? design;

    internal MixtureFit(Design design, MixtureMember[] members, bool neverNegative, IReadOnlyList<string> notes, IReadOnlyList<Warning> warnings)
        : this(new Continuation(design), members, new MixtureFacts(() => design.Time.ToString(), Vectors.Observed(design.Response), neverNegative, notes, warnings)) => this.design = design;

    private MixtureFit(Continuation continuation, MixtureMember[] members, MixtureFacts facts)
    {
        Continuation = continuation;
        this.members = members;
        this.facts = facts;
    }

    /// <inheritdoc/>
    public override string ModelName => members is [var only] ? only.Name + (only.InLogs ? " in logs" : "") : Invariant($"Mixture of {members.Length} ARIMA models");

    /// <inheritdoc/>
    public override Formula Formula => Continuation.Formula;

    /// <inheritdoc/>
    public override IReadOnlyList<Warning> Warnings => [.. AppendWarnings, .. facts.Warnings];

    /// <summary>The models, heaviest first.</summary>
    public IReadOnlyList<MixtureComponent> Components =>
        [.. members.OrderByDescending(member => member.Weight).Select(member => new MixtureComponent(member.Name, member.Group, member.InLogs, member.Weight))];

    /// <summary>
    /// The lengths of the seasons that were found, shortest first: those that models with two thirds of the weight take out, difference or have terms for,
    /// and any long one whose fixed pattern passed its test.
    /// </summary>
    public IReadOnlyList<double> Seasons => [.. Continuation.Next.Cycles.Where(cycle =>
        members.Where(member => member.HasSeason((int)Math.Round(cycle))).Sum(member => member.Weight) > 0.66
        || (cycle > GroupPlanner.LongestShortSeason && members.Any(member => member.Patterns.Any(pattern => pattern.Period == cycle))))];

    internal override Continuation Origin => Continuation;

    internal override string Family => "forecast";

    private static Warning OutOfStep =>
        new(
            WarningCode.Biased,
            "This saved model counts its weekly season in rows, and a holiday among the new rows has moved the "
                + "season off its weekdays. Fit the model again, and the season will follow the day of the week."
        );

    private Continuation Continuation { get; }

    /// <inheritdoc/>
    public override Forecast Forecast(int horizon, ForecastOptions? options = null)
    {
        options ??= new ForecastOptions();
        if (options.ParameterUncertainty)
        {
            throw new InputException("--parameter-uncertainty does not apply to the automatic forecast, whose limits already span many models. It applies to a named model.");
        }

        (TimeIndex time, Regressor[] regressors) = Continuation.Future(horizon, options.Future);
        Warning[] leftOut = LogModelsLeftOut(time, regressors);
        (double[] Means, double[] Variances)[] forecasts = Array.ConvertAll(members, member => member.Forecast(time, regressors, options.Cancellation));
        var builder = new ForecastPointBuilder(options.Percents());
        ResponseTransform transform = ResponseTransform.Of(Formula.Response);
        var parts = new MixturePart[members.Length];
        var points = new ForecastPoint[horizon];
        for (int h = 0; h < horizon; h++)
        {
            options.Cancellation.ThrowIfCancellationRequested();

            // A model that differences over a season that was never observed has nothing to say about it.
            int count = 0;
            double total = 0;
            for (int i = 0; i < members.Length; i++)
            {
                total += double.IsFinite(forecasts[i].Means[h] + forecasts[i].Variances[h]) ? members[i].Weight : 0;
            }

            for (int i = 0; i < members.Length; i++)
            {
                parts[count] = new MixturePart(members[i].Weight / total, forecasts[i].Means[h], Math.Sqrt(forecasts[i].Variances[h]), members[i].InLogs);
                count += double.IsFinite(forecasts[i].Means[h] + forecasts[i].Variances[h]) ? 1 : 0;
            }

            if (count == 0)
            {
                throw new EstimationException($"The data says nothing about {time.Label(h)}.");
            }

            var mixture = new NormalMixture(parts.AsSpan(0, count));
            points[h] = builder.Build(time.Label(h), new MixturePrediction(mixture, transform, facts.NeverNegative));
        }

        return new Forecast(ModelName, time, points)
        {
            History = design is null ? null : () => design.History,
            Notes = ["The forecast is the median of the mixture, and the limits are its quantiles." + (facts.NeverNegative ? " None goes below zero, since the data never did." : "")],
            Warnings = [.. leftOut, .. Inference.Forecast.Unbounded(points)],
        };
    }

    /// <summary>The same mixture filtered on through later rows, with no refit. A value that is not positive ends the models of the logarithm.</summary>
    /// <inheritdoc/>
    public override MixtureFit Append(Table later) => Append(later, CancellationToken.None);

    /// <inheritdoc/>
    public override MixtureFit Append(Table later, CancellationToken cancellation)
    {
        (Design rows, Continuation next) = Continuation.Append(later);
        if (rows.Length == 0)
        {
            return new MixtureFit(next, members, facts);
        }

        int lowest = Array.FindIndex(rows.Response, value => value <= 0);
        MixtureMember[] kept = Array.FindAll(members, member => !member.InLogs || lowest < 0);
        double total = kept.Length == members.Length ? 1 : kept.Sum(member => member.Weight);
        MixtureFacts updated = facts with
        {
            NeverNegative = facts.NeverNegative && !Array.Exists(rows.Response, value => value < 0),
            Warnings = kept.Length == members.Length ? facts.Warnings : [.. facts.Warnings, new(WarningCode.DroppedTerm, $"The value at {rows.Where(lowest)} is not positive, so the models of the logarithm are left out.")],
        };
        if (SlipsOutOfStep(rows.Time))
        {
            updated = updated with { Warnings = [.. updated.Warnings.Union([OutOfStep])] };
        }

        return kept.Length > 0
            ? new MixtureFit(next, Array.ConvertAll(kept, member => member.Append(rows, cancellation) with { Weight = member.Weight / total }), updated)
            : throw new InputException($"The value at {rows.Where(lowest)} is not positive, and every model of this forecast is of the logarithm. Fit it again.");
    }

    /// <summary>The same mixture filtered on through values that directly follow its last period, with no refit; NaN is missing.</summary>
    /// <exception cref="InputException">The model has regressors, which need a table.</exception>
    public MixtureFit Append(ReadOnlySpan<double> values) => Append(new Series(values));

    /// <inheritdoc/>
    public override Description Describe()
    {
        const int Shown = 6;
        IReadOnlyList<MixtureComponent> components = Components;
        IReadOnlyList<double> seasons = Seasons;
        TableSection Table(string key, int rows) => new(key, "Models", rows,
        [
            new("weight", key == "" ? "weight" : "", i => key == "" ? Math.Round(components[i].Weight, 3) : components[i].Weight),
            new("scale", key == "" ? "scale" : "", i => components[i].InLogs ? "log" : "data"),
            new("group", key == "" ? "group" : "", i => components[i].Group),
            new("model", key == "" ? "model" : "", i => components[i].ModelName),
        ]);
        string[] rest = components.Count > Shown ? [$"The other {Wording.Count(components.Count - Shown, "model")} together weigh {Wording.Number(components.Skip(Shown).Sum(c => c.Weight), 2)}."] : [];
        return new Description($"Automatic forecast of {Formula}",
        [
            new FieldSection("", "",
            [
                new("model", "model", ModelName),
                new("formula", "", Formula.ToString()),
                new("method", "", "mixture"),
                new("frequency", "", Wording.Kebab(Continuation.Next.Frequency)),
                new("sample", "sample", facts.Sample()),
                new("nobs", "observations", facts.Observations),
                new("converged", "", true),
                new("seasons", "", seasons.ToArray()),
                new("", "season", seasons.Count > 0 ? Wording.List(seasons.Select(season => Wording.Number(season, 5))) + " periods" : Continuation.Next.Cycles.Length > 0 ? "none found" : "none (give --period to look for one)"),
            ]),
            Table("components", components.Count),
            Table("", Math.Min(Shown, components.Count)),
            new NoteSection("notes", "", [.. rest, .. facts.Notes]),
        ],
        Warnings);
    }

    internal static MixtureFit Load(Saved saved)
    {
        Continuation continuation = Continuation.Load(saved.Child("data"));
        int regressors = continuation.Regressors().Length;
        string sample = saved.Text("sample");
        MixtureMember[] members = Array.ConvertAll(
            saved.Children("members"),
            member => MixtureMember.Load(member, regressors)
        );
        bool needsWeekdays = Array.Exists(members, member => member.OnWholeWeeks);
        if (members.Length == 0 || (needsWeekdays && !continuation.Next.HasWeekdaySeason))
        {
            throw Saved.Damaged("members");
        }

        var facts = new MixtureFacts(
            () => sample,
            saved.Integer("nobs", 0, int.MaxValue),
            saved.Flag("never_negative"),
            saved.Texts("notes"),
            FitSummary.LoadWarnings(saved)
        );
        return new MixtureFit(continuation, members, facts);
    }

    internal override Saved Save() => new()
    {
        { "sample", facts.Sample() },
        { "nobs", facts.Observations },
        { "never_negative", facts.NeverNegative },
        { "notes", facts.Notes },
        { "warnings", FitSummary.SaveWarnings(Warnings) },
        { "data", Continuation.Save() },
        { "members", members.Select(member => member.Save()) },
    };

    /// <summary>Only a model that release 1.0 saved counts the season of weekday data in rows.</summary>
    private bool SlipsOutOfStep(TimeIndex appended) =>
        appended.HasWeekdaySeason
        && Array.Exists(members, member => member.CountsWeekInRows)
        && WholeWeeks.Following(appended).Holidays > 0;

    private Warning[] LogModelsLeftOut(TimeIndex time, Regressor[] regressors)
    {
        int first = MixtureMember.FirstFedBack(regressors);
        if (first >= time.Length || !members.Any(member => member.InLogs))
        {
            return [];
        }

        string cause = "The saved models of the logarithm cannot be fed their own forecasts, which they need from "
            + $"{time.Label(first)} on";
        return members.All(member => member.InLogs)
            ? throw new InputException($"{cause}. Fit the model again.")
            : [new(WarningCode.DroppedTerm, $"{cause}, so they are left out there. Fit the model again.")];
    }

    private sealed record MixtureFacts(Func<string> Sample, int Observations, bool NeverNegative, IReadOnlyList<string> Notes, IReadOnlyList<Warning> Warnings);
}
