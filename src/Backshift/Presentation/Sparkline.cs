namespace Backshift.Presentation;

/// <summary>
/// A chart the size of a word, for a cell of a table. It has no axes, and a format with no charts leaves it out.
/// </summary>
/// <param name="Past">The values of the history, evenly spaced; NaN breaks the line.</param>
/// <param name="Ahead">Those that follow, which are picked out.</param>
internal sealed record Sparkline(double[] Past, double[] Ahead)
{
    /// <summary>About one for every two pixels.</summary>
    private const int MostPoints = 64;

    /// <summary>The line of any number of values, of which neighbours are averaged until they are few enough.</summary>
    /// <param name="past">The history.</param>
    /// <param name="ahead">What follows it.</param>
    /// <param name="season">The periods in a season. Averages over parts of a short one would show false waves.</param>
    public static Sparkline Of(double[] past, double[] ahead, int season)
    {
        int span = (past.Length + ahead.Length + MostPoints - 1) / MostPoints;
        bool isShortSeason = span > 1 && season <= ahead.Length / 2;
        if (isShortSeason)
        {
            span = (span + season - 1) / season * season;
        }

        return new Sparkline(Averages(past.AsSpan(past.Length % span), span), Averages(ahead, span));
    }

    private static double[] Averages(ReadOnlySpan<double> values, int span)
    {
        var averages = new double[(values.Length + span - 1) / span];
        for (int i = 0; i < averages.Length; i++)
        {
            double sum = 0;
            int count = 0;
            foreach (double value in values[(i * span)..Math.Min(values.Length, (i + 1) * span)])
            {
                if (double.IsFinite(value))
                {
                    sum += value;
                    count++;
                }
            }

            averages[i] = sum / count;
        }

        return averages;
    }
}
