using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Forecasting;

/// <summary>The rows of a series, until it is fitted.</summary>
/// <param name="Data">Its table.</param>
/// <param name="Future">The future values of its regressors, if any.</param>
/// <param name="Response">What is summed, from its first value in the sample to its last.</param>
internal sealed record MemberRows(Table Data, Table? Future, Series Response)
{
    /// <summary>What it had before its first value in the sample; null if nothing, or if no sum needs it.</summary>
    public RecentActuals? Earlier { get; init; }
}

/// <summary>One of the series that subtotals are made of, and what has become of it so far.</summary>
internal sealed class Member
{
    public required SeriesLabel Label { get; set; }

    /// <summary>Its place among the saved models, where the batch reads or writes any.</summary>
    public ModelSlot? Slot { get; init; }

    /// <summary>Null for a series that could not be read, and once it is forecast.</summary>
    public MemberRows? Rows { get; set; }

    /// <summary>Why it has no forecast; null if it has one, or may yet.</summary>
    public SeriesResult? Failure { get; set; }

    /// <summary>Its values on the calendar of all; null for a series that could not be read.</summary>
    public MemberHistory? History { get; set; }

    /// <summary>What it had before that history, which is not fitted but counts in the first sum over time.</summary>
    public RecentActuals? Earlier { get; private init; }

    /// <summary>Its forecast on its own; null until it is made, and for a series that failed.</summary>
    public BaseForecast? Base { get; set; }

    /// <summary>Its reconciled means: of each step, and then of each sum over time.</summary>
    public double[] Means { get; set; } = [];

    /// <summary>Whether it is still on sale. Only such a series is in the history that a sum is fitted to.</summary>
    public bool IsActive => Base is { HasStopped: false };

    public static Member Of(SeriesResult<MemberRows> read) =>
        new()
        {
            Label = new SeriesLabel(read.Id!, read.IdParts, SummedOver: []),
            Slot = read.Slot,
            Rows = read.Value,
            Earlier = read.Value?.Earlier,
            Failure = read.Value is null ? read : null,
        };

    /// <summary>Fills in the means of the sums over time, from those of the steps.</summary>
    public void SumMeans(CommonHorizon horizon)
    {
        for (int place = 0; place < horizon.Windows.Length; place++)
        {
            SumWindow window = horizon.Windows[place];
            double unreported = window.HasPast ? Base?.Unreported ?? 0 : 0;
            Means[horizon.Reach.Length + place] = unreported + Means[window.Steps].Sum();
        }
    }
}
