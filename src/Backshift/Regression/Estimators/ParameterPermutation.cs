using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Reorders parameters between ARIMA, which lists the errors' coefficients first, and a regression, which lists them
/// last. The first coefficients move behind the others, and any nuisance parameters after them stay in place.
/// </summary>
/// <param name="CoefficientCount">The number of coefficients.</param>
/// <param name="MovedCount">How many of them move from the front to the back.</param>
internal readonly record struct ParameterPermutation(int CoefficientCount, int MovedCount)
{
    public ParameterPermutation Inverse => new(CoefficientCount, CoefficientCount - MovedCount);

    /// <summary>The permutation from ARIMA's order to a regression's.</summary>
    public static ParameterPermutation FromArima(int coefficientCount, ArmaErrors errors) =>
        new(coefficientCount, errors.Count);

    /// <summary>Reorders one item for each parameter. A shorter array, which stands for none, is left alone.</summary>
    public T[] Apply<T>(T[] items)
    {
        if (items.Length < CoefficientCount)
        {
            return items;
        }

        return [.. items[MovedCount..CoefficientCount], .. items[..MovedCount], .. items[CoefficientCount..]];
    }

    public ILikelihood Apply(ILikelihood likelihood) => new PermutedLikelihood(likelihood, this);

    public Estimation Apply(Estimation estimation)
    {
        // A lambda cannot capture the "this" of a struct.
        ParameterPermutation permutation = this;
        return estimation with
        {
            Names = Apply(estimation.Names),
            Values = Apply(estimation.Values),
            Bread = estimation.Bread is null ? null : Apply(estimation.Bread),
            Scores = estimation.Scores is null ? null : () => permutation.Apply(estimation.Scores()),
            Regressors = estimation.Regressors is null ? null : () => permutation.Relocate(estimation.Regressors()),
            Likelihood = estimation.Likelihood is null ? null : Apply(estimation.Likelihood),
            Fixed = estimation.Fixed is null ? null : Apply(estimation.Fixed),
            Held = Apply(estimation.Held),
            Caveats = estimation.Caveats is null ? null : Apply(estimation.Caveats),
        };
    }

    private double[,] Apply(double[,] matrix) => Matrices.Select(matrix, Sources(matrix.GetLength(0)));

    /// <summary>The same regressors, each pointing at its coefficient's new place.</summary>
    private RegressorBlock[] Relocate(RegressorBlock[] blocks)
    {
        int[] destinations = Inverse.Sources(CoefficientCount);
        return Array.ConvertAll(blocks, block => block with { Places = destinations.At(block.Places) });
    }

    /// <summary>For each new place, the old place of the parameter that moves there.</summary>
    private int[] Sources(int count) => Apply(Enumerable.Range(0, count).ToArray());

    private sealed class PermutedLikelihood(ILikelihood inner, ParameterPermutation permutation) : ILikelihood
    {
        public double Value(double[] parameters) => inner.Value(InInnerOrder(parameters));

        public double[][] Scores(double[] parameters) => permutation.Apply(inner.Scores(InInnerOrder(parameters)));

        public double[,] ExpectedInformation(double[] parameters) =>
            permutation.Apply(inner.ExpectedInformation(InInnerOrder(parameters)));

        public RegressorBlock[] Regressors(double[] parameters) =>
            permutation.Relocate(inner.Regressors(InInnerOrder(parameters)));

        private double[] InInnerOrder(double[] parameters) => permutation.Inverse.Apply(parameters);
    }
}
