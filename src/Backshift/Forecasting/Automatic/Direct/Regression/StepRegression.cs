using System.Buffers;
using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>The errors that one step's regression would have made of late, on the scale of its inputs.</summary>
/// <param name="Origins">Their rows in the history, oldest first. Steps share them, but for holes and the end.</param>
/// <param name="Errors">The value that came, less its forecast from coefficients that were known at the origin.</param>
internal sealed record StepRecord(int[] Origins, double[] Errors);

/// <summary>
/// The ridge regression of one step ahead, close to the LEAR model of Lago and others (2021). It is solved at several
/// dates in the recent past, each time from the outcomes known by then, and forecasts the origins up to the next date.
/// Those errors weigh the penalties, size the limits, and are the member's record. The forecast is to be a median, so
/// an outcome counts as no farther from the fit than the mean absolute residual, as in Huber's estimator.
/// </summary>
internal sealed class StepRegression
{
    /// <summary>The record is made in this many runs of origins.</summary>
    private const int Folds = 4;

    /// <summary>The record has at most this share of the origins, so that enough are left to learn from.</summary>
    private const double RecordShare = 0.4;

    /// <summary>Nor does it reach back more than a year, which shows every season once.</summary>
    private const int RecordDays = 365;

    /// <summary>Errors change in size, so only those of the last half year size the limits.</summary>
    private const int LimitDays = 182;

    /// <summary>Fewer errors than this give no limits, and fewer origins before them no coefficients.</summary>
    private const int FewestRows = 20;

    /// <summary>The first rows have no robust fit to start from, so they are pulled in more than once.</summary>
    private const int FirstPasses = 2;

    /// <summary>A penalty's weight falls by a factor of e with each 3% that its errors are larger.</summary>
    private const double Sharpness = 33;

    /// <summary>A column that is only rounding is penalised as if it had this share of the outcomes' squares.</summary>
    private const double LeastColumnShare = 1e-8;

    /// <summary>This keeps the equations solvable where the outcomes are all zero too.</summary>
    private const double LeastSum = 1e-20;

    /// <summary>Each penalty over its column's sum of squares: from next to none, to next to no regression.</summary>
    private static readonly double[] Penalties = [0.0003, 0.01, 0.3, 10];

    private readonly int step;
    private readonly PastOrigins origins;

    /// <summary>The inputs. Every step needs as much room, so they are rented, and longer than the outcomes.</summary>
    private readonly double[][] columns;
    private readonly double[] outcomes;
    private readonly double[][] penalties;
    private readonly NormalEquations equations;
    private readonly double farthest;

    /// <summary>The number of rows that are in the equations.</summary>
    private int learnt;

    private StepRegression(DirectInputs inputs, PastOrigins origins, int step)
    {
        this.step = step;
        this.origins = origins;
        outcomes = new double[origins.Rows.Length];
        columns = Array.ConvertAll(inputs.For(step), RentColumn);
        for (int i = 0; i < outcomes.Length; i++)
        {
            int origin = origins.Rows[i];
            double outcome = inputs.Values[origin + step] - inputs.Baseline(origin, step);
            outcomes[i] = origins.Factors[i] * outcome;
            farthest = Math.Max(farthest, Math.Abs(outcome));
        }

        double least = Math.Max(LeastSum, LeastColumnShare * Vectors.Dot(outcomes, outcomes));
        double Squares(double[] column) => Math.Max(least, Vectors.Dot(column.AsSpan(0, outcomes.Length), column));
        double[] squares = Array.ConvertAll(columns, Squares);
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

        int Latest(int days)
        {
            int within = count - origins.CountBefore(origins.Rows[^1] - (days * inputs.Cycles.Day));
            return Math.Max(FewestRows, Math.Min(within, (int)(RecordShare * count)));
        }

        var regression = new StepRegression(inputs, origins, step);
        (double[] coefficients, double[] errors) = regression.Run(count - Latest(RecordDays));
        Array.ForEach(regression.columns, column => ArrayPool<double>.Shared.Return(column));
        StepModel model = StepModel.Of(coefficients, regression.farthest, errors[^Latest(LimitDays)..]);
        return (model, new StepRecord(origins.Rows[^errors.Length..], errors));
    }

    /// <summary>The shares of the penalties, by the sum of each one's absolute errors.</summary>
    private static double[] Shares(double[][] errors)
    {
        double[] losses = Array.ConvertAll(errors, own => AbsoluteSum(own));
        double best = losses.Min();
        double[] weights = Array.ConvertAll(losses, loss => loss > best ? Math.Pow(best / loss, Sharpness) : 1);
        return Vectors.Scaled(weights, 1 / weights.Sum());
    }

    private static double AbsoluteSum(ReadOnlySpan<double> values)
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

    private double[] RentColumn(DirectInput input)
    {
        double[] column = ArrayPool<double>.Shared.Rent(outcomes.Length);
        input.Write(origins.Rows, origins.Factors, column);
        return column;
    }

    /// <summary>The coefficients, and the errors out of sample of the rows from a first one on.</summary>
    private (double[] Coefficients, double[] Errors) Run(int first)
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

        return (coefficients, blended);
    }

    /// <summary>Takes the fitted values from the outcomes of the rows from <paramref name="first"/> on.</summary>
    private void Subtract(Span<double> values, int first, double[] coefficients)
    {
        for (int j = 0; j < columns.Length; j++)
        {
            Vectors.AddScaled(values, columns[j].AsSpan(first), -coefficients[j]);
        }
    }

    /// <summary>Adds rows to the equations, and pulls in those of their outcomes that lie far from the fit.</summary>
    private void LearnUpTo(int end)
    {
        if (end <= learnt)
        {
            return;
        }

        equations.Add(columns, outcomes, learnt, end);
        var pulls = new double[end - learnt];
        for (int pass = 0; pass < (learnt == 0 ? FirstPasses : 1); pass++)
        {
            PullIn(pulls);
        }

        learnt = end;
    }

    /// <summary>Huber's step of modified residuals, which needs no new cross-products.</summary>
    /// <param name="pulls">How far each new row's outcome has been moved, which is updated.</param>
    private void PullIn(double[] pulls)
    {
        int end = learnt + pulls.Length;
        double[] residuals = outcomes[learnt..end];
        Subtract(residuals, learnt, equations.Solve(penalties[0]));
        double meanSize = AbsoluteSum(residuals) / AbsoluteSum(origins.Factors.AsSpan(learnt..end));
        var changes = new double[pulls.Length];
        for (int i = 0; i < pulls.Length; i++)
        {
            double largest = meanSize * origins.Factors[learnt + i];
            double pull = Math.Min(largest, Math.Max(-largest, residuals[i])) - residuals[i];
            changes[i] = pull - pulls[i];
            pulls[i] = pull;
        }

        equations.AddToResponse(columns, changes, learnt);
    }
}
