namespace Backshift.Numerics;

/// <summary>A log-likelihood with an analytic gradient, over a box of coordinates.</summary>
internal interface IBoundedLikelihood
{
    /// <summary>The least value of each coordinate. Equal bounds hold a coordinate fixed.</summary>
    double[] Lower { get; }

    /// <summary>The largest value of each coordinate.</summary>
    double[] Upper { get; }

    /// <summary>The number of terms in the sum, with which its rounding grows.</summary>
    int Observations { get; }

    /// <summary>Whether <see cref="Evaluate"/> gives exact second derivatives.</summary>
    bool HasHessian { get; }

    /// <summary>
    /// Returns the value, or NaN at an infeasible point. Writes the gradient and, if it <see cref="HasHessian"/>, minus
    /// the Hessian.
    /// </summary>
    double Evaluate(double[] point, double[] gradient, double[,] negativeHessian);

    /// <summary>Writes the expected information matrix.</summary>
    void ExpectedInformation(double[] point, double[,] information);
}
