namespace Backshift.Panel;

/// <summary>How a panel regression treats the constant c(i) of each unit.</summary>
public enum PanelEffects
{
    /// <summary>
    /// Each unit has its own, which may be correlated with the regressors. They are swept out, with no dummy columns.
    /// </summary>
    Fixed,

    /// <summary>
    /// They are random and uncorrelated with the regressors: feasible GLS with Swamy and Arora's variances.
    /// </summary>
    Random,

    /// <summary>All units share one.</summary>
    Pooled,
}
