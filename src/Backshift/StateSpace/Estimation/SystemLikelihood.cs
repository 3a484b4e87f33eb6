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

    /// <summary>At most this many systems are filtered together, which bounds the memory of large ones.</summary>
    private const int MostSystems = 16;

    private readonly double[][] columns = regression.Columns;
    private readonly double[] firstFit = regression.Coefficients;

    public override Whitened? Whiten(double[] errorParameters, CancellationToken cancellation)
    {
        StateSpaceSystem? system = family.TryBuild(errorParameters);
        return system is null ? null : KalmanWhitener.Whiten(system.Matrices, system.Start, columns, cancellation);
    }

    /// <summary>The best regression at each of some values of the system's parameters, where there is one.</summary>
    public GlsFit?[] ConcentrateEach(double[][] points, CancellationToken cancellation)
    {
        if (HasFreeCoefficients)
        {
            return Array.ConvertAll(points, point => Concentrate(point, cancellation));
        }

        GlsFit?[] fits = ForSystems(
            points,
            systems => SystemComparison.Fits(systems, columns[0], cancellation),
            absent: null
        );
        return Array.ConvertAll(fits, fit => fit is null ? null : fit with { Coefficients = firstFit });
    }

    /// <summary>
    /// The log-likelihood, with the score and the expected information of the <paramref name="varied"/> parameters of
    /// the system. Those are rough, being forward differences. Null where there is no likelihood.
    /// </summary>
    public LocalModel? ScoreAndInformation(double[] errorParameters, int[] varied, CancellationToken cancellation)
    {
        StateSpaceSystem? center = family.TryBuild(errorParameters);
        double[]? coefficients = HasFreeCoefficients
            ? Concentrate(errorParameters, cancellation)?.Coefficients
            : firstFit;
        if (center is null || coefficients is null)
        {
            return null;
        }

        double[] steps = Array.ConvertAll(varied, i => Step(errorParameters[i], i));
        var moved = new StateSpaceSystem[varied.Length];
        for (int j = 0; j < varied.Length; j++)
        {
            double[] point = SystemSearchSpace.With(errorParameters, varied[j], errorParameters[varied[j]] + steps[j]);
            moved[j] = family.TryBuild(point) ?? center;
        }

        LocalModel model = SystemComparison.ScoreAndInformation(
            center,
            moved,
            steps,
            Errors(coefficients),
            cancellation
        );
        return double.IsFinite(model.Value) ? model : null;
    }

    protected override double[] Falls(double[] parameters, double[][] points, CancellationToken cancellation)
    {
        StateSpaceSystem center = family.TryBuild(ErrorParameters(parameters))!;
        double[] errors = Errors(parameters);
        double[] rises = ForSystems(
            points,
            systems => SystemComparison.Rises(center, systems, errors, cancellation),
            absent: double.NaN
        );
        return Array.ConvertAll(rises, rise => double.IsFinite(rise) ? -rise : double.NaN);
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

    /// <summary>y - X b. The first fit has already taken out the terms whose coefficients are fixed.</summary>
    private double[] Errors(double[] coefficients) =>
        HasFreeCoefficients
            ? LinearCombination.Residuals(columns[0], columns.AsSpan(1), Corrections(coefficients))
            : columns[0];

    /// <summary>A figure for the system at each point, or <paramref name="absent"/> where there is none.</summary>
    private TFigure[] ForSystems<TFigure>(
        double[][] points,
        Func<StateSpaceSystem[], TFigure[]> figuresOf,
        TFigure absent
    )
    {
        List<TFigure> figures = [];
        foreach (double[][] batch in points.Chunk(MostSystems))
        {
            StateSpaceSystem?[] systems = Array.ConvertAll(batch, family.TryBuild);
            StateSpaceSystem[] valid = [.. systems.OfType<StateSpaceSystem>()];
            TFigure[] found = valid.Length == 0 ? [] : figuresOf(valid);
            int next = 0;
            foreach (StateSpaceSystem? system in systems)
            {
                figures.Add(system is null ? absent : found[next++]);
            }
        }

        return [.. figures];
    }
}
