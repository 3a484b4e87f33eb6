using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>
/// Paths of the direct regression's errors: those that it made at every step from one past origin, with either sign.
/// They have whatever dependence real errors had, which no model of one step need imply.
/// </summary>
internal sealed class DirectErrors
{
    private readonly double[] centers;

    /// <summary>The periods that the regression has a share in.</summary>
    private readonly Step[] steps;

    private readonly int originCount;

    public DirectErrors(DirectMember member, DirectForecast forecast, ArimaPaths others, CancellationToken cancellation)
    {
        centers = others.Centers;
        List<(int Period, StepRecord Record)> records = [];
        for (int h = 0; h < centers.Length; h++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (forecast.Periods[h] is { } period && member.History.Regression?.Record(period.Step) is { } record)
            {
                records.Add((h, record));
            }
        }

        int[] origins = records.Count == 0 ? [] : SharedOrigins(records[0].Record, records[^1].Record);
        originCount = origins.Length;
        steps = [.. records.Select(pair => Step.Of(pair.Period, forecast.Periods[pair.Period]!, pair.Record, origins))];
    }

    /// <summary>Gives the regression its share of a path's errors.</summary>
    public void Blend(Span<double> path, SeededRandom random)
    {
        int origin = random.Index(originCount);
        double sign = random.Uniform() < 0.5 ? -1 : 1;
        foreach ((int h, double kept, double deviation, double[] errors) in steps)
        {
            double error = double.IsNaN(errors[origin]) ? random.Normal() : sign * errors[origin];
            path[h] = centers[h] + (kept * (path[h] - centers[h])) + (deviation * error);
        }
    }

    /// <summary>The origins in the records of both the nearest and the farthest step, or else the nearest's.</summary>
    private static int[] SharedOrigins(StepRecord nearest, StepRecord farthest)
    {
        int[] shared = Array.FindAll(farthest.Origins, origin => origin >= nearest.Origins[0]);
        return shared.Length > 0 ? shared : nearest.Origins;
    }

    /// <param name="Period">The period ahead, from 0.</param>
    /// <param name="Kept">The factor of the other members' error.</param>
    /// <param name="Deviation">That of the regression's.</param>
    /// <param name="Errors">Its error from each origin, with a mean square of 1; NaN where there is none.</param>
    private sealed record Step(int Period, double Kept, double Deviation, double[] Errors)
    {
        public static Step Of(int period, DirectPeriod forecast, StepRecord record, int[] origins)
        {
            double ErrorFrom(int origin)
            {
                int place = Array.BinarySearch(record.Origins, origin);
                return place < 0 ? double.NaN : record.Errors[place];
            }

            double[] errors = Array.ConvertAll(origins, ErrorFrom);
            double meanSquare = errors.Where(double.IsFinite).DefaultIfEmpty().Average(error => error * error);
            double deviation = Math.Sqrt(forecast.Share * forecast.Variance);
            double[] standardized = Vectors.Scaled(errors, 1 / Math.Sqrt(meanSquare));
            return new Step(period, Math.Sqrt(1 - forecast.Share), deviation, standardized);
        }
    }
}
