namespace Backshift.Formulas;

/// <summary>One named column of a design, and the term that it came from.</summary>
internal sealed record Regressor(string Name, double[] Values, Expression Term)
{
    /// <summary>The expression whose lags this column holds; the term itself for a plain regressor.</summary>
    public Expression Argument { get; init; } = Term;

    /// <summary>The column is the sum over j of Weights[j] times the argument at lag FirstLag + j. A lead is a negative lag.</summary>
    public int FirstLag { get; init; }

    /// <inheritdoc cref="FirstLag"/>
    public double[] Weights { get; init; } = [1];

    /// <summary>The order of the denominator of a rational term, whose numerator's lags are its columns.</summary>
    public int DenominatorOrder { get; init; }

    /// <summary>Whether the column is a trend, a seasonal dummy or a Fourier term, known for any period.</summary>
    public bool IsDeterministic { get; init; }

    /// <summary>Whether the argument is the response, so that forecasts must be fed back into the column.</summary>
    public bool IsLaggedResponse { get; init; }
}
