using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// A likelihood as a function of the coordinates of a search. An instance is a workspace for one thread.
/// </summary>
internal sealed class MappedLikelihood(
    GarchLikelihood likelihood,
    ParameterMapping mapping,
    CancellationToken cancellation
) : IBoundedLikelihood
{
    private readonly double[] parameters = new double[mapping.Lower.Length];
    private GarchFilter? filter;

    public double[] Lower => mapping.Lower;

    public double[] Upper => mapping.Upper;

    public int Observations => likelihood.Observations;

    /// <summary>
    /// The kernel's derivatives need no chain rule: in its models the coordinates are the parameters.
    /// </summary>
    public bool HasHessian => likelihood.Kernel is not null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Evaluate(double[] point, double[] gradient, double[,] negativeHessian)
    {
        cancellation.ThrowIfCancellationRequested();
        mapping.WriteParameters(point, parameters);
        double value = likelihood.Kernel?.Evaluate(parameters, gradient, negativeHessian) ?? RunFilter(point, gradient);
        foreach (double slope in gradient)
        {
            if (!double.IsFinite(slope))
            {
                return double.NaN;
            }
        }

        return double.IsFinite(value) ? value : double.NaN;
    }

    public void ExpectedInformation(double[] point, double[,] information)
    {
        mapping.WriteParameters(point, parameters);
        likelihood.WriteExpectedInformation(parameters, information);
        double[,]? jacobian = mapping.Jacobian(point);
        if (jacobian is not null)
        {
            double[,] inCoordinates = Matrices.Sandwich(Matrices.Transpose(jacobian), information);
            Array.Copy(inCoordinates, information, information.Length);
        }
    }

    private double RunFilter(double[] point, double[] gradient)
    {
        GarchSpecification model = likelihood.Model;
        filter ??= GarchFilter.Create(model, parameters, derivatives: true);
        filter.Load(parameters);
        double value = filter.Run(likelihood.Sample, likelihood.Presample);
        filter.Gradient.CopyTo(gradient);
        mapping.ApplyChainRule(point, gradient);

        // The bound on the implied beta1 is the one constraint that the box lacks.
        bool isOutside = model.IsIntegrated && model.Violation(parameters) is not null;
        return isOutside ? double.NaN : value;
    }
}
