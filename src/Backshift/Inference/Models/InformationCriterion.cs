namespace Backshift.Inference;

/// <summary>How a search compares models.</summary>
public enum InformationCriterion
{
    /// <summary>Akaike's criterion corrected for a small sample.</summary>
    Aicc,

    /// <summary>Akaike's criterion.</summary>
    Aic,

    /// <summary>Schwarz's criterion, which prefers smaller models.</summary>
    Bic,
}
