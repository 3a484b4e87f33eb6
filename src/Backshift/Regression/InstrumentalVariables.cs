using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>Two-stage least squares and two-step GMM, for the moments E z e = 0.</summary>
internal sealed class InstrumentalVariables
{
    /// <summary>Staiger and Stock's rule of thumb for the first stage's F.</summary>
    private const double Weak = 10;

    private readonly RegressionData data;
    private readonly double[][] instruments;
    private readonly LeastSquares factored;
    private readonly int[] free;
    private readonly int constant;
    private readonly LinearFit second;

    public InstrumentalVariables(RegressionData data, double[] fixedValues, CancellationToken cancellation)
    {
        this.data = data;
        (string[] names, instruments) = data.Instruments;
        constant = Array.IndexOf(names, "const");
        free = [.. Enumerable.Range(0, fixedValues.Length).Where(i => double.IsNaN(fixedValues[i]))];
        if (names.Length < Math.Max(1, free.Length) || data.Rows.Count <= names.Length)
        {
            throw new InputException(data.Rows.Count <= names.Length
                ? Invariant($"The first stage needs at least {names.Length + 1} observations, and has {data.Rows.Count}.")
                : Invariant($"The model is not identified: it has {Wording.Count(free.Length, "coefficient")} and {Wording.Count(names.Length, "instrument")}, the constant included. List every exogenous term again after the bar."));
        }

        data.Regress(fixedValues, cancellation);
        factored = LeastSquares.Fit(instruments, data.Response, cancellation).RequireFullRank(names, " among the instruments");
        double[][] fitted = Array.ConvertAll(data.Columns, column =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Project(factored.Basis, column);
        });
        const string Context = " in its first-stage fit, so the instruments do not identify it";
        double[] coefficients = new LinearFit(data.Names, fitted, data.Response, data.Rows, fixedValues, context: Context, cancellation: cancellation).Coefficients;

