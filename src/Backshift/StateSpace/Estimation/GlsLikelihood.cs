using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// The Gaussian likelihood of a regression with correlated errors. A family whitens the data at given parameters of the
/// errors, and the regression is then concentrated out by generalised least squares (Harvey 1989).
/// </summary>
/// <remarks>
/// The whole vector of parameters has the regression's coefficients first, and then the error parameters.
/// </remarks>
/// <param name="initialCoefficients">
/// The coefficients of a first fit, which has been taken out of the response so that a large level costs no digits.
/// </param>
/// <param name="isFixed">Which coefficients stay at their initial values.</param>
internal abstract class GlsLikelihood(double[] initialCoefficients, bool[] isFixed) : PredictionErrorLikelihood
{
    /// <summary>A second difference loses more digits than a first, so its steps are this many times as long.</summary>
    private const double HessianStepFactor = 10;

    /// <summary>Second differences are good to about six digits, so a flatter direction shows no maximum.</summary>
    private const double FlatnessTolerance = 1e-5;

    private readonly int[] freeCoefficients =
    [
        .. Enumerable.Range(0, initialCoefficients.Length).Where(i => !isFixed[i]),
    ];

    protected bool HasFreeCoefficients => freeCoefficients.Length > 0;

    private int CoefficientCount => initialCoefficients.Length;

    /// <summary>The whitened response and regressors; null outside the parameter space.</summary>
    public abstract Whitened? Whiten(double[] errorParameters, CancellationToken cancellation);

    /// <summary>The best regression at given error parameters; null outside the parameter space.</summary>
    public GlsFit? Concentrate(double[] errorParameters, CancellationToken cancellation)
    {
        Whitened? whitened = Whiten(errorParameters, cancellation);
        return whitened is null ? null : Concentrate(whitened);
    }

    /// <summary>The coefficients' steps are zero, because their derivatives are known exactly.</summary>
    public sealed override double[] Steps(double[] parameters) =>
        [.. new double[CoefficientCount], .. ErrorSteps(ErrorParameters(parameters))];

    /// <summary>A coefficient's score is its whitened regressor times the whitened residual.</summary>
    public sealed override double[][] Scores(double[] parameters)
    {
        double[][] scores = base.Scores(parameters);
        Whitened whitened = WhitenAt(parameters)!;
        double[] residuals = WhitenedResiduals(whitened, parameters);
        double[][] regressors = whitened.Regressors;
        for (int i = 0; i < regressors.Length; i++)
        {
            scores[i] = [.. regressors[i].Zip(residuals, (x, e) => x * e)];
        }

        return scores;
    }

    /// <summary>The coefficients have the block X'X of the whitened regressors, and no terms with the rest.</summary>
    public sealed override double[,] ExpectedInformation(double[] parameters)
    {
        double[,] information = base.ExpectedInformation(parameters);
        SetBlock(information, first: 0, Matrices.CrossProducts(WhitenAt(parameters)!.Regressors, Cancellation));
        return information;
    }

    public sealed override RegressorBlock[] Regressors(double[] parameters) =>
        CoefficientCount == 0 ? [] : [new RegressorBlock(0, WhitenAt(parameters)!.Regressors)];

    /// <summary>What the inference layer needs, at a maximum of the likelihood.</summary>
    /// <param name="names">The names of the coefficients that are shown.</param>
    /// <param name="parameters">The maximum.</param>
    /// <param name="held">Which parameters have no variance.</param>
    /// <param name="offered">The kinds of covariance that suit the estimator.</param>
    /// <param name="cancellation">Stops the passes of the filter.</param>
    public Estimation Estimate(
        string[] names,
        double[] parameters,
        bool[] held,
        CovarianceKind[] offered,
        CancellationToken cancellation
    ) =>
        new(names, parameters)
        {
            Offered = offered,
            Bread = InverseObservedInformation(parameters, held, cancellation),
            Scores = () => Scores(parameters),
            Likelihood = this,
            Held = held,
        };

    public OneStepResiduals Residuals(double[] parameters)
    {
        Whitened whitened = WhitenAt(parameters)!;
        double[] standardized = WhitenedResiduals(whitened, parameters);
        for (int t = 0; t < standardized.Length; t++)
        {
            if (whitened.Counts[t] == 0)
            {
                standardized[t] = double.NaN;
            }
        }

        return new OneStepResiduals(whitened.InDataUnits(standardized), standardized);
    }

    /// <summary>A step in each error parameter that suits a first difference.</summary>
    protected abstract double[] ErrorSteps(double[] errorParameters);

    protected sealed override PredictionErrors? Decompose(double[] parameters)
    {
        Whitened? whitened = WhitenAt(parameters);
        if (whitened is null)
        {
            return null;
        }

        double[] errors = whitened.InDataUnits(WhitenedResiduals(whitened, parameters));
        double[] variances = Array.ConvertAll(whitened.LogVariances, Math.Exp);
        return new PredictionErrors(errors, variances) { Counts = whitened.Counts };
    }

    /// <summary>
    /// How far the log-likelihood falls when the error parameters move to each of some points close by, and the
    /// coefficients stay; NaN outside the parameter space.
    /// </summary>
    protected virtual double[] Falls(double[] parameters, double[][] points, CancellationToken cancellation)
    {
        double[] termsBefore = Terms(Whiten(ErrorParameters(parameters), cancellation)!, parameters);
        return Array.ConvertAll(points, Fall);

        // The fall is taken term by term. The sum holds n times the log of the data's units, and its rounding would
        // swamp the second difference of a small variance.
        double Fall(double[] moved)
        {
            Whitened? whitened = Whiten(moved, cancellation);
            if (whitened is null)
            {
                return double.NaN;
            }

            return termsBefore.Zip(Terms(whitened, parameters), (before, term) => before - term).Sum();
        }
    }

