namespace Backshift.Formulas;

/// <summary>One named column of a design, and the term that it came from.</summary>
internal sealed record Regressor(string Name, double[] Values, Expression Term)
{
    /// <summary>The expression whose lags this column holds; the term itself for a plain regressor.</summary>
    public Expression Argument { get; init; } = Term;

    /// <summary>
    /// The column is the sum over j of Weights[j] times the argument at lag FirstLag + j. A lead is a negative lag.
    /// </summary>
    public int FirstLag { get; init; }

    /// <inheritdoc cref="FirstLag"/>
    public double[] Weights { get; init; } = [1];

    /// <summary>The order of the denominator of a rational term, whose numerator's lags are its columns.</summary>
    public int DenominatorOrder { get; init; }

    /// <summary>Whether the column is a trend, a seasonal dummy or a Fourier term, known for any period.</summary>
    public bool IsDeterministic { get; init; }

    /// <summary>The names of the columns that a column of an interaction multiplies; none for any other.</summary>
    public string[] ProductOf { get; init; } = [];

    /// <summary>The text of the column's rational term; empty for a column with no denominator.</summary>
    public string RationalTerm => DenominatorOrder > 0 ? Term.Text : "";

    /// <summary>The form of <see cref="Argument"/>; zero for a deterministic column.</summary>
    public LagForm ArgumentForm { get; init; } = LagForm.Zero;

    /// <summary>The form of the argument less any lags and differences around it.</summary>
    public LagForm UnlaggedForm { get; init; } = LagForm.Zero;

    /// <summary>The form of the column, before any division by a denominator.</summary>
    public LagForm Form => ArgumentForm.Times(new LagWeights(FirstLag, Weights));

    /// <summary>
    /// The lags at which the column reads the response's column, counted from the left side's; null for none.
    /// </summary>
    public ColumnLags? ResponseLags { get; init; }

    /// <summary>Whether the column is made of the response's own, at any lag or lead.</summary>
    public bool HoldsResponse => ResponseLags is not null;

    /// <summary>Whether the column holds earlier values of the response, and so is not strictly exogenous.</summary>
    public bool IsLaggedResponse => ResponseLags is { Last: > 0 };

    /// <summary>
    /// How forecasts are fed back into the column; null unless it is linear in earlier values of the response.
    /// </summary>
    public LevelLags? Feedback { get; init; }
}
