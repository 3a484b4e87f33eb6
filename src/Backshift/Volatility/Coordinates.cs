using System.Runtime.CompilerServices;

namespace Backshift.Volatility;

/// <summary>
/// The coordinates of a search, in which the parameter space is a box. They are the parameters themselves, but for alpha + gamma in place of GJR's gamma,
/// EGARCH's omega taken about the log variance of the data, and 1 / nu for a t distribution. A fixed parameter has equal bounds.
/// Beside regressors of the variance, omega is taken with those at their means, so that neither its floor nor the search depends on their origin.
/// </summary>
internal sealed class Coordinates
{
    /// <summary>The least omega as a share of the data's variance, which keeps every variance positive.</summary>
    public const double LeastOmega = 1e-12;

    /// <summary>Each target parameter is its coordinate plus a factor times the source.</summary>
    private readonly List<(int Target, int Source, double Factor)> shears = [];
    private readonly int reciprocal = -1;

    /// <summary>Sets up the box, with the parameters that are not NaN in <paramref name="held"/> at those values.</summary>
    /// <remarks>The floor lies under omega with the variance's regressors at <paramref name="anchor"/>; by default, their means.</remarks>
    public Coordinates(Specification model, double[] held, Preliminary data, double[]? anchor = null)
    {
        double variance = data.Variance;
        (Lower, Upper) = (Numerics.Vectors.Filled(held.Length, double.NegativeInfinity), Numerics.Vectors.Filled(held.Length, double.PositiveInfinity));
        bool Free(int i) => double.IsNaN(held[i]);
        for (int i = model.Omega; i < model.FirstVarianceTerm; i++)
        {
            bool beta = i >= model.FirstBeta, gamma = !beta && i >= model.FirstGamma;
            if (model.IsLogarithmic)
            {
                (Lower[i], Upper[i]) = beta && model.Garch == 1 ? (-1, 1) : (Lower[i], Upper[i]);
                AddShear(beta && Free(i) && Free(model.Omega), model.Omega, i, -Math.Log(variance));
            }
            else if (gamma)
            {
                int alpha = i - model.Arch;
                AddShear(Free(i) && Free(alpha), i, alpha, -1);
                Lower[i] = Free(alpha) ? 0 : -held[alpha];
                Lower[alpha] = Free(i) ? 0 : Math.Max(0, -held[i]);
            }
            else
            {
                (Lower[i], Upper[i]) = (i == model.Omega ? LeastOmega * variance : 0, beta || (model.IsIntegrated && i > model.Omega) ? 1 : Upper[i]);
            }
        }

        anchor ??= data.VarianceTermMeans;
        for (int k = 0; k < model.VarianceTerms.Length; k++)
        {
            AddShear(Free(model.Omega), model.Omega, model.FirstVarianceTerm + k, -anchor[k]);
        }

        if (model.Ma == 1)
        {
            (Lower[model.FirstMa], Upper[model.FirstMa]) = (-1, 1);
        }

        int place = model.FirstShape;
        foreach (ShapeParameter shape in model.Shapes)
        {
            reciprocal = shape.Reciprocal && Free(place) ? place : reciprocal;
            (Lower[place], Upper[place]) = reciprocal == place ? (1 / shape.Most, 1 / shape.Least) : (shape.Least, shape.Most);
            place++;
        }

        for (int i = 0; i < held.Length; i++)
        {
            (Lower[i], Upper[i]) = Free(i) ? (Lower[i], Upper[i]) : (held[i], held[i]);
        }
    }

    public double[] Lower { get; }

    public double[] Upper { get; }

    public bool IsFixed(int i) => Lower[i] == Upper[i];

    public bool AtBound(double[] point, int i) => !IsFixed(i) && (point[i] <= Lower[i] || point[i] >= Upper[i]);

    /// <summary>The nearest point of the box to some parameters.</summary>
    public double[] Point(double[] parameters)
    {
        double[] point = [.. parameters];
        shears.ForEach(shear => point[shear.Target] -= shear.Factor * parameters[shear.Source]);
        for (int i = 0; i < point.Length; i++)
        {
            point[i] = Math.Clamp(i == reciprocal ? 1 / point[i] : point[i], Lower[i], Upper[i]);
        }

        return point;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Parameters(double[] point, double[] parameters)
    {
        point.CopyTo(parameters, 0);
        foreach ((int target, int source, double factor) in shears)
        {
            parameters[target] += factor * point[source];
        }

        if (reciprocal >= 0)
        {
            parameters[reciprocal] = Math.Max(StudentDensity.Degrees.Least, 1 / point[reciprocal]);
        }

        return parameters;
    }

    /// <summary>Turns derivatives in the parameters into derivatives in the coordinates.</summary>
    public void Pull(double[] point, double[] gradient)
    {
        shears.ForEach(shear => gradient[shear.Source] += shear.Factor * gradient[shear.Target]);
        if (reciprocal >= 0)
        {
            gradient[reciprocal] /= -point[reciprocal] * point[reciprocal];
        }
    }

    /// <summary>J, the derivatives of the parameters (rows) in the coordinates; null where it is the identity.</summary>
    public double[,]? Jacobian(double[] point)
    {
        if (shears.Count == 0 && reciprocal < 0)
        {
            return null;
        }

        double[,] jacobian = Numerics.Matrices.Identity(point.Length);
        foreach ((int target, int source, double factor) in shears)
        {
            jacobian[target, source] = factor;
        }

        if (reciprocal >= 0)
        {
            jacobian[reciprocal, reciprocal] = -1 / (point[reciprocal] * point[reciprocal]);
        }

        return jacobian;
    }

    private void AddShear(bool wanted, int target, int source, double factor)
    {
        if (wanted)
        {
            shears.Add((target, source, factor));
        }
    }
}