        // On the left side (fitted X) b + e, least squares has the same coefficients, and the structural residuals e for its own.
        double[] left = LinearFit.Errors(fitted, LinearFit.Errors(data.Columns, data.Response, coefficients), Vectors.Scaled(coefficients, -1));
        second = new LinearFit(data.Names, fitted, left, data.Rows, fixedValues, context: Context, cancellation: cancellation);
    }

    /// <summary>The part of a column that lies in the span of orthonormal ones, of which empty ones are passed over.</summary>
    public static double[] Project(double[][] basis, double[] column) => Combine(basis, Coordinates(basis, column), column.Length);

    public static double[] Coordinates(double[][] basis, double[] column) => Array.ConvertAll(basis, direction => Vectors.Dot(direction, column));

    public RegressionEstimate TwoStage(CancellationToken cancellation)
    {
        FirstStage[] stages = FirstStages(cancellation);
        return RegressionEstimate.Of(second, EstimationMethod.TwoStageLeastSquares, second.ToEstimation(LinearFit.Kinds, [])) with
        {
            Slopes = () => Array.ConvertAll(free, i => data.Columns[i]),
            FirstStages = stages,
            Overidentification = (covariance, stop) => HansenTest(covariance.Kind == CovarianceKind.Classical ? null : covariance, stop),
            Warnings = [.. stages.Where(stage => stage.ConditionalF < Weak).Select(stage => new Warning(WarningCode.WeakInstruments,
                $"The instruments are weak for {Wording.Quote(stage.Name)}: the first stage's F is {Wording.Number(stage.ConditionalF, 3)}, below 10. The estimates lean towards least squares, and their tests are unreliable."))],
            Notes = stages.Length == 0 ? ["Every regressor is among the instruments."] : [],
        };
    }

    /// <summary>The minimum of e'Z S^-1 Z'e. Its covariance is the sandwich with the second step's residuals.</summary>
    public RegressionEstimate Gmm(Covariance weight, CancellationToken cancellation)
    {
        CovarianceKind[] offered = [CovarianceKind.Hac, CovarianceKind.HC0];
        if (!offered.Contains(weight.Kind))
        {
            throw new InputException($"The method gmm has no {Wording.Kebab(weight.Kind)} standard errors; it has hac and hc0.");
        }

        (LeastSquares step, double[][] moments, double[,] lower, string choices) = Reweight(weight, cancellation)
            ?? throw new EstimationException("The covariance of the moments is singular, so there is no GMM weight. Use fewer instruments, and none that is a dummy for one period.");
        double[] coefficients = [.. second.Coefficients];
        double[][] effective = [.. coefficients.Select(_ => new double[data.Rows.Count])];
        double[,] inverse = step.InverseCrossProducts, bread = new double[coefficients.Length, coefficients.Length], precision = Matrices.Inverse(Matrices.Multiply(lower, Matrices.Transpose(lower)), 0)!;
        for (int i = 0; i < free.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            coefficients[free[i]] += step.Coefficients[i];
            effective[free[i]] = Combine(factored.Basis, Matrices.Multiply(precision, moments[i]), data.Rows.Count);
            for (int j = 0; j < free.Length; j++)
            {
                bread[free[i], free[j]] = inverse[i, j];
            }
        }

        double[] residuals = LinearFit.Errors(data.Columns, data.Response, coefficients);
        RegressionEstimate first = TwoStage(cancellation);
        return first with
        {
            Method = EstimationMethod.Gmm,
            Estimation = first.Estimation with { Values = coefficients, Offered = offered, Bread = bread, Dispersion = 1, DegreesOfFreedom = null, Leverages = null, Scores = () => LinearFit.Products(effective, residuals) },
            Whitened = residuals,
            Variance = Vectors.Dot(residuals, residuals) / second.DegreesOfFreedom,
            Overidentification = (_, stop) => HansenTest(weight, stop),
            Notes = [.. first.Notes, $"The weight is the inverse of the uncentred covariance of the two-stage least squares moments: {choices}."],
        };
    }

    private static double[] Combine(double[][] columns, double[] weights, int length) => LinearFit.Errors(columns, new double[length], Vectors.Scaled(weights, -1));

    private static double Unexplained(double[][] columns, double[] response, CancellationToken cancellation) => LeastSquares.Fit(columns, response, cancellation).SumOfSquares;

    /// <summary>The GMM step from the two-stage estimates, as least squares on the whitened moments, whose sum of squares is J. Null where the weight is singular.</summary>
    private (LeastSquares Step, double[][] Moments, double[,] Lower, string Choices)? Reweight(Covariance weight, CancellationToken cancellation)
    {
        (double[,] covariance, string choices) = LongRunCovariance.Estimate(
            LinearFit.Products(instruments, second.Residuals), data.Rows, weight.Kind == CovarianceKind.Hac ? weight : Covariance.NeweyWest(0), Matrices.Transpose(factored.InverseFactor), constant, cancellation);
        if (second.IsExact || Matrices.Cholesky(covariance, 1e-11) is not { } lower)
        {
            return null;
        }

        double[][] moments = Array.ConvertAll(free, i =>
        {
            cancellation.ThrowIfCancellationRequested();
            return Coordinates(factored.Basis, data.Columns[i]);
        });
        return (LeastSquares.Fit(Array.ConvertAll(moments, column => KnownCovariance.Solve(lower, column)), KnownCovariance.Solve(lower, Coordinates(factored.Basis, second.Residuals)), cancellation), moments, lower, choices);
    }

    /// <summary>Hansen's J under a robust weight; with none, Sargan's n R^2.</summary>
    private TestResult HansenTest(Covariance? weight, CancellationToken cancellation)
    {
        const string Name = "hansen-j", Alternative = "invalid instruments";
        int surplus = instruments.Length - free.Length;
        double[] explained = Coordinates(factored.Basis, second.Residuals);
        return surplus == 0 ? TestResult.Undefined(Name, "there are no more instruments than coefficients")
            : weight is null ? TestResult.ChiSquare(Name, data.Rows.Count * Vectors.Dot(explained, explained) / second.SumOfSquares, surplus, Alternative, "Sargan's form, for white-noise errors")
            : Reweight(weight, cancellation) is { } gmm ? TestResult.ChiSquare(Name, gmm.Step.SumOfSquares, surplus, Alternative, gmm.Choices)
            : TestResult.Undefined(Name, "the covariance of the moments is singular");
    }

    private FirstStage[] FirstStages(CancellationToken cancellation)
    {
        bool Exogenous(int i) => Unexplained(instruments, data.Columns[i], cancellation) <= 1e-22 * Vectors.Dot(data.Columns[i], data.Columns[i]);
        int[] endogenous = [.. free.Where(i => !Exogenous(i))];
        double[][] exogenous = [.. free.Except(endogenous).Select(i => data.Columns[i])];
        int excluded = instruments.Length - exogenous.Length, df = data.Rows.Count - instruments.Length;
        double Gain(double[] column) => (Unexplained(exogenous, column, cancellation) / Unexplained(instruments, column, cancellation)) - 1;
        return Array.ConvertAll(endogenous, i =>
        {
            int[] others = [.. free.Where(j => j != i)];
            double[] slopes = LeastSquares.Fit(Array.ConvertAll(others, j => second.Columns[j]), data.Columns[i], cancellation).Coefficients;
            double gain = Gain(data.Columns[i]), conditional = Gain(LinearFit.Errors(Array.ConvertAll(others, j => data.Columns[j]), data.Columns[i], slopes));
            return new FirstStage(data.Names[i], gain * df / excluded, gain / (1 + gain), conditional * df / (excluded - endogenous.Length + 1));
        });
    }
}
