namespace Backshift.Formulas;

/// <summary>
/// What a family of models can take beyond a response. Anything else in the formula or table is refused by name.
/// </summary>
[Flags]
internal enum DesignFeatures
{
    None = 0,
    Regressors = 1,
    Instruments = 2,
    RationalLags = 4,

    /// <summary>A panel.</summary>
    Units = 8,

    /// <summary>
    /// One unit's rows of a panel that is fitted. Its factors keep the panel's levels, and a pulse, step or ramp need
    /// not vary.
    /// </summary>
    UnitOfPanel = 16,
}
