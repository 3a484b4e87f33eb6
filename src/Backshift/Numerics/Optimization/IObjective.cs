namespace Backshift.Numerics;

/// <summary>A function to minimise. A value that is not finite marks a point as infeasible.</summary>
internal interface IObjective
{
    /// <summary>Returns the value at <paramref name="point"/> and writes its gradient.</summary>
    double Evaluate(ReadOnlySpan<double> point, Span<double> gradient);

    /// <summary>
    /// Writes a positive definite guess at the inverse Hessian, row by row, at the point last evaluated. False where
    /// there is none.
    /// </summary>
    bool TryGuessInverseHessian(Span<double> inverseHessian) => false;

    /// <summary>Whether a search that has reached this point is not worth going on with.</summary>
    bool Abandon(ReadOnlySpan<double> point, double value, double expectedFall) => false;
}
