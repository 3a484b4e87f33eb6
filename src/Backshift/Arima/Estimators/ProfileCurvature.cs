using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// Central differences of the concentrated likelihood about its maximum: its Hessian in the ARMA coefficients, and how
/// the concentrated parameters move with them. With k coefficients it takes 1 + k (k + 1) points, in the lanes of as
/// few passes as will hold them, and more where the Hessian is nearly singular.
/// </summary>
internal sealed class ProfileCurvature
{
    /// <summary>
    /// Plain differences are good to some five digits, and inverting them multiplies the error by the variance
    /// inflation factor. Past this factor, as on a ridge or near several unit roots, they are extrapolated.
    /// </summary>
    private const double MostPlainInflation = 200;

    /// <summary>
    /// Rounding grows with the variance of the AR part. Past this product of it and the inflation, extrapolation takes
    /// its values in 32 digits.
    /// </summary>
    private const double MostRoundingGrowth = 1e6;

    /// <summary>Two extrapolations confirm each other where their largest inflations are within this share.</summary>
    private const double ConfirmingShare = 0.2;

    private readonly ArimaProblem problem;
    private readonly ArmaStructure largest;
    private readonly ConcentratedLikelihood likelihood;
    private readonly ArmaOptimum optimum;
    private readonly bool[] held;
    private readonly double[] steps;

    /// <summary>At [i, j] with i >= j: the value a step up in both coefficients, plus that a step down.</summary>
    private readonly double[,] valueSums;
    private double centerValue;
    private double[,] hessian;

    private ProfileCurvature(
        ArimaProblem problem,
        ArmaStructure largest,
        ConcentratedLikelihood likelihood,
        ArmaOptimum optimum,
        bool[] held,
        double[] steps
    )
    {
        this.problem = problem;
        this.largest = largest;
        this.likelihood = likelihood;
        this.optimum = optimum;
        this.held = held;
        this.steps = steps;

        int k = optimum.Structure.Count;
        valueSums = new double[k, k];
        Jacobian = new double[k + problem.Regressors.Length + 1, k];
        Evaluate(Stencil(k));
        hessian = Matrices.Create(k, k, SecondDerivative);
        InverseHessian = Matrices.Inverse(hessian, held);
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
    public double[,]? InverseHessian { get; private set; }

    /// <summary>The curvature, by the cheapest differences whose digits survive the Hessian's inversion.</summary>
    /// <param name="problem">The data.</param>
    /// <param name="largest">The structure that the workspace was made for.</param>
    /// <param name="likelihood">The workspace.</param>
    /// <param name="optimum">The maximum.</param>
    /// <param name="held">Which ARMA coefficients are to be treated as known.</param>
    public static ProfileCurvature At(
        ArimaProblem problem,
        ArmaStructure largest,
        ConcentratedLikelihood likelihood,
        ArmaOptimum optimum,
        bool[] held
    )
    {
        double[] steps = HessianSteps.Plain(optimum, held, problem.Observations);
        var plain = new ProfileCurvature(problem, largest, likelihood, optimum, held, steps);
        if (plain.LargestInflation() <= MostPlainInflation)
        {
            return plain;
        }

        ProfileCurvature extrapolated = plain.Extrapolated(likelihood);
        bool losesDigits = extrapolated.LargestInflation() * optimum.Conditioning > MostRoundingGrowth;
        bool canBeExtended = likelihood is LaneLikelihood { IsExtended: false };
        if (losesDigits && canBeExtended)
        {
            return plain.Extrapolated(problem.Likelihood(largest, extended: true));
        }

        return extrapolated;
    }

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
    /// The largest ratio of a coefficient's variance to what it would be if the others were known; infinite where the
    /// Hessian has no inverse.
    /// </summary>
    private double LargestInflation()
    {
        if (InverseHessian is null)
        {
            return double.PositiveInfinity;
        }

        double largestRatio = 0;
        for (int i = 0; i < steps.Length; i++)
        {
            if (!held[i])
            {
                largestRatio = Math.Max(largestRatio, InverseHessian[i, i] * hessian[i, i]);
            }
        }

        return largestRatio;
    }

    /// <summary>
    /// Takes differences again at steps h and 2h, and extrapolates them. Where these plain ones had no inverse, one may
    /// now appear by chance, so it stands only if steps of 2h and 4h give much the same.
    /// </summary>
    private ProfileCurvature Extrapolated(ConcentratedLikelihood workspace)
    {
        double[] finest = HessianSteps.ForExtrapolation(optimum, held, problem.Observations);
        ProfileCurvature AtMultiple(int multiple) =>
            new(problem, largest, workspace, optimum, held, Vectors.Scaled(finest, multiple));

        ProfileCurvature fine = AtMultiple(1);
        ProfileCurvature coarse = AtMultiple(2);
        fine.CancelTruncation(coarse);
        if (InverseHessian is not null || fine.InverseHessian is null)
        {
            return fine;
        }

        coarse.CancelTruncation(AtMultiple(4));
        bool isConfirmed = Math.Abs((coarse.LargestInflation() / fine.LargestInflation()) - 1) < ConfirmingShare;
        return isConfirmed ? fine : this;
    }

    /// <summary>Cancels the Hessian's error of order h^2 against that at 2h, as (4 H(h) - H(2h)) / 3.</summary>
    private void CancelTruncation(ProfileCurvature coarse)
    {
        double[,] fine = hessian;
        hessian = Matrices.Create(steps.Length, steps.Length, (i, j) => ((4 * fine[i, j]) - coarse.hessian[i, j]) / 3);
        InverseHessian = Matrices.Inverse(hessian, held);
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
