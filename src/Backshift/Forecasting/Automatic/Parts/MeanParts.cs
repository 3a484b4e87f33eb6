using Backshift.Inference;

namespace Backshift.Forecasting;

/// <summary>The weighted means of the parts of the members that have a forecast of one period.</summary>
/// <param name="Weight">The weight of those members together.</param>
/// <param name="Level">The mean of their levels.</param>
/// <param name="Season">The mean of what their seasons add.</param>
/// <param name="Regressors">The mean of what the regressors add.</param>
internal readonly record struct MeanParts(double Weight, double Level, double Season, double Regressors)
{
    /// <summary>What the calendar adds to the sum of the other parts.</summary>
    public double Calendar { get; init; }

    /// <summary>How much of the level is the direct regression's gap from the other members.</summary>
    public double DirectGap { get; init; }

    public double Total => Level + Season + Regressors + Calendar;

    /// <summary>The means with one more member, unless it has no forecast.</summary>
    /// <param name="weight">The member's weight.</param>
    /// <param name="level">Its forecast with no season and the usual regressors.</param>
    /// <param name="seasonal">The same with its season.</param>
    /// <param name="whole">The same with the real regressors too.</param>
    public MeanParts With(double weight, double level, double seasonal, double whole)
    {
        if (!double.IsFinite(level + seasonal + whole))
        {
            return this;
        }

        double share = weight / (Weight + weight);
        double Updated(double mean, double value) => mean + (share * (value - mean));
        return new MeanParts(
            Weight + weight,
            Updated(Level, level),
            Updated(Season, seasonal - level),
            Updated(Regressors, whole - seasonal)
        );
    }

    /// <summary>
    /// The parts of a forecast. A mixture's median is not quite the mean of its members' centres, and the level takes
    /// the difference.
    /// </summary>
    public ForecastParts AddingUpTo(string time, double value) =>
        new(time, level: value - Season - Regressors - Calendar, Season, Calendar, Regressors);

    /// <summary>
    /// The same for counts, whose median may lie far below their mean. There the parts share the value in proportion,
    /// or a busy season would leave a negative level.
    /// </summary>
    public ForecastParts InProportionTo(string time, double value)
    {
        double ratio = Total > 0 ? value / Total : 0;

        // Adding zero turns -0 into 0.
        MeanParts scaled = this with
        {
            Season = (ratio * Season) + 0.0,
            Regressors = (ratio * Regressors) + 0.0,
            Calendar = (ratio * Calendar) + 0.0,
        };
        return scaled.AddingUpTo(time, value);
    }
}
