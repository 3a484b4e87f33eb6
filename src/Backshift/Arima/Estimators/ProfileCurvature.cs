using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Central differences of the concentrated likelihood about its maximum: its Hessian in the ARMA coefficients, and how
/// the concentrated parameters move with them. With k coefficients it takes 1 + k (k + 1) points, in the lanes of as
/// few passes as will hold them.
/// </summary>
internal sealed class ProfileCurvature
{
    /// <summary>The step where no root is near the unit circle.</summary>
    private const double LargestStep = 1e-4;

    /// <summary>Near the unit circle, the step as a share of the distance over which the curvature changes.</summary>
    private const double StepShare = 5e-3;

    private readonly ArimaProblem problem;
    private readonly ArmaStructure largest;
    private readonly ConcentratedLikelihood likelihood;
    private readonly ArmaOptimum optimum;
    private readonly bool[] held;
    private readonly double[] steps;

    /// <summary>At [i, j] with i >= j: the value a step up in both coefficients, plus that a step down.</summary>
    private readonly double[,] valueSums;
    private double centerValue;

    /// <param name="problem">The data.</param>
    /// <param name="largest">The structure that the workspace was made for.</param>
    /// <param name="likelihood">The workspace.</param>
    /// <param name="optimum">The maximum.</param>
    /// <param name="held">Which ARMA coefficients are to be treated as known.</param>
    public ProfileCurvature(
        ArimaProblem problem,
        ArmaStructure largest,
        ConcentratedLikelihood likelihood,
        ArmaOptimum optimum,
        bool[] held
    )
    {
        this.problem = problem;
        this.largest = largest;
        this.likelihood = likelihood;
        this.optimum = optimum;
        this.held = held;

        int k = optimum.Structure.Count;
        steps = Steps();
        valueSums = new double[k, k];
        Jacobian = new double[k + problem.Regressors.Length + 1, k];
        Evaluate(Stencil(k));
        InverseHessian = Matrices.Inverse(Matrices.Create(k, k, SecondDerivative), held);
    }

    /// <summary>The estimate at the maximum.</summary>
    public ArimaEstimate Center { get; private set; } = null!;

    /// <summary>(X' Omega^-1 X)^-1 at the maximum; null where it is singular.</summary>
    public double[,]? InverseCrossProducts { get; private set; }

    /// <summary>
    /// The derivatives of the ARMA coefficients, the regression coefficients and the variance (rows) by the ARMA
    /// coefficients (columns).
    /// </summary>
    public double[,] Jacobian { get; }

    /// <summary>
    /// The inverse Hessian, with zeros for held coefficients; null where it is not positive definite.
    /// </summary>
    public double[,]? InverseHessian { get; }

    /// <summary>The centre, then for each pair of coefficients a step up and a step down in both.</summary>
    private static Displacement[] Stencil(int k)
    {
        var stencil = new Displacement[1 + (k * (k + 1))];
        stencil[0] = new Displacement(First: 0, Second: 0, Sign: 0);
        int next = 1;
        for (int i = 0; i < k; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                stencil[next] = new Displacement(i, j, Sign: 1);
                stencil[next + 1] = new Displacement(i, j, Sign: -1);
                next += 2;
            }
        }

        return stencil;
    }

    /// <summary>
    /// Steps that are small beside the distance over which the curvature changes. That is the distance to the unit
    /// circle, which for an MA root is never under 1 / n.
    /// </summary>
    private double[] Steps()
    {
        var result = new double[optimum.Structure.Count];
        foreach (ArmaFactor factor in optimum.Structure.Factors)
        {
            double toCircle = 1 - ArmaStructure.LargestPartial(factor, optimum.Coefficients);
            double distance = factor.IsAr
                ? toCircle / Math.Max(1, factor.Order * factor.Order / 4)
                : Math.Max(toCircle, 1.0 / problem.Observations);
            for (int i = factor.Offset; i < factor.End; i++)
            {
                result[i] = held[i] ? 0 : Math.Min(LargestStep, StepShare * distance);
            }
        }

        return result;
    }

    private void Evaluate(Displacement[] stencil)
    {
        for (int first = 0; first < stencil.Length; first += likelihood.Width)
        {
            int lanes = Math.Min(likelihood.Width, stencil.Length - first);
            likelihood.Fill(optimum.Coefficients);
            for (int lane = 0; lane < lanes; lane++)
            {
                Displace(lane, stencil[first + lane]);
            }

            likelihood.Evaluate(optimum.Structure, lanes);
            for (int lane = 0; lane < lanes; lane++)
            {
                Displacement displacement = stencil[first + lane];
                if (displacement.IsCenter)
                {
                    ReadCenter(lane);
                }
                else
                {
                    ReadNeighbor(lane, displacement);
                }
            }
        }
    }

    private void Displace(int lane, Displacement displacement)
    {
        if (displacement.IsCenter)
        {
            return;
        }

        likelihood.Move(lane, displacement.First, displacement.Sign * steps[displacement.First]);
        if (!displacement.IsAlongAxis)
        {
            likelihood.Move(lane, displacement.Second, displacement.Sign * steps[displacement.Second]);
        }
    }

    private void ReadCenter(int lane)
    {
        centerValue = likelihood.Value(lane);
        Center = ArimaEstimate.FromLane(problem, largest, likelihood, lane, optimum.Coefficients);
        InverseCrossProducts =
            problem.Regressors.Length == 0
                ? Matrices.Empty
                : problem.InverseCrossProducts(likelihood.CrossProducts(lane, problem.Rank));
    }

    private void ReadNeighbor(int lane, Displacement displacement)
    {
        int i = displacement.First;
        valueSums[i, displacement.Second] += likelihood.Value(lane);
        if (!displacement.IsAlongAxis || held[i])
        {
            return;
        }

        // The steps up and down each add their half of a central difference.
        ArimaEstimate moved = ArimaEstimate.FromLane(problem, largest, likelihood, lane, optimum.Coefficients);
        double[] concentrated = [.. moved.Linear, moved.Variance];
        int firstConcentrated = optimum.Structure.Count;
        for (int c = 0; c < concentrated.Length; c++)
        {
            Jacobian[firstConcentrated + c, i] += displacement.Sign * concentrated[c] / (2 * steps[i]);
        }

        Jacobian[i, i] = 1;
    }

    private double SecondDerivative(int i, int j)
    {
        if (i == j)
        {
            return SecondDifference(i, i) / (steps[i] * steps[i]);
        }

        // A step in both coefficients holds the curvature of each, and twice that between them.
        double mixed = (SecondDifference(i, j) - SecondDifference(i, i) - SecondDifference(j, j)) / 2;
        return mixed / (steps[i] * steps[j]);
    }

    private double SecondDifference(int i, int j) => valueSums[Math.Max(i, j), Math.Min(i, j)] - (2 * centerValue);

    /// <summary>A step up or down in two coefficients, or in one where they are the same; none at sign 0.</summary>
    private readonly record struct Displacement(int First, int Second, int Sign)
    {
        public bool IsCenter => Sign == 0;

        public bool IsAlongAxis => First == Second;
    }
}
