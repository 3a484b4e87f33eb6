using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The forecasts that one step's regression would have made at recent origins, on the scale of its inputs.</summary>
/// <param name="Origins">The origins' rows in the history, oldest first. Steps share them, but for holes and the end.</param>
/// <param name="Errors">The value that came, less its forecast from coefficients that were known at the origin.</param>
internal sealed record StepRecord(int[] Origins, double[] Errors);

/// <summary>
/// The ridge regression of one step ahead, close to the LEAR model of Lago and others (2021). It is solved at several
/// dates in the recent past, each time from the outcomes known by then, and forecasts the origins up to the next date.
/// Those errors weigh the penalties, size the limits, and are the member's record. An outcome far from its forecast
/// is pulled in before it is learnt from, as in Huber's estimator.
/// </summary>
internal sealed class StepRegression
{
    /// <summary>The record is made in this many runs of origins.</summary>
    private const int Folds = 4;

    /// <summary>The record covers at most this share of the origins, so that the first run has enough to learn from.</summary>
    private const double RecordShare = 0.4;

    /// <summary>Nor does it reach back more than half a year, since errors change in size.</summary>
    private const int RecordDays = 182;

    /// <summary>Fewer errors than this give no limits, and fewer origins before them no coefficients.</summary>
    private const int FewestRows = 20;

    /// <summary>An error counts as no more than this many mean absolute errors, which is 1.6 normal deviations.</summary>
    private const double LargestError = 2;

    /// <summary>A penalty's weight falls by a factor of e with each 2% that its errors are larger.</summary>
    private const double Sharpness = 50;

    /// <summary>Each penalty over its column's sum of squares, from next to none to one that leaves the baseline.</summary>
    private static readonly double[] Penalties = [0.0003, 0.01, 0.3, 10];

    private readonly int step;
    private readonly PastOrigins origins;
    private readonly double[][] columns;
    private readonly double[] outcomes;
    private readonly double[][] penalties;
    private readonly NormalEquations equations;

    /// <summary>The number of rows that are in the equations.</summary>
    private int learnt;

    private StepRegression(DirectInputs inputs, PastOrigins origins, int step)
    {
        this.step = step;
        this.origins = origins;
        columns = Array.ConvertAll(inputs.For(step), input => input.Column(origins.Rows, origins.Factors));
        outcomes = new double[origins.Rows.Length];
        for (int i = 0; i < outcomes.Length; i++)
        {
            int origin = origins.Rows[i];
            outcomes[i] = origins.Factors[i] * (inputs.Values[origin + step] - inputs.Baseline(origin, step));
        }

        // A column that is only rounding must not be blown up to the size of the others.
        double least = Math.Max(1e-200, 1e-8 * Vectors.Dot(outcomes, outcomes));
        double[] squares = Array.ConvertAll(columns, column => Math.Max(least, Vectors.Dot(column, column)));
        penalties = Array.ConvertAll(Penalties, penalty => Vectors.Scaled(squares, penalty));
        equations = new NormalEquations(columns.Length);
    }

    /// <summary>The step's coefficients and record; null where too few outcomes are known.</summary>
    public static (StepModel Model, StepRecord Record)? Fit(DirectInputs inputs, PastOrigins all, int step)
    {
        PastOrigins origins = all.WithOutcomes(inputs.Values, step);
        int count = origins.Rows.Length;
        if (count < 2 * FewestRows)
        {
            return null;
        }

        int recent = count - origins.CountBefore(origins.Rows[^1] - (RecordDays * inputs.Cycles.Day));
        int first = count - Math.Max(FewestRows, Math.Min(recent, (int)(RecordShare * count)));
        return new StepRegression(inputs, origins, step).Run(first);
    }

    /// <summary>The shares of the penalties, by the sum of each one's absolute errors.</summary>
    private static double[] Shares(double[][] errors)
    {
        double[] losses = Array.ConvertAll(errors, AbsoluteSum);
        double best = losses.Min();
        double[] weights = Array.ConvertAll(losses, loss => loss > best ? Math.Pow(best / loss, Sharpness) : 1);
        return Vectors.Scaled(weights, 1 / weights.Sum());
    }

    private static double AbsoluteSum(double[] values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += Math.Abs(value);
        }

        return sum;
    }

    private static double[] Blend(double[][] vectors, double[] shares)
    {
        var blend = new double[vectors[0].Length];
        LinearCombination.Add(blend, vectors, shares);
        return blend;
    }

    private (StepModel, StepRecord) Run(int first)
    {
        int count = outcomes.Length;
        double[][] errors = Array.ConvertAll(penalties, _ => outcomes[first..]);
        for (int fold = 0; fold < Folds; fold++)
        {
            int start = first + ((count - first) * fold / Folds);
            int end = first + ((count - first) * (fold + 1) / Folds);
            LearnUpTo(origins.CountBefore(origins.Rows[start] - step + 1));
            for (int k = 0; k < penalties.Length; k++)
            {
                Subtract(errors[k].AsSpan(start - first, end - start), start, equations.Solve(penalties[k]));
            }
        }

        LearnUpTo(count);
        double[] shares = Shares(errors);
        double[] coefficients = Blend(Array.ConvertAll(penalties, equations.Solve), shares);
        double[] blended = Blend(errors, shares);
        for (int i = 0; i < blended.Length; i++)
        {
            blended[i] /= origins.Factors[first + i];
        }

        double farthest = Enumerable.Range(0, count).Max(i => Math.Abs(outcomes[i] / origins.Factors[i]));
        return (StepModel.Of(coefficients, farthest, blended), new StepRecord(origins.Rows[first..], blended));
    }

    /// <summary>Takes the fitted values from the outcomes of the rows from <paramref name="first"/> on.</summary>
    private void Subtract(Span<double> values, int first, double[] coefficients)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(values, columns[j].AsSpan(first), -coefficients[j]);
        }
    }

    /// <summary>Adds rows to the equations, and then pulls in those of their outcomes that lie far from the fit.</summary>
    private void LearnUpTo(int end)
    {
        if (end <= learnt)
        {
            return;
        }

        equations.Add(columns, outcomes, learnt, end);
        double[] residuals = outcomes[learnt..end];
        Subtract(residuals, learnt, equations.Solve(penalties[0]));
        double limit = LargestError * AbsoluteSum(residuals) / AbsoluteSum(origins.Factors[learnt..end]);
        for (int i = 0; i < residuals.Length; i++)
        {
            double largest = limit * origins.Factors[learnt + i];
            if (Math.Abs(residuals[i]) > largest)
            {
                equations.Raise(columns, learnt + i, Math.CopySign(largest, residuals[i]) - residuals[i]);
            }
        }

        learnt = end;
    }
}
