using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>
/// An immutable description of what to fit. Fitting is a pure function of it and the data, and is safe across threads.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<Model>))]
public abstract record Model
{
    private protected Model() { }

    /// <summary>The response and any regressors; null takes the one series of the data.</summary>
    public Formula? Formula { get; init; }

    /// <summary>The family's name in messages, which is also its command.</summary>
    internal abstract string Family { get; }

    /// <summary>Whether the left side of its formula lists several series, and is not their sum.</summary>
    internal virtual bool TakesSeveralSeries => false;

    /// <summary>Fits the model to a table, or to a <see cref="Series"/>, which converts to one.</summary>
    /// <exception cref="InputException">The data or the options do not suit the model.</exception>
    /// <exception cref="EstimationException">No usable estimate exists.</exception>
    public abstract FittedModel Fit(Table data, CancellationToken cancellation = default);

    /// <summary>A table on the calendar that the model would fit it on, and the model that keeps to that one.</summary>
    internal virtual (Model Model, Table Data) SettleCalendar(Table data) => (this, data);

    /// <summary>What forecasts read of the future beside a formula's terms, such as a variance's terms.</summary>
    internal virtual Expression[] InputsBeside(Formula formula) => [];

    /// <summary>What surrounds every family's fit: it checks the arguments, and leaves a trace.</summary>
    private protected TFit Observed<TFit>(
        Table data,
        Func<Table, CancellationToken, TFit> fitTo,
        CancellationToken cancellation
    )
        where TFit : FittedModel
    {
        ArgumentNullException.ThrowIfNull(data);
        cancellation.ThrowIfCancellationRequested();
        using Operation? operation = Telemetry.Start(OperationKind.Fit);
        operation?.Uses(this);
        operation?.Note("backshift.periods", data.Time.Length);
        try
        {
            TFit fit = fitTo(data, cancellation);
            operation?.Gave(fit);
            return fit;
        }
        catch (Exception error) when (operation is not null)
        {
            operation.Fail(error);
            throw;
        }
    }
}
