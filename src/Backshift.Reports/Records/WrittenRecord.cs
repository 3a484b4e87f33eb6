using Backshift.Forecasting;

namespace Backshift.Reports;

/// <summary>A record that an earlier batch wrote.</summary>
/// <param name="Series">Its id and status, and in JSON its reason.</param>
/// <param name="Text">Its lines.</param>
/// <param name="End">The length in bytes of the output up to its end.</param>
public sealed record WrittenRecord(SeriesResult Series, string Text, long End);
