using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// The likelihood of a family of systems, from the Kalman filter. It leaves out diffuse observations, and so is
/// conditional on them.
/// </summary>
/// <param name="family">The system as a function of the error parameters.</param>
/// <param name="regression">The first fit, with the columns to filter.</param>
/// <param name="isFixed">Which of the regression's coefficients are fixed.</param>
/// <param name="sizes">The typical size of each of the system's parameters.</param>
internal sealed class SystemLikelihood(
    SystemFamily family,
    InitialRegression regression,
    bool[] isFixed,
    double[] sizes
) : GlsLikelihood(regression.Coefficients, isFixed)
{
    /// <summary>The step of a variance, as a share of its value.</summary>
    private const double VarianceStep = 1e-4;

    /// <summary>The step of a variance that is zero, as a share of its typical size.</summary>
    private const double ZeroVarianceStep = 1e-10;

    /// <summary>The step of any other parameter, as a share of its size.</summary>
    private const double RelativeStep = 1e-5;

    /// <summary>A correlation's step covers at most this share of the distance to 1 or -1.</summary>
    private const double BoundaryShare = 1e-3;

    private readonly double[][] columns = regression.Columns;

    public override Whitened? Whiten(double[] errorParameters, CancellationToken cancellation)
    {
        StateSpaceSystem? system = family.TryBuild(errorParameters);
        return system is null ? null : KalmanWhitener.Whiten(system.Matrices, system.Start, columns, cancellation);
    }

    /// <summary>
    /// The score and the expected information of the <paramref name="varied"/> parameters of the system. They are
    /// rough, being forward differences with one more pass of the filter for each.
    /// </summary>
    public (double[] Score, double[,] Information) ScoreAndInformation(
        double[] errorParameters,
        int[] varied,
        CancellationToken cancellation
    )
    {
        Whitened center = Whiten(errorParameters, cancellation)!;
        double[] coefficients = Concentrate(center).Coefficients;
        double value = Terms(center, coefficients).Sum();
        double[] moments = ScaledMoments(center, center, coefficients);
        double[] steps = ErrorSteps(errorParameters);

        var score = new double[varied.Length];
        var momentDerivatives = new double[varied.Length][];
        for (int j = 0; j < varied.Length; j++)
        {
            double step = steps[varied[j]];
            double[] movedParameters = [.. errorParameters];
            movedParameters[varied[j]] += step;
            Whitened moved = Whiten(movedParameters, cancellation) ?? center;

            score[j] = (Terms(moved, coefficients).Sum() - value) / step;
            double[] change = ScaledMoments(moved, center, coefficients);
            Vectors.AddScaled(change, moments, -1);
            momentDerivatives[j] = Vectors.Scaled(change, 1 / step);
        }

        return (score, Matrices.CrossProducts(momentDerivatives, cancellation));
    }

    protected override double[] ErrorSteps(double[] errorParameters) => [.. errorParameters.Select(Step)];

    private double Step(double value, int parameter) =>
        family.Parameters[parameter].Kind switch
        {
            ParameterKind.Variance when value > 0 => VarianceStep * value,
            ParameterKind.Variance => ZeroVarianceStep * sizes[parameter],
            ParameterKind.Correlation => Math.Min(RelativeStep, BoundaryShare * (1 - Math.Abs(value))),
            _ => RelativeStep * Math.Max(Math.Abs(value), sizes[parameter]),
        };

    /// <summary>
    /// The innovations over their standard deviations at <paramref name="center"/>, followed by their log-variances
    /// over sqrt(2). The cross-products of the derivatives of these are the expected information.
    /// </summary>
    private double[] ScaledMoments(Whitened moved, Whitened center, double[] coefficients)
    {
        int rows = center.Length;
        double[] moments = [.. WhitenedResiduals(moved, coefficients), .. moved.LogVariances];
        for (int t = 0; t < rows; t++)
        {
            moments[t] *= Math.Exp((moved.LogVariances[t] - center.LogVariances[t]) / 2);
            moments[rows + t] *= Math.Sqrt(center.Counts[t] / 2);
        }

        return moments;
    }
}
