using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Moves the first <paramref name="Shift"/> of <paramref name="Count"/> coefficients behind the others, and leaves later parameters in place.
/// ARIMA lists the errors' coefficients first, and a regression lists them last.
/// </summary>
internal readonly record struct Rotation(int Count, int Shift)
{
    public Rotation Inverse => new(Count, Count - Shift);

    public T[] Of<T>(T[] items) => items.Length < Count ? items : [.. items[Shift..Count], .. items[..Shift], .. items[Count..]];

    public double[,] Of(double[,] matrix) => Matrices.Select(matrix, Of([.. Enumerable.Range(0, matrix.GetLength(0))]));

    public RegressorBlock[] Of(RegressorBlock[] blocks)
    {
        int[] moved = Inverse.Of([.. Enumerable.Range(0, Count)]);
        return Array.ConvertAll(blocks, block => block with { Places = [.. block.Places.Select(i => moved[i])] });
    }

    public ILikelihood Of(ILikelihood likelihood) => new Rotated(likelihood, this);

    public Estimation Of(Estimation estimation)
    {
        Rotation rotation = this;
        return estimation with
        {
            Names = Of(estimation.Names),
            Values = Of(estimation.Values),
            Bread = estimation.Bread is { } bread ? Of(bread) : null,
            Scores = estimation.Scores is { } scores ? () => rotation.Of(scores()) : null,
            Regressors = estimation.Regressors is null ? null : () => rotation.Of(estimation.Regressors()),
            Likelihood = estimation.Likelihood is { } likelihood ? Of(likelihood) : null,
            Fixed = estimation.Fixed is { } isFixed ? Of(isFixed) : null,
            Held = Of(estimation.Held),
            Caveats = estimation.Caveats is { } caveats ? Of(caveats) : null,
        };
    }

    private sealed class Rotated(ILikelihood inner, Rotation rotation) : ILikelihood
    {
        public double Value(double[] parameters) => inner.Value(rotation.Inverse.Of(parameters));

        public double[][] Scores(double[] parameters) => rotation.Of(inner.Scores(rotation.Inverse.Of(parameters)));

        public double[,] ExpectedInformation(double[] parameters) => rotation.Of(inner.ExpectedInformation(rotation.Inverse.Of(parameters)));

        public RegressorBlock[] Regressors(double[] parameters) =>
            rotation.Of(inner.Regressors(rotation.Inverse.Of(parameters)));
    }
}
