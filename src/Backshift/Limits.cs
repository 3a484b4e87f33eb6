namespace Backshift;

/// <summary>The stated limits of the library. Each is checked before memory is taken.</summary>
internal static class Limits
{
    public const int Periods = 100_000_000;
    public const int Horizon = 10_000;
    public const int FormulaLength = 10_000;
    public const int FormulaDepth = 100;
    public const int Regressors = 1_000;
    public const int Lag = 100_000;
    public const int Order = 100;
    public const int Differences = 5;

    /// <summary>The largest size of a value that a model is fitted to, and the reciprocal of the least that a column's largest may have.</summary>
    public const double Magnitude = 1e50;

    /// <summary>The longest lag of an ARIMA model's multiplied-out polynomials.</summary>
    public const int StateSize = 2_000;

    /// <summary>Returns <paramref name="value"/>, or refuses it by name.</summary>
    public static int Check(string what, int value, int least, int most) => value >= least && value <= most
        ? value
        : throw new InputException(Invariant($"{what} is {value}; it must be from {least} to the limit of {most}."));
}
