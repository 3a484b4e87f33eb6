using Backshift.Data;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// Hansen's (1982) two-step GMM: the minimum of e'Z S^-1 Z'e, where S is the covariance of the moments at the two-stage
/// least squares estimates. With S = L L', the step from those estimates is least squares of L^-1 Z'e on L^-1 Z'X.
/// </summary>
internal sealed class TwoStepGmm
{
    /// <summary>S counts as singular where a moment has less than this share of its variance to itself.</summary>
    private const double PivotTolerance = 1e-11;

    private readonly TwoStageLeastSquares firstStep;

    /// <summary>L, the Cholesky factor of S.</summary>
    private readonly double[,] lower;

    /// <summary>Z'x for each estimated coefficient.</summary>
    private readonly double[][] regressorMoments;

    /// <summary>The regression whose coefficients are the change from the first step's.</summary>
    private readonly LeastSquares step;

    private TwoStepGmm(TwoStageLeastSquares firstStep, double[,] lower, string choices, CancellationToken cancellation)
    {
        this.firstStep = firstStep;
        this.lower = lower;
        WeightChoices = choices;
        regressorMoments = Array.ConvertAll(firstStep.Data.Columns.At(firstStep.Free), Moments);
        double[] residualMoments = firstStep.Moments(firstStep.SecondStage.Residuals);
        step = LeastSquares.Fit(Array.ConvertAll(regressorMoments, Whiten), Whiten(residualMoments), cancellation);

        double[] Moments(double[] column)
        {
            cancellation.ThrowIfCancellationRequested();
            return firstStep.Moments(column);
        }

        double[] Whiten(double[] moments) => Triangular.SolveLower(lower, moments);
    }

    /// <summary>The minimum of the criterion, which is Hansen's J.</summary>
    public double Criterion => step.SumOfSquares;

    /// <summary>How S was estimated, in words.</summary>
    public string WeightChoices { get; }

    private static CovarianceKind[] Offered => [CovarianceKind.Hac, CovarianceKind.HC0];

    /// <summary>The GMM estimate. Its covariance is the sandwich with the second step's residuals.</summary>
    public static RegressionEstimate Fit(
        TwoStageLeastSquares firstStep,
        Covariance weight,
        CancellationToken cancellation
    )
    {
        if (!Offered.Contains(weight.Kind))
        {
            throw new InputException(
                $"The method gmm has no {Wording.Kebab(weight.Kind)} standard errors; it has hac and hc0."
            );
        }

        TwoStepGmm gmm = Minimize(firstStep, weight, cancellation)
            ?? throw new EstimationException(
                "The covariance of the moments is singular, so there is no GMM weight. "
                    + "Use fewer instruments, and none that is a dummy for one period."
            );
        return gmm.ToEstimate(weight, cancellation);
    }

    /// <summary>Takes the second step; null where S is singular.</summary>
    /// <param name="firstStep">The estimates at which S is taken.</param>
    /// <param name="weight">How S is estimated: as that kind of covariance is, or else by White's estimator.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static TwoStepGmm? Minimize(
        TwoStageLeastSquares firstStep,
        Covariance weight,
        CancellationToken cancellation
    )
    {
        double[][] moments = firstStep.Instruments.EachWeightedBy(firstStep.SecondStage.Residuals);
        RowIndex rows = firstStep.Data.Rows;
        bool isClustered = weight.Kind == CovarianceKind.Cluster;
        if (isClustered || weight.Kind == CovarianceKind.DriscollKraay)
        {
            int[] groups = isClustered ? firstStep.Data.Clustering.Of(rows, weight.ClusterColumn) : rows.Periods;
            (moments, int[] keys) = GroupSums.Of(moments, groups);
            rows = new RowIndex(keys);
            if (keys.Length <= moments.Length)
            {
                return null;
            }
        }

        Covariance hac = weight.HasKernel ? weight : Covariance.NeweyWest(lags: 0);
        double[,] toBasis = Matrices.Transpose(firstStep.InstrumentFactors.InverseFactor);
        int constant = Array.IndexOf(firstStep.InstrumentNames, RegressionData.ConstantName);
        (double[,] covariance, string choices) = LongRunCovariance.Estimate(
            moments,
            rows,
            hac,
            toBasis,
            constant,
            cancellation
        );
        if (firstStep.SecondStage.IsExact)
        {
            return null;
        }

        if (isClustered)
        {
            choices = Wording.Count(rows.Count, "cluster");
        }

        double[,]? lower = Matrices.Cholesky(covariance, PivotTolerance);
        return lower is null ? null : new TwoStepGmm(firstStep, lower, choices, cancellation);
    }

    private RegressionEstimate ToEstimate(Covariance weight, CancellationToken cancellation)
    {
        double[] coefficients = Coefficients();
        double[] residuals = firstStep.Data.ResidualsAt(coefficients);
        double[][] instruments = OptimalInstruments(cancellation);
        RegressionEstimate twoStage = firstStep.ToEstimate(cancellation);
        Estimation estimation = twoStage.Estimation with
        {
            Values = coefficients,
            Offered = Offered,
            Bread = Bread(),
            Dispersion = 1,
            DegreesOfFreedom = null,
            Leverages = null,
            VarianceInflation = [],
            Scores = () => instruments.EachWeightedBy(residuals),
        };
        string note =
            "The weight is the inverse of the uncentred covariance of the two-stage least squares moments: "
            + $"{WeightChoices}.";
        return twoStage with
        {
            Method = EstimationMethod.Gmm,
            Estimation = estimation,
            Whitened = residuals,
            Variance = Vectors.Dot(residuals, residuals) / firstStep.SecondStage.DegreesOfFreedom,
            Overidentification = (_, stop) => HansenJ.Compute(firstStep, weight, stop),
            Notes = [.. twoStage.Notes, note],
        };
    }

    private double[] Coefficients()
    {
        double[] coefficients = [.. firstStep.SecondStage.Coefficients];
        for (int i = 0; i < firstStep.Free.Length; i++)
        {
            coefficients[firstStep.Free[i]] += step.Coefficients[i];
        }

        return coefficients;
    }

    /// <summary>(X'Z S^-1 Z'X)^-1, with zeros for held coefficients.</summary>
    private double[,] Bread()
    {
        int[] free = firstStep.Free;
        int size = firstStep.Data.Columns.Length;
        double[,] inverse = step.InverseCrossProducts;
        var bread = new double[size, size];
        for (int i = 0; i < free.Length; i++)
        {
            for (int j = 0; j < free.Length; j++)
            {
                bread[free[i], free[j]] = inverse[i, j];
            }
        }

        return bread;
    }

    /// <summary>
    /// Z S^-1 Z'X, the combinations of the instruments to which the residuals end up orthogonal. A held coefficient's
    /// is zero.
    /// </summary>
    private double[][] OptimalInstruments(CancellationToken cancellation)
    {
        double[,] covariance = Matrices.Multiply(lower, Matrices.Transpose(lower));
        double[,] weight = Matrices.Inverse(covariance, tolerance: 0)!;
        double[][] instruments = Array.ConvertAll(firstStep.Data.Columns, column => new double[column.Length]);
        for (int i = 0; i < firstStep.Free.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            double[] combination = Matrices.Multiply(weight, regressorMoments[i]);
            LinearCombination.Add(instruments[firstStep.Free[i]], firstStep.InstrumentFactors.Basis, combination);
        }

        return instruments;
    }
}
