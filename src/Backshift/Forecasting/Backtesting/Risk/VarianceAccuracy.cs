using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>How one method's forecasts of the next period's variance did in a backtest.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<VarianceAccuracy>))]
public sealed class VarianceAccuracy
{
    internal VarianceAccuracy(VarianceMethod method, int count, double qlike, TestResult? test)
    {
        Method = method;
        Count = count;
        Qlike = qlike;
        DieboldMariano = test;
    }

    /// <summary>Whose forecasts these are.</summary>
    public VarianceMethod Method { get; }

    /// <summary>The number of forecasts that were scored.</summary>
    public int Count { get; }

    /// <summary>
    /// The mean of log h + e^2 / h, for a forecast variance h and the error e of the model's mean. Lower is better.
    /// It moves with the units of the data, and differences between methods do not.
    /// </summary>
    public double Qlike { get; }

    /// <summary>
    /// For a benchmark, the test that the model is just as accurate; a negative statistic favours the model. Null for
    /// the model itself.
    /// </summary>
    public TestResult? DieboldMariano { get; }

    /// <summary>The method and its loss.</summary>
    public override string ToString() => $"{Method}: QLIKE {Wording.Number(Qlike)}";
}
