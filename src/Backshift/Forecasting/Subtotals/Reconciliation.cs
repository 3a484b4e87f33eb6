using Backshift.Arima;
using Backshift.Inference;
using Backshift.Presentation;

namespace Backshift.Forecasting;

/// <summary>How a forecast was made to add up with those of other series and subtotals.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<Reconciliation>))]
public sealed class Reconciliation : IDescribable
{
    private readonly DetachedFit fit;
    private readonly double[] baseMeans;
    private readonly double[] adjustments;

    internal Reconciliation(DetachedFit fit, double[] baseMeans, double[] means, int seriesCount, string[] leftOut)
    {
        this.fit = fit;
        this.baseMeans = baseMeans;
        adjustments = [.. means.Zip(baseMeans, (mean, baseMean) => mean - baseMean)];
        SeriesCount = seriesCount;
        LeftOut = Array.AsReadOnly(leftOut);
    }

    /// <summary>The number of series that the forecast is the sum of; 1 for a series itself.</summary>
    public int SeriesCount { get; }

    /// <summary>The ids of the series that belong in the sum, but failed and are not in it.</summary>
    public IReadOnlyList<string> LeftOut { get; }

    /// <summary>The mean of each period before it was reconciled.</summary>
    public IReadOnlyList<double> BaseMeans => Array.AsReadOnly(baseMeans);

    /// <summary>What reconciling added to the mean of each period.</summary>
    public IReadOnlyList<double> Adjustments => Array.AsReadOnly(adjustments);

    /// <summary>The reconciled sum over the horizon, if <see cref="SubtotalOptions.IncludeTotal"/>.</summary>
    public ForecastTotal? Total { get; internal init; }

    /// <summary>The reconciled sums by <see cref="SubtotalOptions.SumBy"/>, if that is given.</summary>
    public ForecastSums? Sums { get; internal init; }

    /// <summary>That and how far the forecast was reconciled, for its notes.</summary>
    internal string Sentence
    {
        get
        {
            const string Reconciled = "The means are reconciled, so that series and subtotals add up.";
            double size = baseMeans.Sum(Math.Abs);
            double change = adjustments.Sum();
            if (Array.TrueForAll(adjustments, adjustment => adjustment == 0))
            {
                return $"{Reconciled} That did not move this forecast.";
            }

            string way = change < 0 ? "lowered" : "raised";
            string share = size > 0 ? $" ({Wording.Number(100 * Math.Abs(change) / size, digits: 2)}%)" : "";
            return $"{Reconciled} That {way} this forecast by {Wording.Number(Math.Abs(change))}{share} over all its "
                + "periods, and the limits moved with it. Any findings are of the forecast before that.";
        }
    }

    /// <summary>The fit behind the base forecast, and how far that was moved.</summary>
    public Description Describe()
    {
        Field[] fields =
        [
            new("series", "", SeriesCount),
            new("left_out", "", LeftOut.Count),
            new("base_mean", "", baseMeans),
            new("adjustment", "", adjustments),
        ];
        Description ofFit = fit.Describe();
        return new Description(ofFit.Title, [.. ofFit.Sections, new FieldSection("reconciliation", "", fields)]);
    }

    /// <summary>How far the forecast was moved, in words.</summary>
    public override string ToString() => Sentence;
}
