using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Says how an exact likelihood treated the missing values of its sample.</summary>
internal static class MissingValuesWarning
{
    /// <summary>The warning, or none where nothing is missing.</summary>
    public static Warning[] Of(Design design)
    {
        int missing = design.Length - Vectors.CountObserved(design.Response);
        if (missing == 0)
        {
            return [];
        }

        string qualification = design.RowsLackingRegressors > 0 ? ", counting periods that lack a regressor" : "";
        string message =
            $"The sample has {Wording.Count(missing, "missing value")}{qualification}. "
            + "The likelihood is the exact one of the values that were observed.";
        return [new Warning(WarningCode.MissingValues, message)];
    }
}
