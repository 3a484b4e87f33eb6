using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// A formula's regressors in the periods after a forecast origin. In a column that is fed back, values of the level
/// that are still to come count as zero, and <see cref="ResponseFeedback"/> adds their forecasts.
/// </summary>
internal sealed class FutureRegressors
{
    private readonly Formula formula;
    private readonly Table table;
    private readonly int origin;
    private readonly int horizon;

    /// <summary>
    /// Takes a table whose first <paramref name="origin"/> rows are past, and hides the response after them.
    /// </summary>
    public FutureRegressors(Formula formula, Table known, int origin, int horizon)
    {
        this.formula = formula;
        this.origin = origin;
        this.horizon = horizon;

        // A left side with a lead has already read the response that far past the origin.
        string response = formula.Response.MainColumn(known);
        int lead = -(new LagFormReader(known).Read(formula.Response).LagsOf(response)?.First ?? 0);
        int observed = Math.Min(known.RowCount, origin + Math.Max(0, lead));
        int length = Math.Max(known.RowCount, origin + horizon);
        Column Padded(Column column)
        {
            double[] values = Vectors.Filled(length, double.NaN);
            column.Values.AsSpan(0, column.Name == response ? observed : known.RowCount).CopyTo(values);
            return column with { Values = values };
        }

        table = new Table(known.Time.Slice(0, length), Array.ConvertAll(known.Columns, Padded), units: null);
    }

    public TimeIndex Time => table.Time.Slice(origin, horizon);

    /// <summary>
    /// The error for a column that needs a forecast of the response which cannot be fed back into it.
    /// </summary>
    /// <param name="column">The column, which holds the response.</param>
    /// <param name="time">The periods ahead.</param>
    /// <param name="reason">Why not, as it reads after "it".</param>
    public static InputException NotFedBack(Regressor column, TimeIndex time, string reason)
    {
        int known = Math.Max(0, column.ResponseLags!.First);
        string advice = known > 0 ? $"Forecast at most {Wording.Count(known, "period")}, or leave it out." : "Lag it.";
        return new InputException(
            $"The regressor {Wording.Quote(column.Name)} has no future value at {time.Label(known)}: "
                + $"it {reason}. {advice}"
        );
    }

    /// <exception cref="InputException">A column has no value in one of the periods.</exception>
    public Regressor[] Evaluate()
    {
        FactorLevels.RequireKnown(formula, table, Enumerable.Range(origin, horizon));
        Regressor[] columns = TermExpansion.Regressors(formula, new Evaluator(table, (origin, origin + horizon)));
        ResponseLevel? level = Array.Find(columns, column => column.Feedback is not null)?.Feedback!.Level;
        double[] pastLevels = [];
        if (level is not null)
        {
            pastLevels = new Evaluator(table).Evaluate(level.Expression)[..origin];
            double[] known = KnownPart(level.LeftSide, level.LeftRemainder, pastLevels);

            // No column reads the level of the last periods, so there the known part cancels and need not exist.
            int shortestLag = columns.Min(column => column.Feedback?.Weights.First)!.Value;
            known.AsSpan(Math.Max(0, horizon - shortestLag)).Clear();
            level = level with { KnownLeftSide = known };
        }

        for (int j = 0; j < columns.Length; j++)
        {
            LevelLags? feedback = columns[j].Feedback is { } lags ? lags with { Level = level! } : null;
            columns[j] = columns[j] with { Values = ValuesAhead(columns[j], pastLevels), Feedback = feedback };
        }

        RequireLeftSide(level);
        return columns;
    }

    /// <summary>A column in the periods ahead. From where it needs a forecast on, it holds its known part.</summary>
    private double[] ValuesAhead(Regressor column, double[] pastLevels)
    {
        double[] values = column.Values[origin..(origin + horizon)];
        int firstUnknown = Array.FindIndex(values, double.IsNaN);
        if (column.Feedback is { } lags && firstUnknown >= 0)
        {
            double[] known = KnownPart(lags.Weights, lags.Remainder, pastLevels);
            known.AsSpan(firstUnknown).CopyTo(values.AsSpan(firstUnknown));
        }

        RequireValues(column, values);
        return values;
    }

    /// <summary>Weights(L) u + remainder in the periods ahead, with u zero after the origin.</summary>
    private double[] KnownPart(LagWeights weights, LagForm remainder, double[] pastLevels)
    {
        double[] values = remainder.Evaluate(table, origin, origin + horizon);
        foreach (int lag in weights.Lags)
        {
            for (int h = 0; h < Math.Min(lag, horizon); h++)
            {
                int row = origin + h - lag;
                values[h] += row >= 0 ? weights[lag] * pastLevels[row] : double.NaN;
            }
        }

        return values;
    }

    private void RequireValues(Regressor column, double[] values)
    {
        int lacking = Array.FindIndex(values, double.IsNaN);
        if (lacking < 0)
        {
            return;
        }

        if (column is { Feedback: null, ResponseLags: { } lags } && lacking >= lags.First)
        {
            string response = Wording.Quote(lags.Column);
            string reason =
                lags.First > 0
                    ? $"depends on {response}, and only terms linear in lags of the left side are fed back"
                    : $"depends on the very value of {response} that is to be forecast, or on a later one";
            throw NotFedBack(column, Time, reason);
        }

        string subject = $"The regressor {Wording.Quote(column.Name)} has no future value at {Time.Label(lacking)}";
        if (column.Form.Reads.Any(read => read.Last > origin + lacking))
        {
            throw new InputException($"{subject}: it reaches back past the rows that the model keeps. Fit it again.");
        }

        throw Lacking(subject);
    }

    private void RequireLeftSide(ResponseLevel? level)
    {
        int lacking = Array.FindIndex(level?.KnownLeftSide ?? [], double.IsNaN);
        if (lacking >= 0)
        {
            throw Lacking(
                $"The lags of {Wording.Quote(level!.Expression.Text)} follow from the left side, "
                    + $"{Wording.Quote(formula.Response.Text)}, the rest of which has no value at {Time.Label(lacking)}"
            );
        }
    }

    private static InputException Lacking(string subject) =>
        new(
            Message.Of($"{subject}. Give future values with {Setting.Future}, or in last rows whose response is empty.")
        );
}
