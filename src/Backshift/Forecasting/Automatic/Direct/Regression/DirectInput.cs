using Backshift.Numerics;

namespace Backshift.Forecasting;

/// <summary>A series read at some distance from the origin, in one step's regression.</summary>
/// <param name="Values">The series, whose periods are those of the history.</param>
/// <param name="Offset">The period that is read, less the origin.</param>
internal readonly record struct Reading(double[] Values, int Offset)
{
    /// <summary>The regressors' column that holds this series' future; null if it is not read there.</summary>
    public int? Driver { get; init; }

    /// <summary>The reading for an origin.</summary>
    /// <param name="origin">Its row in the history.</param>
    /// <param name="future">The regressors' columns in the periods after the history.</param>
    public double At(int origin, double[][] future)
    {
        int row = origin + Offset;
        return row < Values.Length ? Values[row] : future[Driver!.Value][row - Values.Length];
    }
}

/// <summary>One column of a step's regression: a reading, less another if there is one.</summary>
internal readonly record struct DirectInput(Reading Of, Reading? Less = null)
{
    public double At(int origin, double[][] future) => Of.At(origin, future) - (Less?.At(origin, future) ?? 0);

    /// <summary>Writes the input at past origins, each times a factor, to the start of a column.</summary>
    public void Write(int[] origins, double[] factors, double[] column)
    {
        (double[] values, int offset) = Of;
        Span<double> target = column.AsSpan(0, origins.Length);
        if (origins[^1] - origins[0] + 1 == origins.Length)
        {
            // Days with no holes are a run of origins, which whole vectors can copy.
            values.AsSpan(origins[0] + offset, target.Length).CopyTo(target);
            if (Less is { } other)
            {
                Vectors.AddScaled(target, other.Values.AsSpan(origins[0] + other.Offset, target.Length), -1);
            }

            Vectors.Multiply(target, factors);
            return;
        }

        if (Less is not { } less)
        {
            for (int i = 0; i < target.Length; i++)
            {
                target[i] = factors[i] * values[origins[i] + offset];
            }

            return;
        }

        (double[] subtracted, int itsOffset) = less;
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = factors[i] * (values[origins[i] + offset] - subtracted[origins[i] + itsOffset]);
        }
    }
}
