namespace Backshift.Inference;

/// <summary>What a <see cref="Comparison"/> shows under each estimate.</summary>
public enum UncertaintyMeasure
{
    /// <summary>The standard error.</summary>
    StandardError,

    /// <summary>The estimate over its standard error: the t or z ratio.</summary>
    Statistic,

    /// <summary>The two-sided p-value.</summary>
    PValue,

    /// <summary>The 95% confidence interval.</summary>
    ConfidenceInterval,
}
