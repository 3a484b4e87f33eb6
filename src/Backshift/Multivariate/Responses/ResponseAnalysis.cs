using Backshift.Inference;

namespace Backshift.Multivariate;

/// <summary>Makes the impulse responses of a fitted model, their bands and the variance shares.</summary>
internal static class ResponseAnalysis
{
    public const int MostSteps = 1_000;
    public const int MostDraws = 100_000;

    /// <summary>Fewer draws say next to nothing of a band's ends.</summary>
    private const int LeastDraws = 100;

    /// <summary>The drawn responses that are held at once, which take 400 MB.</summary>
    private const long MostValues = 50_000_000;

    /// <param name="system">The fitted model.</param>
    /// <param name="sample">Its data; null where they were not kept, and then there are no bands.</param>
    /// <param name="rank">The rank of an error-correction model; null for a VAR.</param>
    /// <param name="names">The names of the series.</param>
    /// <param name="steps">The last step.</param>
    /// <param name="options">The bootstrap.</param>
    public static ImpulseResponses Run(
        VarSystem system,
        VarSample? sample,
        int? rank,
        IReadOnlyList<string> names,
        int steps,
        ImpulseResponseOptions options
    )
    {
        double level = Interval.Percent(options.Level);
        Check(system.Width, steps, options.Draws, level);
        double[][,] responses = MovingAverage.Responses(system, steps);
        RequireFinite(responses);

        bool canDraw = options.Draws > 0 && sample is not null;
        ResponseBands? bands = canDraw ? ResponseBands.Draw(system, sample!, rank, steps, options) : null;
        Warning[] warnings = [];
        if (options.Draws > 0)
        {
            warnings = bands is null ? [BandWarnings.Absent(canDraw)] : BandWarnings.Of(system, sample!, rank, names);
        }

        IEnumerable<ImpulseResponse> ResponsesOf(int series)
        {
            double[][] shares = VarianceShares(responses, series);
            for (int shock = 0; shock < system.Width; shock++)
            {
                options.Cancellation.ThrowIfCancellationRequested();
                double[] values = Array.ConvertAll(responses, matrix => matrix[series, shock]);
                Interval[] band = bands?.Around(values, shock, series, level) ?? [];
                yield return new ImpulseResponse
                {
                    Shock = names[shock],
                    Series = names[series],
                    Values = values,
                    Lower = Array.ConvertAll(band, interval => interval.Lower),
                    Upper = Array.ConvertAll(band, interval => interval.Upper),
                    VarianceShares = shares[shock],
                };
            }
        }

        return new ImpulseResponses
        {
            Series = [.. names],
            Steps = steps,
            Level = bands is null ? null : level,
            Draws = bands?.Count ?? 0,
            Responses = [.. Enumerable.Range(0, system.Width).SelectMany(ResponsesOf)],
            Warnings = warnings,
        };
    }

    private static void Check(int width, int steps, int draws, double level)
    {
        Limits.Check("The number of steps", steps, least: 1, MostSteps);
        if (draws == 0)
        {
            return;
        }

        if (draws is < LeastDraws or > MostDraws)
        {
            throw new InputException(
                Invariant($"The number of draws is {draws}; it must be from {LeastDraws} to the limit of {MostDraws}, ")
                    + "or 0 for no bands."
            );
        }

        // Each tail must hold a draw.
        double needed = Math.Round(200 / (100 - level)) - 1;
        if (draws < needed)
        {
            throw new InputException(Invariant($"Bands of {level}% need at least {needed:0} draws, not {draws}."));
        }

        if ((long)width * width * (steps + 1) * draws > MostValues)
        {
            throw new InputException(
                Invariant($"{width * width} responses over {steps} steps in {draws} draws pass the limit of ")
                    + Invariant($"{MostValues} values. Ask for fewer steps or draws.")
            );
        }
    }

    /// <summary>Refuses responses whose squares would overflow.</summary>
    private static void RequireFinite(double[][,] responses)
    {
        const double Largest = 1e150;
        static bool Overflows(double[,] matrix)
        {
            foreach (double value in matrix)
            {
                if (!(Math.Abs(value) < Largest))
                {
                    return true;
                }
            }

            return false;
        }

        int step = Array.FindIndex(responses, Overflows);
        if (step >= 0)
        {
            throw new EstimationException(
                Invariant($"The model is explosive, and its responses overflow at step {step}. Ask for fewer steps.")
            );
        }
    }

    /// <summary>
    /// Each shock's share of the variance of a series' forecast error, h steps ahead: its squared responses from step 0
    /// to h - 1, over those of all the shocks.
    /// </summary>
    private static double[][] VarianceShares(double[][,] responses, int series)
    {
        int steps = responses.Length - 1;
        var variances = new double[responses[0].GetLength(0)];
        double[][] shares = Array.ConvertAll(variances, _ => new double[steps]);
        for (int step = 0; step < steps; step++)
        {
            for (int shock = 0; shock < variances.Length; shock++)
            {
                variances[shock] += responses[step][series, shock] * responses[step][series, shock];
            }

            double total = variances.Sum();
            for (int shock = 0; shock < variances.Length; shock++)
            {
                shares[shock][step] = variances[shock] / total;
            }
        }

        return shares;
    }
}
