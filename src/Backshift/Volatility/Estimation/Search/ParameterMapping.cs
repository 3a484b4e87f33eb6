using System.Runtime.CompilerServices;
using Backshift.Numerics;

namespace Backshift.Volatility;

/// <summary>
/// Maps the parameters to the coordinates of a search, in which the parameter space is a box. The coordinates are the
/// parameters themselves, but for alpha + gamma in place of GJR's gamma, EGARCH's omega taken about the log variance of
/// the data, and 1 / nu for a t distribution. Beside regressors of the variance, omega is taken with those at their
/// means, so that neither its floor nor the search depends on their origin. A fixed parameter has equal bounds.
/// </summary>
internal sealed class ParameterMapping
{
    /// <summary>The least omega as a share of the data's variance, which keeps every variance positive.</summary>
    private const double LeastOmega = 1e-12;

    private const int None = -1;

    private readonly GarchSpecification model;
    private readonly double[] held;
    private readonly List<Shear> shears = [];

    /// <summary>The place of the parameter whose coordinate is its reciprocal.</summary>
    private readonly int reciprocal = None;

    /// <summary>Sets up the box.</summary>
    /// <param name="model">The model.</param>
    /// <param name="held">The value of each fixed parameter, and NaN for the others.</param>
    /// <param name="data">The sample's moments.</param>
    /// <param name="anchor">
    /// The values of the variance's regressors at which omega has its floor; by default, their means.
    /// </param>
    public ParameterMapping(GarchSpecification model, double[] held, StartingValues data, double[]? anchor = null)
    {
        this.model = model;
        this.held = held;
        Lower = Vectors.Filled(held.Length, double.NegativeInfinity);
        Upper = Vectors.Filled(held.Length, double.PositiveInfinity);
        if (model.Ma == 1)
        {
            Bound(model.FirstMa, -1, 1);
        }

        if (model.IsLogarithmic)
        {
            MapLogVariance(data.Variance);
        }
        else
        {
            MapVariance(data.Variance);
        }

        AnchorOmega(anchor ?? data.VarianceTermMeans);
        reciprocal = MapShapes();
        for (int i = 0; i < held.Length; i++)
        {
            if (!IsFree(i))
            {
                Bound(i, held[i], held[i]);
            }
        }
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool IsFixed(int i) => Lower[i] == Upper[i];

    public bool AtBound(double[] point, int i) => !IsFixed(i) && (point[i] <= Lower[i] || point[i] >= Upper[i]);

    /// <summary>The nearest point of the box to some parameters.</summary>
    public double[] ToPoint(double[] parameters)
    {
        double[] point = [.. parameters];
        foreach (Shear shear in shears)
        {
            point[shear.Target] -= shear.Factor * parameters[shear.Source];
        }

        if (reciprocal != None)
        {
            point[reciprocal] = 1 / point[reciprocal];
        }

        for (int i = 0; i < point.Length; i++)
        {
            point[i] = Math.Clamp(point[i], Lower[i], Upper[i]);
        }

        return point;
    }

    public double[] ToParameters(double[] point)
    {
        var parameters = new double[point.Length];
        WriteParameters(point, parameters);
        return parameters;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteParameters(double[] point, double[] parameters)
    {
        point.CopyTo(parameters, 0);
        foreach (Shear shear in shears)
        {
            parameters[shear.Target] += shear.Factor * point[shear.Source];
        }

        if (reciprocal != None)
        {
            // Rounding in two reciprocals must not take nu past its bound.
            parameters[reciprocal] = Math.Max(StudentDensity.Degrees.Least, 1 / point[reciprocal]);
        }
    }

    /// <summary>Turns a gradient in the parameters into one in the coordinates, in place.</summary>
    public void ApplyChainRule(double[] point, double[] gradient)
    {
        foreach (Shear shear in shears)
        {
            gradient[shear.Source] += shear.Factor * gradient[shear.Target];
        }

        if (reciprocal != None)
        {
            gradient[reciprocal] /= -point[reciprocal] * point[reciprocal];
        }
    }

    /// <summary>
    /// J, the derivatives of the parameters (rows) in the coordinates; null where it is the identity.
    /// </summary>
    public double[,]? Jacobian(double[] point)
    {
        if (shears.Count == 0 && reciprocal == None)
        {
            return null;
        }

        double[,] jacobian = Matrices.Identity(point.Length);
        foreach (Shear shear in shears)
        {
            jacobian[shear.Target, shear.Source] = shear.Factor;
        }

        if (reciprocal != None)
        {
            jacobian[reciprocal, reciprocal] = -1 / (point[reciprocal] * point[reciprocal]);
        }

        return jacobian;
    }

    private bool IsFree(int i) => double.IsNaN(held[i]);

    private void Bound(int i, double lower, double upper = double.PositiveInfinity)
    {
        Lower[i] = lower;
        Upper[i] = upper;
    }

    /// <summary>EGARCH needs no bounds for a positive variance. A single beta is kept stationary.</summary>
    private void MapLogVariance(double dataVariance)
    {
        for (int beta = model.FirstBeta; beta < model.FirstVarianceTerm; beta++)
        {
            if (model.Garch == 1)
            {
                Bound(beta, -1, 1);
            }

            if (IsFree(beta) && IsFree(model.Omega))
            {
                shears.Add(new Shear(Target: model.Omega, Source: beta, -Math.Log(dataVariance)));
            }
        }
    }

    private void MapVariance(double dataVariance)
    {
        Bound(model.Omega, LeastOmega * dataVariance);
        for (int alpha = model.FirstAlpha; alpha < model.FirstGamma; alpha++)
        {
            Bound(alpha, 0, model.IsIntegrated ? 1 : double.PositiveInfinity);
        }

        // The sum of alpha and gamma must not be negative. Where one is fixed, that is a bound on the other.
        for (int gamma = model.FirstGamma; gamma < model.FirstBeta; gamma++)
        {
            int alpha = model.AlphaOfGamma(gamma);
            Lower[gamma] = IsFree(alpha) ? 0 : -held[alpha];
            Lower[alpha] = IsFree(gamma) ? 0 : Math.Max(0, -held[gamma]);
            if (IsFree(gamma) && IsFree(alpha))
            {
                shears.Add(new Shear(Target: gamma, Source: alpha, -1));
            }
        }

        for (int beta = model.FirstBeta; beta < model.FirstVarianceTerm; beta++)
        {
            Bound(beta, 0, 1);
        }
    }

    private void AnchorOmega(double[] anchor)
    {
        if (!IsFree(model.Omega))
        {
            return;
        }

        for (int k = 0; k < model.VarianceTerms.Length; k++)
        {
            shears.Add(new Shear(Target: model.Omega, Source: model.FirstVarianceTerm + k, -anchor[k]));
        }
    }

    /// <summary>Returns the place of the one that is searched as its reciprocal, or <see cref="None"/>.</summary>
    private int MapShapes()
    {
        int inverted = None;
        int place = model.FirstShape;
        foreach (ShapeParameter shape in model.Shapes)
        {
            if (shape.Reciprocal && IsFree(place))
            {
                inverted = place;
                Bound(place, 1 / shape.Most, 1 / shape.Least);
            }
            else
            {
                Bound(place, shape.Least, shape.Most);
            }

            place++;
        }

        return inverted;
    }

    /// <summary>The target parameter is its own coordinate plus a factor times the source's.</summary>
    private sealed record Shear(int Target, int Source, double Factor);
}
