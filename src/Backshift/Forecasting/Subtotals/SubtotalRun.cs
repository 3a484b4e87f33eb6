using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Persistence;

namespace Backshift.Forecasting;

/// <summary>
/// One forecast with subtotals, of series that have been read. It forecasts each series, then each distinct sum of
/// them, reconciles the means, and makes the results one at a time.
/// </summary>
internal sealed class SubtotalRun(
    Batch batch,
    SubtotalPlan plan,
    List<Member> read,
    ArchiveRun? models,
    CancellationToken cancellation
)
{
    private const string Discontinued = "discontinued";

    private readonly Batch workers = batch with { Future = null, Progress = null, SavedModels = null, SaveTo = null };
    private BatchProgress progress;

    /// <summary>Does all the work but making the results, which are made as they are read.</summary>
    public IEnumerable<SeriesResult<Forecast>> Reconcile()
    {
        IEnumerable<SeriesResult<Forecast>> results = ForecastAll();
        models?.End();
        models?.Write(flush: true);
        return results;
    }

    /// <summary>The history without the zeros before a launch, which the series' own fit left out.</summary>
    private static MemberHistory SinceLaunch(MemberHistory history, string launch, TimeIndex calendar)
    {
        int firstSale = history.Start + Array.FindIndex(history.Values, value => value > 0);
        return launch != "" && calendar.Label(firstSale) == launch ? history.From(firstSale) : history;
    }

    /// <summary>The first period of a table of aggregated rows; null if it has none.</summary>
    private static long? FirstGiven(Table data, TimeIndex calendar) =>
        data is { Source: not null, RowCount: > 0 } ? calendar.Locate(data.Time, 0)?.Position : null;

    private IEnumerable<SeriesResult<Forecast>> ForecastAll()
    {
        if (read.Count == 0)
        {
            return [];
        }

        var hierarchy = new Hierarchy(read, cancellation);
        Member[] members = hierarchy.Members;
        Member[] readable = Array.FindAll(members, member => member.Rows is not null);
        Array.ForEach(Array.FindAll(members, member => member.Rows is null), member => Save(member, history: null));
        progress = new BatchProgress { Total = members.Length + hierarchy.Subtotals.Length };
        if (readable.Length == 0)
        {
            return new SubtotalResults(hierarchy, sums: [], setting: null, converged: true).All(cancellation);
        }

        TimeIndex calendar = CommonCalendar.Lay(readable, cancellation);
        long? firstGiven = readable.Min(member => FirstGiven(member.Rows!.Data, calendar));
        Array.ForEach(readable, member => RunOnWithZeros(member, calendar, firstGiven));
        RunVanishedOnWithZeros(readable, calendar);
        MemberHistory total = MemberHistory.Sum(Array.ConvertAll(readable, member => member.History!));
        var setting = new SubtotalSetting(
            plan,
            new CommonHorizon(calendar, total, plan),
            readable[0].Rows!.Response.Name
        );
        ForecastSeries(readable, setting);

        DistinctSum?[] sums = DistinctSum.Of(hierarchy);
        DistinctSum[] distinct = [.. sums.OfType<DistinctSum>().Distinct()];
        ForecastSums(distinct, members, setting);
        bool converged = ReconcileMeans(members, distinct, setting.Horizon);

        bool IsEmpty(Subtotal sum) => Array.TrueForAll(sum.Members, i => members[i].Base is null);
        int failed = members.Count(member => member.Base is null) + hierarchy.Subtotals.Count(IsEmpty);
        batch.Progress?.Report(progress with { Completed = progress.Total!.Value, Failed = failed });
        return new SubtotalResults(hierarchy, sums, setting, converged).All(cancellation);
    }

    /// <summary>Among sums of single rows, a period with none is zero, and no late report.</summary>
    /// <param name="member">The series.</param>
    /// <param name="calendar">That of all the series.</param>
    /// <param name="firstGiven">The first period that the rows of any series cover.</param>
    private void RunOnWithZeros(Member member, TimeIndex calendar, long? firstGiven)
    {
        cancellation.ThrowIfCancellationRequested();
        (Table data, Table? future, _) = member.Rows!;
        MemberHistory history = member.History!;
        if (data.Source is not { Aggregation.IsMean: false } || history.End == calendar.Length)
        {
            return;
        }

        // A saved series' few new rows may all seem partial. They are whole if other series cover their period.
        if (data.RowCount == 0)
        {
            data = data.WithPartialPeriods();
            long? own = FirstGiven(data, calendar);
            bool isCovered = own >= firstGiven && own < calendar.Length;
            if (!isCovered)
            {
                return;
            }
        }

        string last = calendar.Label(calendar.Length - 1);
        string text = $"The rows stop at {calendar.Label(history.End - 1)}, and the sums run on with zeros to {last}.";
        Table longer = data.Between(from: null, last);
        MemberRows rows = plan.Read(
            new BatchItem(member.Label.Id, longer, future, cancellation) { Slot = member.Slot }
        );
        if (rows.Response.Count > history.Values.Length)
        {
            member.Rows = rows with { Data = longer.WithNotices([new Notice(NoticeKind.EarlyEnd, text)]) };
            member.History = history with { Values = rows.Response.Array };
        }
    }

    /// <summary>Likewise, a saved series with no rows at all has sold nothing since.</summary>
    private void RunVanishedOnWithZeros(Member[] members, TimeIndex calendar)
    {
        bool areSums = Array.Exists(members, member => member.Rows!.Data.Source is { Aggregation.IsMean: false });
        if (!areSums || plan.HasRegressors)
        {
            return;
        }

        foreach (Member member in members.Where(member => member.Slot is { HasVanished: true }))
        {
            MemberHistory past = member.History!;
            double[] values = [.. past.Values, .. new double[calendar.Length - past.End]];
            var response = new Series(member.Rows!.Response.Name, calendar.Slice(past.Start, values.Length), values);
            member.History = past with { Values = values };
            member.Rows = member.Rows with { Data = plan.TableOf(response), Response = response };
            member.Slot!.RunsOnWithZeros = true;
        }
    }

    private void ForecastSeries(Member[] readable, SubtotalSetting setting)
    {
        CommonHorizon horizon = setting.Horizon;
        Formula formula = plan.Forecaster.Formula ?? Formula.OfColumn(setting.Name);
        var stopped = new DetachedFit(Discontinued, formula, warnings: []);
        var zero = new BaseForecast(stopped, horizon.Targets, plan.Percents.Length) { HasStopped = true };
        Dictionary<string, Member> memberOfId = readable.ToDictionary(member => member.Label.Id);
        BaseForecast Work(BatchItem item)
        {
            Member member = memberOfId[item.Id];
            if (member.Slot is { } slot && plan.NeedsOnlyResponse)
            {
                slot.WholeHistory = () => plan.TableOf(setting.SeriesOf(member.History!));
            }

            BatchItem own = item with { Future = member.Rows!.Future, Slot = member.Slot };
            return horizon.IsDiscontinued(member.History!)
                ? zero
                : Forecast((MixtureFit)own.Fit(plan.Forecaster), own, horizon);
        }

        IEnumerable<NamedTable> tables = readable.Select(member => member.Label.Of(() => member.Rows!.Data));
        foreach (SeriesResult<BaseForecast> result in workers.Run(tables, Work, cancellation: cancellation))
        {
            Member member = memberOfId[result.Id!];
            member.Rows = null;
            member.Base = result.Value;
            member.Failure = result.Value is null ? result : null;
            Save(member, models is null ? null : setting.SeriesOf(member.History!));
            Count(hasFailed: result.Value is null);
        }
    }

    private void ForecastSums(DistinctSum[] sums, Member[] members, SubtotalSetting setting)
    {
        if (plan.HasRegressors)
        {
            Array.ForEach(sums, sum => sum.Warning = SubtotalWarnings.HasRegressors);
            return;
        }

        TimeIndex calendar = setting.Horizon.Calendar;
        Table TableOf(DistinctSum sum)
        {
            MemberHistory HistoryOf(int i) => SinceLaunch(members[i].History!, members[i].Base!.Launch, calendar);
            MemberHistory[] histories = Array.ConvertAll(sum.Members, HistoryOf);
            MemberHistory? history = LikeForLike.Of(histories, calendar);
            if (history is null)
            {
                sum.Warning = SubtotalWarnings.ShortHistory;
                throw new InputException(sum.Warning.Message);
            }

            sum.Reported = models is null ? null : plan.TableOf(setting.SeriesOf(MemberHistory.Sum(histories)));
            return plan.TableOf(setting.SeriesOf(history));
        }

        Dictionary<string, DistinctSum> sumOfId = sums.ToDictionary(sum => sum.Label.Id);
        BaseForecast Work(BatchItem item) =>
            Forecast(sumOfId[item.Id].Fit(item, plan.ForSums, models), item, setting.Horizon);
        IEnumerable<NamedTable> tables = sums.Select(sum => sum.Label.Of(() => TableOf(sum)));
        IEnumerable<SeriesResult<BaseForecast>> results = workers.Run(tables, Work, cancellation: cancellation);
        foreach ((SeriesResult<BaseForecast> result, DistinctSum sum) in results.Zip(sums))
        {
            sum.Base = result.Value;
            sum.Warning ??= result.Value is null ? SubtotalWarnings.NotForecast(result) : null;
            if (sum.ToSave is { } entry)
            {
                models!.Add(entry);
                models.Write();
                sum.ToSave = null;
            }

            Count(hasFailed: false);
        }
    }

    private void Save(Member member, Series? history)
    {
        DocumentNode? past = history is null ? null : SavedHistory.Save(history, member.Earlier);
        models?.Add(member.Slot!, member.Failure?.Cause, past);
        models?.Write();
    }

    private BaseForecast Forecast(MixtureFit fit, BatchItem item, CommonHorizon horizon)
    {
        ForecastOptions options = plan.Options with { Future = item.Future, Cancellation = item.Cancellation };
        return BaseForecast.Of(fit, options, horizon, plan);
    }

    /// <summary>Gives each member that has a forecast its means, and says whether every search converged.</summary>
    private bool ReconcileMeans(Member[] members, DistinctSum[] sums, CommonHorizon horizon)
    {
        int steps = horizon.Reach.Length;
        BaseMean OfSeries(BaseForecast? own, int step) =>
            own is null
                ? default
                : new(own.MeanAt(step), own.HasStopped || own.NeverFalls ? 0 : own.VarianceAt(step), own.Range);
        BaseMean OfSum(BaseForecast? own, int step) =>
            own is null || own.IsClosedAt(step)
                ? new(Mean: 0, double.PositiveInfinity, ValueRange.Unbounded)
                : new(own.MeanAt(step), own.VarianceAt(step), ValueRange.Unbounded);
        (double[] Means, bool Converged) Solve(int step, CancellationToken stop) =>
            MinimumTrace.Reconcile(
                Array.ConvertAll(members, member => OfSeries(member.Base, step)),
                sums.Select(sum => (sum.Members, OfSum(sum.Base, step))),
                stop
            );

        Array.ForEach(members, member => member.Means = new double[horizon.Targets]);
        bool converged = true;
        int next = 0;
        foreach (var solution in OrderedWorkers.Map(Enumerable.Range(0, steps), Solve, batch.Threads, cancellation))
        {
            for (int i = 0; i < members.Length; i++)
            {
                members[i].Means[next] = solution.Means[i];
            }

            converged &= solution.Converged;
            next++;
        }

        Array.ForEach(members, member => member.SumMeans(horizon));
        return converged;
    }

    private void Count(bool hasFailed)
    {
        progress = progress with { Completed = progress.Completed + 1, Failed = progress.Failed + (hasFailed ? 1 : 0) };
        batch.Progress?.Report(progress);
    }
}
