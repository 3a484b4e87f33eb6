namespace Backshift.StateSpace;

/// <summary>The regression part of a model with correlated errors.</summary>
/// <param name="Names">The names of the coefficients.</param>
/// <param name="Regressors">One column for each, including any constant.</param>
/// <param name="FixedValues">The value of each where it is fixed, and NaN where it is free.</param>
internal sealed record RegressionTerms(string[] Names, double[][] Regressors, double[] FixedValues)
{
    public int Count => Names.Length;

    public bool[] IsFixed => Array.ConvertAll(FixedValues, value => !double.IsNaN(value));

    public int[] Free => [.. Enumerable.Range(0, Count).Where(i => double.IsNaN(FixedValues[i]))];
}
