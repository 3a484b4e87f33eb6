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

    /// <summary>A pulse, step or ramp that does not vary, as in one unit's rows of a panel that is fitted.</summary>
    ConstantInterventions = 16,
}
