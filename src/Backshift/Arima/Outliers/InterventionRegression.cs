using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// A regression with ARIMA errors of known coefficients, which grows a column at a time and always knows what each
/// pulse and step would add to it (Chang, Tiao and Chen 1988). With W the filter AR(L) / MA(L), B an orthonormal basis
/// of the filtered columns, e the filtered residuals and Q = W'(I - BB')W, a column x has
/// <code>estimate = x'W'e / x'Qx,    fall in the sum of squares = (x'W'e)^2 / x'Qx</code>
/// One backward pass of the filter gives W'e for every row at once. The unknown state before the sample and each
/// missing value are columns too, which makes the scores exact for a model with no more MA than differences and no AR.
/// </summary>
internal sealed class InterventionRegression
{
    /// <summary>The most pulses that are scored together.</summary>
    public const int LongestBlock = 12;

    /// <summary>A column that keeps less than this share of its squared length is one of those already in.</summary>
    private const double CollinearShare = 1e-8;

    private readonly ArimaDynamics model;
    private readonly double[] pulseResponse;
    private readonly double[] stepResponse;
    private readonly List<double[]> basis = [];

    /// <summary>Q[t, t + k] at [k][t].</summary>
    private readonly double[][] band = new double[LongestBlock][];

    /// <summary>x'Qx of the step at each row.</summary>
    private readonly double[] stepInformation;

    /// <summary>Below these, x'Qx of a pulse or a step is rounding.</summary>
    private readonly double leastPulseInformation;
    private readonly double leastStepInformation;

    /// <summary>The columns of the triangular factor that belong to those added, and the response's.</summary>
    private readonly List<double[]> factor = [];
    private readonly List<double> projections = [];

    private double[]? pulseScores;
    private double[]? stepScores;

    public InterventionRegression(
        double[] response,
        double[][] regressors,
        ArimaDynamics model,
        CancellationToken cancellation
    )
    {
        int n = response.Length;
        this.model = model;
        pulseResponse = Polynomials.Divide(model.Integrated, model.Ma, n);
        stepResponse = LagFilter.Solve([1, -1], [.. pulseResponse]);
        for (int lag = 0; lag < band.Length; lag++)
        {
            band[lag] = TruncatedProducts(pulseResponse, lag);
        }

        stepInformation = TruncatedProducts(stepResponse, lag: 0);
        leastPulseInformation = CollinearShare * band[0][0];
        leastStepInformation = CollinearShare * stepInformation[0];
        Leverages = new double[n];
        Residuals = Whiten(WithoutGaps(response));
        foreach (double[] column in KnownColumns(response, regressors))
        {
            cancellation.ThrowIfCancellationRequested();
            AddColumn(column);
        }
    }

    public int Length => Residuals.Length;

    public int DegreesOfFreedom => Length - basis.Count;

    /// <summary>The whitened residuals.</summary>
    public double[] Residuals { get; }

    /// <summary>The share of each residual's variance that the columns have taken.</summary>
    public double[] Leverages { get; }

    /// <summary>The pulses and steps that have been added, in order.</summary>
    public List<Intervention> Interventions { get; } = [];

    /// <summary>The number of columns that have been added, interventions or not.</summary>
    public int AddedCount => factor.Count;

    private double[] PulseScores => pulseScores ??= WhitenTransposed(Residuals);

    private double[] StepScores => stepScores ??= SumsToEnd(PulseScores);

    /// <summary>Adds a pulse or a step, unless the columns so far already hold it.</summary>
    public void Add(Intervention term)
    {
        double[] column = LagFilter.Shift(term.IsStep ? stepResponse : pulseResponse, term.Row);
        if (AddEstimated(column))
        {
            Interventions.Add(term);
        }
    }

    /// <summary>Adds any other regressor, which must have a <see cref="Gain"/>.</summary>
    public void Add(double[] regressor) => AddEstimated(Whiten(regressor));

    /// <summary>What some further regressors would take off the sum of squares; zero if one is collinear.</summary>
    public double Gain(ReadOnlySpan<double[]> regressors)
    {
        List<double[]> directions = [.. basis];
        double gain = 0;
        foreach (double[] regressor in regressors)
        {
            double[] column = Whiten(regressor);
            double before = Vectors.Dot(column, column);
            directions.ForEach(direction => Vectors.AddScaled(column, direction, -Vectors.Dot(direction, column)));
            double after = Vectors.Dot(column, column);
            if (!(after > CollinearShare * before))
            {
                return 0;
            }

            directions.Add(Vectors.Scaled(column, 1 / Math.Sqrt(after)));
            gain += Math.Pow(Vectors.Dot(directions[^1], Residuals), 2);
        }

        return gain;
    }

    /// <summary>What a further pulse or step would be estimated at, and take off the sum of squares.</summary>
    public (double Estimate, double Gain) Score(Intervention term)
    {
        double information = term.IsStep ? stepInformation[term.Row] : band[0][term.Row];
        if (!(information > (term.IsStep ? leastStepInformation : leastPulseInformation)))
        {
            return (0, 0);
        }

        double score = term.IsStep ? StepScores[term.Row] : PulseScores[term.Row];
        return (score / information, score * score / information);
    }

