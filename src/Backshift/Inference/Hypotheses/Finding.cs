namespace Backshift.Inference;

/// <summary>What a test's rejection says is wrong with a fit. Each family chooses its advice by this.</summary>
internal enum Finding
{
    /// <summary>Something for which no family has particular advice.</summary>
    Other,

    SerialCorrelation,

    ChangingVariance,

    NonNormality,

    /// <summary>The variance answers to the sign or the size of a shock in a way that the model misses.</summary>
    SignBias,

    /// <summary>The value at risk is breached too often, too seldom or in runs.</summary>
    MisstatedRisk,

    /// <summary>Some instrument is correlated with the errors.</summary>
    InvalidInstruments,

    /// <summary>The effects of a panel's units are correlated with the regressors.</summary>
    CorrelatedEffects,
}
