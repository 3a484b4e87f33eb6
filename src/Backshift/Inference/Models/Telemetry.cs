namespace Backshift.Inference;

/// <summary>The kinds of work that are traced and timed.</summary>
internal enum OperationKind
{
    Fit,
    Backtest,
    Batch,
    Series,
}

/// <summary>
/// The way in to traces and metrics. It stands apart from <see cref="Operation"/> so that a program which switches them
/// off never loads System.Diagnostics.DiagnosticSource, whose start takes longer than a forecast.
/// </summary>
internal static class Telemetry
{
    private const string Switch = "Backshift.Telemetry.IsEnabled";

    private static readonly bool IsEnabled = !AppContext.TryGetSwitch(Switch, out bool isOn) || isOn;

    /// <summary>Starts an operation; null, at no cost, where nobody listens.</summary>
    /// <param name="kind">What is done.</param>
    /// <param name="parent">What it is a part of; null takes the current activity.</param>
    public static Operation? Start(OperationKind kind, Operation? parent = null) =>
        IsEnabled ? Operation.Start(kind, parent) : null;
}
