using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace Backshift.Inference;

/// <summary>
/// One piece of work that someone listens to. It is an activity, and its duration is recorded when it is disposed.
/// Names and units follow the conventions of OpenTelemetry, and docs/guides/services.md lists them.
/// </summary>
internal sealed class Operation : IDisposable
{
    private const string SourceName = "Backshift";
    private const string FamilyTag = "backshift.family";

    private static readonly string? Version = typeof(Operation).Assembly.GetName().Version?.ToString(fieldCount: 3);
    private static readonly ActivitySource Source = new(SourceName, Version);
    private static readonly Meter Meter = new(SourceName, Version);

    /// <summary>The duration of each <see cref="OperationKind"/>, in its order.</summary>
    private static readonly Histogram<double>[] Durations =
    [
        Meter.CreateHistogram<double>("backshift.fit.duration", "s", "The time that a model takes to fit."),
        Meter.CreateHistogram<double>("backshift.backtest.duration", "s", "The time that a backtest takes."),
        Meter.CreateHistogram<double>("backshift.batch.duration", "s", "The time that a whole batch takes."),
        Meter.CreateHistogram<double>("backshift.series.duration", "s", "The time that a series of a batch takes."),
    ];

    private static readonly Counter<long> Warnings = Meter.CreateCounter<long>(
        "backshift.fit.warnings",
        "{warning}",
        "The warnings of fitted models."
    );

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Histogram<double> duration;
    private readonly Activity? activity;

    /// <summary>Not a TagList: a field of that struct would load its assembly even with telemetry off.</summary>
    private readonly List<KeyValuePair<string, object?>> dimensions = [];

    private Operation(OperationKind kind, Operation? parent)
    {
        duration = Durations[(int)kind];
        string name = $"backshift.{Wording.Kebab(kind)}";
        activity = Source.StartActivity(name, ActivityKind.Internal, parent?.activity?.Context ?? default);
    }

    /// <inheritdoc cref="Telemetry.Start"/>
    public static Operation? Start(OperationKind kind, Operation? parent)
    {
        bool isHeard = Source.HasListeners() || Durations[(int)kind].Enabled || Warnings.Enabled;
        return isHeard ? new Operation(kind, parent) : null;
    }

    /// <summary>Tags the activity alone, with something that has too many values to group a metric by.</summary>
    public void Note(string name, object? value) => activity?.SetTag(name, value);

    /// <summary>Tags both the activity and the duration.</summary>
    public void GroupBy(string name, string? value)
    {
        activity?.SetTag(name, value);
        dimensions.Add(new(name, value));
    }

    /// <summary>Tags the operation with the family of its model.</summary>
    public void Uses(Model model) => GroupBy(FamilyTag, model.Family);

    /// <summary>Notes the model that was fitted, and counts its warnings.</summary>
    public void Gave(FittedModel fit)
    {
        string[] codes = [.. fit.Warnings.Select(warning => Wording.Kebab(warning.Code))];
        Note("backshift.model", fit.ModelName);
        Note("backshift.warnings", codes.Length > 0 ? codes : null);
        foreach (string code in codes)
        {
            Warnings.Add(1, new(FamilyTag, fit.Family), new("backshift.warning", code));
        }
    }

    /// <summary>Marks the operation as ended by an error.</summary>
    public void Fail(Exception error)
    {
        GroupBy("error.type", error.GetType().FullName);
        activity?.SetStatus(ActivityStatusCode.Error, error.Message);
    }

    /// <summary>
    /// Makes the activity's parent current again. The code that reads a stream runs between its results, and is no part
    /// of the operation.
    /// </summary>
    public void Detach()
    {
        if (activity is not null)
        {
            Activity.Current = activity.Parent;
        }
    }

    public void Dispose()
    {
        duration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, dimensions.ToArray());
        if (activity is null)
        {
            return;
        }

        // Stopping makes current what was so at the start, which is wrong for an activity that was detached.
        Activity? current = Activity.Current;
        activity.Stop();
        if (current != activity)
        {
            Activity.Current = current;
        }
    }
}