    protected double[] ErrorParameters(double[] parameters) => parameters[CoefficientCount..];

    /// <summary>The regression's coefficients less those of the first fit. Any that follow them are ignored.</summary>
    protected double[] Corrections(double[] coefficients)
    {
        var corrections = new double[CoefficientCount];
        for (int i = 0; i < corrections.Length; i++)
        {
            corrections[i] = coefficients[i] - initialCoefficients[i];
        }

        return corrections;
    }

    private GlsFit Concentrate(Whitened whitened)
    {
        double[] coefficients = [.. initialCoefficients];
        double[] residuals = whitened.Response;
        if (HasFreeCoefficients)
        {
            double[][] regressors = whitened.Regressors;
            double[][] freeRegressors = Array.ConvertAll(freeCoefficients, i => regressors[i]);
            LeastSquares correction = LeastSquares.Fit(freeRegressors, whitened.Response);
            residuals = correction.Residuals;
            for (int j = 0; j < freeCoefficients.Length; j++)
            {
                coefficients[freeCoefficients[j]] += correction.Coefficients[j];
            }
        }

        int count = (int)whitened.Counts.Sum();
        return new GlsFit(coefficients, Vectors.Dot(residuals, residuals), whitened.LogDeterminant, count);
    }

    /// <summary>The whitened y - X b. Coefficients past the regression's are ignored.</summary>
    private double[] WhitenedResiduals(Whitened whitened, double[] coefficients) =>
        LinearCombination.Residuals(whitened.Response, whitened.Regressors, Corrections(coefficients));

    /// <summary>
    /// Each row's term of the log-likelihood. It is taken from the whitened rows, whose logarithms are at hand, because
    /// a Hessian needs it many times.
    /// </summary>
    private double[] Terms(Whitened whitened, double[] coefficients)
    {
        double logTwoPi = Math.Log(2 * Math.PI);
        double[] terms = WhitenedResiduals(whitened, coefficients);
        for (int t = 0; t < terms.Length; t++)
        {
            double residual = terms[t];
            terms[t] = -0.5 * ((whitened.Counts[t] * (logTwoPi + whitened.LogVariances[t])) + (residual * residual));
        }

        return terms;
    }

    /// <summary>Copies a square block onto the diagonal, from row and column <paramref name="first"/>.</summary>
    private static void SetBlock(double[,] matrix, int first, double[,] block)
    {
        for (int i = 0; i < block.GetLength(0); i++)
        {
            for (int j = 0; j < block.GetLength(1); j++)
            {
                matrix[first + i, first + j] = block[i, j];
            }
        }
    }

    private Whitened? WhitenAt(double[] parameters) => Whiten(ErrorParameters(parameters), Cancellation);

    /// <summary>
    /// The inverse of minus the Hessian in the parameters that are not held; null where it shows no maximum.
    /// </summary>
    private double[,]? InverseObservedInformation(double[] parameters, bool[] held, CancellationToken cancellation)
    {
        bool[] heldErrors = held[CoefficientCount..];
        double[,] errorBlock = ErrorInformation(parameters, heldErrors, cancellation);
        int[] varied = [.. Enumerable.Range(0, heldErrors.Length).Where(i => !heldErrors[i])];
        if (Matrices.Cholesky(Matrices.Select(errorBlock, varied), FlatnessTolerance) is null)
        {
            return null;
        }

        var information = new double[parameters.Length, parameters.Length];
        SetBlock(information, first: CoefficientCount, errorBlock);
        if (CoefficientCount > 0)
        {
            Whitened atMaximum = Whiten(ErrorParameters(parameters), cancellation)!;
            SetBlock(information, first: 0, Matrices.CrossProducts(atMaximum.Regressors, cancellation));
            SetCrossTerms(information, parameters, cancellation);
        }

        return Matrices.Inverse(information, held);
    }

    /// <summary>Minus the Hessian in the error parameters, by second differences.</summary>
    private double[,] ErrorInformation(double[] parameters, bool[] held, CancellationToken cancellation)
    {
        double[] errorParameters = ErrorParameters(parameters);
        double[] steps = [.. ErrorSteps(errorParameters).Select((step, i) => held[i] ? 0 : HessianStepFactor * step)];
        var fall = new BatchFunction(points => Falls(parameters, points, cancellation));
        return fall.Hessian(errorParameters, steps);
    }

    /// <summary>Sets the derivatives of minus the coefficients' score X'e in the error parameters.</summary>
    private void SetCrossTerms(double[,] information, double[] parameters, CancellationToken cancellation)
    {
        double[] errorParameters = ErrorParameters(parameters);
        double[][] derivatives = Derivatives.Jacobian(NegativeScore, errorParameters, ErrorSteps(errorParameters));
        for (int j = 0; j < derivatives.Length; j++)
        {
            for (int i = 0; i < CoefficientCount; i++)
            {
                information[i, CoefficientCount + j] = derivatives[j][i];
                information[CoefficientCount + j, i] = derivatives[j][i];
            }
        }

        double[] NegativeScore(double[] moved)
        {
            Whitened? whitened = Whiten(moved, cancellation);
            if (whitened is null)
            {
                return Vectors.Filled(CoefficientCount, double.NaN);
            }

            double[] residuals = WhitenedResiduals(whitened, parameters);
            return Array.ConvertAll(whitened.Regressors, regressor => -Vectors.Dot(regressor, residuals));
        }
    }
}
