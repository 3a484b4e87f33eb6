using Backshift.Formulas;

namespace Backshift.LongMemory;

/// <summary>Refuses an ARFIMA model that contradicts itself or does not suit its sample.</summary>
internal static class ArfimaChecks
{
    private const int LargestOrder = 20;

    /// <summary>
    /// Checks the differences and the orders, and returns the orders; zeros where they are searched for.
    /// </summary>
    public static (int Ar, int Ma) Orders(ArfimaModel model)
    {
        Limits.Check("The number of differences", model.Differences, 0, ArfimaHistory.MostDifferences);
        int arOrder = Limits.Check("The AR order", model.Order?.Ar ?? 0, 0, LargestOrder);
        int maOrder = Limits.Check("The MA order", model.Order?.Ma ?? 0, 0, LargestOrder);
        return (arOrder, maOrder);
    }

    public static void RequireCoherent(ArfimaModel model, Design design)
    {
        if (model.Order is not null && (model.Criterion is not null || model.MaxOrder is not null))
        {
            throw new InputException(
                "A criterion and a largest order belong to the search, which given orders turn off."
            );
        }

        if (model.Differences == 2 && design.Formula.Terms.Constant == true)
        {
            throw new InputException("A model with two differences cannot have a constant.");
        }

        string[] reserved = ArfimaParameters.Names(LargestOrder, LargestOrder);
        foreach (Regressor regressor in design.Regressors)
        {
            if (reserved.Contains(regressor.Name, StringComparer.OrdinalIgnoreCase))
            {
                throw new InputException(
                    $"The regressor {Wording.Quote(regressor.Name)} has the name of one of the model's own "
                        + $"coefficients. Write it as I({regressor.Name})."
                );
            }
        }
    }

    public static void RequireSuitableSample(Design design, ArfimaMethod method, int differences)
    {
        if (method == ArfimaMethod.Ml && design.Length > ArfimaHistory.Longest)
        {
            throw new InputException(
                Invariant($"The exact likelihood of {design.Length} periods ")
                    + Invariant($"is past its limit of {ArfimaHistory.Longest}. Use the method whittle.")
            );
        }

        if (differences == 2 && design.Length > 1 && double.IsNaN(design.Response[1]))
        {
            throw new InputException(
                $"Two differences need the first two values, and the one at {design.Where(1)} is missing. "
                    + Message.Of($"Start the sample later, with {Setting.SampleStart}.")
            );
        }

        if (method == ArfimaMethod.Whittle)
        {
            string advice = Invariant($"The method ml can, in up to {ArfimaHistory.Longest} periods.");
            design.RequireNoMissingValues("Whittle's estimator", advice);
        }
    }

    public static void RequireStationaryFixedD(ArfimaMapping mapping)
    {
        if (Math.Abs(mapping.FixedD) >= ArfimaParameters.StationaryD)
        {
            throw new InputException(
                "d must be fixed strictly between -0.5 and 0.5. For more memory than that, difference the series."
            );
        }
    }
}
