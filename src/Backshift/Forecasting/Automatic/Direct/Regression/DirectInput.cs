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

    /// <summary>The input at past origins, each times a factor.</summary>
    public double[] Column(int[] origins, double[] factors)
    {
        double[] column = GC.AllocateUninitializedArray<double>(origins.Length);
        (double[] values, int offset) = Of;
        if (Less is not { } less)
        {
            for (int i = 0; i < column.Length; i++)
            {
                column[i] = factors[i] * values[origins[i] + offset];
            }

            return column;
        }

        (double[] subtracted, int itsOffset) = less;
        for (int i = 0; i < column.Length; i++)
        {
            column[i] = factors[i] * (values[origins[i] + offset] - subtracted[origins[i] + itsOffset]);
        }

        return column;
    }
}
