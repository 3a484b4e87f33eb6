using Backshift.Formulas;
using Backshift.Numerics;
using Backshift.Persistence;
using Backshift.StateSpace;

namespace Backshift.LongMemory;

/// <summary>
/// The past that a long-memory forecast rests on. No finite state sums it up, so the values themselves are kept.
/// </summary>
/// <param name="Response">The levels; NaN is missing.</param>
/// <param name="Regressors">The levels of the regressors.</param>
/// <param name="HasConstant">Whether a constant, or after one difference a drift, comes before the regressors.</param>
/// <param name="Differences">The number of whole differences.</param>
internal sealed record ArfimaHistory(double[] Response, double[][] Regressors, bool HasConstant, int Differences)
{
    /// <summary>
    /// The most periods of an exact likelihood or forecast. Earlier ones would lower a one-step variance by a share of
    /// under 1e-5.
    /// </summary>
    public const int Longest = 30_000;

    public const int MostDifferences = 2;

    /// <summary>Each period of the predictor costs the square of the number of missing values before it.</summary>
    private const int MostMissing = 500;

    /// <summary>The number of the regression's coefficients.</summary>
    public int TermCount => Regressors.Length + (HasConstant ? 1 : 0);

    public static void RequireFewMissing(int missing)
    {
        if (missing > MostMissing)
        {
            throw new InputException(
                Invariant($"There are {missing} missing values, past the limit of {MostMissing} ")
                    + "for a long-memory model. Use a shorter sample, or a coarser frequency."
            );
        }
    }

    public static ArfimaHistory Load(DocumentNode saved, int regressorCount)
    {
        double[] response = saved.Numbers("response", missing: true);
        double[] LoadColumn(DocumentNode column) => column.Numbers("values", response.Length, missing: true);
        double[][] regressors = Array.ConvertAll(saved.Children("regressors"), LoadColumn);
        bool hasConstant = saved.Flag("constant");
        int differences = saved.Integer("differences", 0, MostDifferences);

        // A history is saved already cut to its recent part, so cutting it again must change nothing.
        var history = new ArfimaHistory(response, regressors, hasConstant, differences);
        bool isSound =
            regressors.Length == regressorCount
            && response.Length > differences
            && history.Recent().Response.Length == response.Length;
        if (!isSound)
        {
            throw DocumentNode.Damaged("response");
        }

        return history;
    }

    public DocumentNode Save() =>
        new()
        {
            { "constant", HasConstant },
            { "differences", Differences },
            { "response", Response },
            { "regressors", Regressors.Select(values => new DocumentNode { { "values", values } }) },
        };

    /// <summary>The constant or the drift, then the regressors.</summary>
    public double[][] Columns() => Columns(firstPeriod: 0, Response.Length, Regressors);

    /// <summary>A column after the whole differences.</summary>
    public double[] Difference(double[] column)
    {
        for (int i = 0; i < Differences; i++)
        {
            column = Vectors.Difference(column);
        }

        return column;
    }

    public ArfimaHistory Append(Design rows)
    {
        double[] response = [.. Response, .. rows.Response];
        double[][] regressors = [.. Regressors.Zip(rows.Regressors, Extend)];
        return new ArfimaHistory(response, regressors, HasConstant, Differences).Recent();

        static double[] Extend(double[] past, Regressor later) => [.. past, .. later.Values];
    }

    /// <summary>The last <see cref="Longest"/> periods, from the first at which the differences can start.</summary>
    public ArfimaHistory Recent()
    {
        int first = Math.Max(0, Response.Length - Longest);
        while (first + Differences < Response.Length && !CanStartDifferences(first))
        {
            first++;
        }

        ReadOnlySpan<double> kept = Response.AsSpan(first);
        RequireFewMissing(kept.Length - Vectors.CountObserved(kept));
        if (first == 0)
        {
            return this;
        }

        double[][] regressors = Array.ConvertAll(Regressors, column => column[first..]);
        return new ArfimaHistory(Response[first..], regressors, HasConstant, Differences);
    }

    /// <summary>
    /// The best linear predictions of the next periods in levels, and their variances; dynamic where the response is
    /// lagged. Null where the process is not stationary, or so nearly not that rounding defeats the predictor.
    /// </summary>
    public (double[] Means, double[] Variances)? Forecast(
        ArfimaParameters process,
        double[] coefficients,
        Regressor[] future,
        int horizon,
        RunningRecursion? running,
        CancellationToken cancellation
    )
    {
        double[] errors = Errors(coefficients);
        var feedback = ResponseFeedback.Of(future, coefficients.AsSpan(HasConstant ? 1 : 0));
        if (!process.IsAdmissible)
        {
            return null;
        }

        var predictor = new ExactPredictor(process, Differences, [errors], horizon);
        if (!predictor.ReachEnd(running, cancellation))
        {
            return null;
        }

        (double[] path, double[] variances) = predictor.Forecast(horizon, feedback, cancellation);
        if (Differences > 0)
        {
            // The predictor took the first value out.
            Vectors.AddScaled(path, Vectors.Filled(horizon, errors[0]), 1);
        }

        double[][] regressors = Array.ConvertAll(future, regressor => regressor.Values);
        LinearCombination.Add(path, Columns(firstPeriod: Response.Length, horizon, regressors), coefficients);
        return (feedback.Forecast(path), variances);
    }

    /// <summary>
    /// The shocks if everything before the sample was at the mean, which takes O(n log n) where the exact innovations
    /// take O(n^2).
    /// </summary>
    public OneStepResiduals TruncatedResiduals(ArfimaParameters process, double[] coefficients)
    {
        double[] ar = Polynomials.Factor(process.Ar, ArfimaParameters.ArSign);
        double[] ma = Polynomials.Factor(process.Ma, ArfimaParameters.MaSign);
        double[] arma = FractionalDifference.Apply(Difference(Errors(coefficients)), process.D);
        double[] shocks = Polynomials.Divide(Polynomials.Multiply(ar, arma), ma, arma.Length);
        double[] raw = [.. Vectors.Filled(Differences, double.NaN), .. shocks];
        return new OneStepResiduals(raw, Vectors.Scaled(raw, 1 / Math.Sqrt(process.Variance)));
    }

    private bool CanStartDifferences(int period) =>
        Vectors.CountObserved(Response.AsSpan(period, Differences)) == Differences;

    private double[] Errors(double[] coefficients) => LinearCombination.Residuals(Response, Columns(), coefficients);

    private double[][] Columns(int firstPeriod, int count, double[][] regressors)
    {
        if (!HasConstant)
        {
            return regressors;
        }

        // In levels, a drift multiplies the time.
        double[] constant = [.. Enumerable.Range(firstPeriod, count).Select(t => Differences == 0 ? 1.0 : t)];
        return [constant, .. regressors];
    }
}