    /// <summary>
    /// What each of a block of pulses would take off the sum of squares after those before it, by a Cholesky
    /// factorisation of their block of Q. It is NaN for a pulse that the columns already hold.
    /// </summary>
    public void BlockGains(int first, Span<double> gains)
    {
        double[] scores = PulseScores;
        Span<double> lower = stackalloc double[LongestBlock * LongestBlock];
        Span<double> solved = stackalloc double[LongestBlock];
        Span<double> inversePivots = stackalloc double[LongestBlock];
        for (int i = 0; i < gains.Length; i++)
        {
            Span<double> row = lower.Slice(i * LongestBlock, i);
            double information = band[0][first + i];
            double score = scores[first + i];
            for (int j = 0; j < i; j++)
            {
                double entry = band[i - j][first + j];
                for (int k = 0; k < j; k++)
                {
                    entry -= row[k] * lower[(j * LongestBlock) + k];
                }

                row[j] = entry * inversePivots[j];
                information -= row[j] * row[j];
                score -= row[j] * solved[j];
            }

            bool isNew = information > leastPulseInformation;
            inversePivots[i] = isNew ? 1 / Math.Sqrt(information) : 0;
            solved[i] = score * inversePivots[i];
            gains[i] = isNew ? solved[i] * solved[i] : double.NaN;
        }
    }

    /// <summary>The joint estimates of the added columns, in order, and their covariance under unit shocks.</summary>
    public (double[] Estimates, double[][] Covariance) Estimates()
    {
        // Row i of the inverse of the triangular factor R solves z'R = the ith unit vector.
        int count = factor.Count;
        var inverse = new double[count][];
        for (int i = 0; i < count; i++)
        {
            inverse[i] = new double[count];
            for (int j = i; j < count; j++)
            {
                double known = Vectors.Dot(inverse[i].AsSpan(0, j), factor[j].AsSpan(0, j));
                inverse[i][j] = ((i == j ? 1 : 0) - known) / factor[j][j];
            }
        }

        double[] Times(double[] vector) => Array.ConvertAll(inverse, row => Vectors.Dot(row, vector));
        return (Times([.. projections]), Array.ConvertAll(inverse, Times));
    }

    /// <summary>For each row t, the sum of w[j] w[j + lag] over the weights that fit between t and the end.</summary>
    private static double[] TruncatedProducts(double[] weights, int lag)
    {
        var sums = new double[weights.Length];
        double sum = 0;
        for (int j = 0; j + lag < weights.Length; j++)
        {
            sum += weights[j] * weights[j + lag];
            sums[weights.Length - 1 - lag - j] = sum;
        }

        return sums;
    }

    private static double[] SumsToEnd(double[] values)
    {
        double[] sums = [.. values];
        for (int t = sums.Length - 2; t >= 0; t--)
        {
            sums[t] += sums[t + 1];
        }

        return sums;
    }

    /// <summary>A missing value's pulse absorbs whatever stands in for it.</summary>
    private static double[] WithoutGaps(double[] values) =>
        Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);

    /// <summary>The filtered columns of the state before the sample, the missing values and the regressors.</summary>
    private IEnumerable<double[]> KnownColumns(double[] response, double[][] regressors)
    {
        double[] stateResponse = Polynomials.Divide([1], model.Ma, Length);
        int states = Math.Min(Length, Math.Max(model.Integrated.Length, model.Ma.Length) - 1);
        IEnumerable<int> missing = Enumerable.Range(0, Length).Where(t => double.IsNaN(response[t]));
        return Enumerable
            .Range(0, states)
            .Select(t => LagFilter.Shift(stateResponse, t))
            .Concat(missing.Select(t => LagFilter.Shift(pulseResponse, t)))
            .Concat(regressors.Select(column => Whiten(WithoutGaps(column))));
    }

    private double[] Whiten(double[] values) => LagFilter.Solve(model.Ma, LagFilter.Apply(model.Integrated, values));

    /// <summary>The transpose of a filter is the same filter run backwards in time.</summary>
    private double[] WhitenTransposed(double[] values)
    {
        double[] reversed = [.. values];
        Array.Reverse(reversed);
        double[] filtered = Whiten(reversed);
        Array.Reverse(filtered);
        return filtered;
    }

    /// <summary>Adds a filtered column whose estimate is wanted; false if it is collinear.</summary>
    private bool AddEstimated(double[] column)
    {
        if (AddColumn(column) is not { } added)
        {
            return false;
        }

        factor.Add(added.Weights[^(factor.Count + 1)..]);
        projections.Add(added.Projection);
        return true;
    }

    /// <summary>One step of modified Gram-Schmidt, in place. Null for a collinear column.</summary>
    private (double[] Weights, double Projection)? AddColumn(double[] column)
    {
        double before = Vectors.Dot(column, column);
        var weights = new double[basis.Count + 1];
        for (int j = 0; j < basis.Count; j++)
        {
            weights[j] = Vectors.Dot(basis[j], column);
            Vectors.AddScaled(column, basis[j], -weights[j]);
        }

        double after = Vectors.Dot(column, column);
        if (!(after > CollinearShare * CollinearShare * before))
        {
            return null;
        }

        weights[^1] = Math.Sqrt(after);
        double[] direction = Vectors.Scaled(column, 1 / weights[^1]);
        double projection = Vectors.Dot(direction, Residuals);
        Vectors.AddScaled(Residuals, direction, -projection);
        basis.Add(direction);
        Discount(direction);
        return (weights, projection);
    }

    /// <summary>A new direction b takes vv' off Q, with v = W'b.</summary>
    private void Discount(double[] direction)
    {
        double[] v = WhitenTransposed(direction);
        double sumToEnd = 0;
        for (int t = v.Length - 1; t >= 0; t--)
        {
            sumToEnd += v[t];
            stepInformation[t] -= sumToEnd * sumToEnd;
            Leverages[t] += direction[t] * direction[t];
        }

        for (int lag = 0; lag < band.Length; lag++)
        {
            double[] diagonal = band[lag];
            for (int t = 0; t + lag < v.Length; t++)
            {
                diagonal[t] -= v[t] * v[t + lag];
            }
        }

        pulseScores = null;
        stepScores = null;
    }
}
