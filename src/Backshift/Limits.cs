namespace Backshift;

/// <summary>The stated limits of the library. Each is checked before memory is taken.</summary>
internal static class Limits
{
    /// <summary>The periods of a series, missing ones included.</summary>
    public const int Periods = 100_000_000;

    /// <summary>The periods of a forecast.</summary>
    public const int Horizon = 10_000;

    /// <summary>The values in all the paths of one simulation together.</summary>
    public const int SimulatedValues = 10_000_000;

    /// <summary>The characters of a formula.</summary>
    public const int FormulaLength = 10_000;

    /// <summary>How deeply a formula's expressions nest.</summary>
    public const int FormulaDepth = 100;

    /// <summary>The columns that a formula expands to.</summary>
    public const int Regressors = 1_000;

    /// <summary>The longest lag or lead of a term.</summary>
    public const int Lag = 100_000;

    /// <summary>The order of one of a model's polynomials.</summary>
    public const int Order = 100;

    /// <summary>The times that a series is differenced.</summary>
    public const int Differences = 5;

    /// <summary>
    /// The largest size of a value that a model is fitted to, and the reciprocal of the least that a column's largest
    /// may have.
    /// </summary>
    public const double Magnitude = 1e50;

    /// <summary>The longest lag of an ARIMA model's multiplied-out polynomials.</summary>
    public const int StateSize = 2_000;

    /// <summary>Returns <paramref name="value"/>, or refuses it by name.</summary>
    public static int Check(string what, int value, int least, int most)
    {
        if (value < least || value > most)
        {
            throw new InputException(Invariant($"{what} is {value}; it must be from {least} to the limit of {most}."));
        }

        return value;
    }
}
