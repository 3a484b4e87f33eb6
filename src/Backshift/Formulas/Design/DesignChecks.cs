using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>The refusals of <see cref="Design.Build"/>, which all families share.</summary>
internal static class DesignChecks
{
    private const double LeastMagnitude = 1 / Limits.Magnitude;

    /// <summary>Refuses what the formula or table has and the family cannot take.</summary>
    public static void RequireFeatures(Formula formula, Table table, string family, DesignFeatures features)
    {
        void Require(DesignFeatures feature, bool isNeeded, string refused)
        {
            if (isNeeded && (features & feature) == 0)
            {
                throw new InputException($"{family} does not take {refused}.");
            }
        }

        TermList terms = formula.Terms;
        Require(DesignFeatures.Units, table.Units is not null, "a panel; fit each unit by itself");
        Require(DesignFeatures.Regressors, terms.Items.Length > 0, "regressors; give the response alone");
        Require(DesignFeatures.Instruments, formula.Instruments is not null, "instruments; regress and panel do");
        Require(DesignFeatures.RationalLags, terms.HasRationalLag, "rational lags; arima and regress do");
    }

    /// <summary>The error for a sample with no complete row. It blames a regressor that is wholly missing.</summary>
    public static InputException NoObservations(Formula formula, Table table, Regressor[] regressors)
    {
        if (table.IsEmpty)
        {
            return Table.Empty();
        }

        Regressor? empty = Array.Find(regressors, column => Vectors.CountObserved(column.Values) == 0);
        string cause = empty is null
            ? $"no period of the sample has a value for all of {Wording.Quote(formula.ToString())}"
            : $"{Wording.Quote(empty.Name)} is missing in every period";
        return new InputException(table.Explain($"There are no observations: {cause}."));
    }

    /// <summary>
    /// Refuses a column whose fourth power, which the variance of a variance holds, would overflow or vanish.
    /// </summary>
    public static void RequireModerateValues(Design design)
    {
        if (!IsModerate(Vectors.Largest(design.Response)))
        {
            RequireModerate(design.ResponseName, design.Response, design);
        }

        foreach (Regressor column in (Regressor[])[.. design.Regressors, .. design.Instruments])
        {
            RequireModerate(column.Name, column.Values, design);
        }
    }

    private static bool IsModerate(double largest) => largest is 0 or (>= LeastMagnitude and <= Limits.Magnitude);

    private static void RequireModerate(string name, double[] values, Design design)
    {
        double largest = 0;
        int rowOfLargest = 0;
        for (int row = 0; row < values.Length; row++)
        {
            if (Math.Abs(values[row]) > largest && !double.IsNaN(design.Response[row]))
            {
                largest = Math.Abs(values[row]);
                rowOfLargest = row;
            }
        }

        if (!IsModerate(largest))
        {
            throw new InputException(
                $"The largest value of {Wording.Quote(name)} is {Wording.Number(values[rowOfLargest])}, "
                    + $"at {design.Where(rowOfLargest)}; its size must be from the limit of "
                    + $"{Wording.Number(LeastMagnitude)} to that of {Wording.Number(Limits.Magnitude)}. "
                    + "Correct the value, or change the column's units."
            );
        }
    }
}
