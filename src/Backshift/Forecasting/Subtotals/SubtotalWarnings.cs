using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>What a series or a sum must say of how it was added up.</summary>
internal static class SubtotalWarnings
{
    private const int MostNamed = 5;

    private const string FromMembers =
        "Its means are the sums of its series', and its limits come from theirs and their average correlation.";

    public static Warning HasRegressors { get; } =
        new(WarningCode.Approximation, $"A sum has no regressors, so it is not forecast on its own. {FromMembers}");

    public static Warning ShortHistory { get; } =
        new(WarningCode.Approximation, $"Most of this sum is too new for it to be forecast on its own. {FromMembers}");

    public static Warning NotConverged { get; } =
        new(WarningCode.NotConverged, "The means add up, but the search for the best that do so stopped short.");

    public static Warning NotForecast(SeriesResult failure) =>
        new(
            WarningCode.Fallback,
            Message.Of($"This sum could not be forecast on its own. {failure.Explanation!} {FromMembers}")
        );

    /// <summary>Why a sum has no forecast at all.</summary>
    public static string AllFailed(Member[] members) => $"None of its series has a forecast: {Names(members)}.";

    public static Warning[] OfSeries(Member series, CommonHorizon horizon)
    {
        MemberHistory history = series.History!;
        if (!horizon.EndsEarly(history))
        {
            return [];
        }

        string last = horizon.Calendar.Label(history.End - 1);
        string ends =
            $"The series ends at {last}, and others run to {horizon.Calendar.Label(horizon.Calendar.Length - 1)}.";
        if (horizon.IsDiscontinued(history))
        {
            return [new(WarningCode.Stopped, $"{ends} It is taken as discontinued, and is forecast as zero.")];
        }

        string text = $"{ends} It is taken as late to report, and is forecast across the gap. If it has stopped, ";
        return [new(WarningCode.MissingValues, text + "give it zeros.")];
    }

    /// <summary>The warnings that name a sum's failed, discontinued and late members.</summary>
    public static IEnumerable<Warning> OfSum(Member[] members, CommonHorizon horizon)
    {
        Member[] failed = Array.FindAll(members, member => member.Base is null);
        if (failed.Length > 0)
        {
            string text = $"This sum is incomplete: it leaves out {Share(failed, members)}, which failed";
            yield return new Warning(WarningCode.Fallback, $"{text}: {Names(failed)}.");
        }

        Member[] early = Array.FindAll(members, member =>
            member.Base is not null && horizon.EndsEarly(member.History!)
        );
        Member[] discontinued = Array.FindAll(early, member => horizon.IsDiscontinued(member.History!));
        if (discontinued.Length > 0)
        {
            string text = $"The forecast is zero for {Share(discontinued, members)}, taken as discontinued";
            yield return new Warning(WarningCode.Stopped, $"{text}: {Names(discontinued)}.");
        }

        Member[] late = [.. early.Except(discontinued)];
        if (late.Length > 0)
        {
            string text = $"The last periods are estimated for {Share(late, members)}, taken as late to report";
            yield return new Warning(WarningCode.MissingValues, $"{text}: {Names(late)}.");
        }
    }

    /// <summary>The warning for a sum that is not as it was saved, which names its new and vanished members.</summary>
    public static Warning[] OfChanges(Member[] members, bool isRefitted)
    {
        Member[] added = Array.FindAll(members, member => member.Slot is { IsNew: true });
        Member[] vanished = Array.FindAll(members, member => member.Slot is { HasVanished: true });
        string?[] sentences =
        [
            added.Length > 0 ? $"This sum has gained {Share(added, members)}: {Names(added)}." : null,
            vanished.Length > 0 ? $"The data has no rows of {Share(vanished, members)}: {Names(vanished)}." : null,
            isRefitted ? "Its past is not as it was saved, so its own model is fitted afresh." : null,
        ];
        string text = string.Join(' ', sentences.OfType<string>());
        return text == "" ? [] : [new Warning(WarningCode.ChangedSum, text)];
    }

    private static string Share(Member[] some, Member[] all) => Invariant($"{some.Length} of its {all.Length} series");

    private static string Names(Member[] members)
    {
        IEnumerable<string> named = members.Take(MostNamed).Select(member => Wording.Quote(member.Label.Id));
        return Wording.List(
            members.Length > MostNamed ? [.. named, Invariant($"{members.Length - MostNamed} more")] : named
        );
    }
}
