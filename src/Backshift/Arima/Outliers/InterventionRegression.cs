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
    private readonly FilteredBasis basis;

    /// <summary>AR(L) applied to a step, which soon ends if the model has a difference.</summary>
    private readonly double[] stepChanges;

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

    /// <summary>W'e.</summary>
    private readonly double[] pulseScores;

    /// <summary>Their sums from each row to the end.</summary>
    private readonly double[] stepScores;

    /// <summary>Room for W'b of each new direction b.</summary>
    private readonly double[] transposed;

    /// <summary>Room for a block of Q and its scores.</summary>
    private readonly double[] blockRoom = new double[LongestBlock * (LongestBlock + 1)];

    public InterventionRegression(
        double[] response,
        double[][] regressors,
        ArimaDynamics model,
        CancellationToken cancellation
    )
    {
        int n = response.Length;
        this.model = model;
        basis = new FilteredBasis(model.Ma, n);
        stepChanges = StepChanges(model, n);
        double[] pulseResponse = Polynomials.Divide(model.Integrated, model.Ma, n);
        double[] stepResponse = LagFilter.Solve([1, -1], [.. pulseResponse]);
        for (int lag = 0; lag < band.Length; lag++)
        {
            band[lag] = TruncatedProducts(pulseResponse, lag);
        }

        stepInformation = TruncatedProducts(stepResponse, lag: 0);
        leastPulseInformation = CollinearShare * band[0][0];
        leastStepInformation = CollinearShare * stepInformation[0];
        Leverages = new double[n];
        Residuals = Whiten(WithoutGaps(response));
        pulseScores = WhitenTransposed(Residuals);
        stepScores = SumsToEnd(pulseScores);
        transposed = new double[n];
        foreach (ShortColumn column in KnownColumns(response, regressors))
        {
            cancellation.ThrowIfCancellationRequested();
            AddColumn(column);
        }
    }

    public int Length => Residuals.Length;

    public int DegreesOfFreedom => Length - basis.Directions.Count;

    /// <summary>The whitened residuals.</summary>
    public double[] Residuals { get; }

    /// <summary>The share of each residual's variance that the columns have taken.</summary>
    public double[] Leverages { get; }

    /// <summary>The pulses and steps that have been added, in order.</summary>
    public List<Intervention> Interventions { get; } = [];

    /// <summary>The number of columns that have been added, interventions or not.</summary>
    public int AddedCount => factor.Count;

    /// <summary>Adds a pulse or a step, unless the columns so far already hold it.</summary>
    public void Add(Intervention term)
    {
        var column = new ShortColumn(term.Row, term.IsStep ? stepChanges : model.Integrated);
        if (AddEstimated(column))
        {
            Interventions.Add(term);
        }
    }

    /// <summary>Adds any other regressor, which must have a <see cref="Gain"/>.</summary>
    public void Add(double[] regressor) => AddEstimated(ColumnOf(regressor));

    /// <summary>What some further regressors would take off the sum of squares; zero if one is collinear.</summary>
    public double Gain(ReadOnlySpan<double[]> regressors)
    {
        List<double[]> directions = [.. basis.Directions];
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

        double score = term.IsStep ? stepScores[term.Row] : pulseScores[term.Row];
        return (score / information, score * score / information);
    }

    /// <summary>
    /// What each of a block of pulses would take off the sum of squares after those before it, by elimination in their
    /// block of Q with their scores beside it. It is NaN for a pulse that the columns already hold.
    /// </summary>
    public void BlockGains(int first, Span<double> gains)
    {
        int count = gains.Length;
        int width = count + 1;
        double[] block = blockRoom;
        for (int lag = 0; lag < count; lag++)
        {
            ReadOnlySpan<double> diagonal = band[lag].AsSpan(first, count - lag);
            for (int i = 0; i < diagonal.Length; i++)
            {
                block[(i * (width + 1)) + lag] = diagonal[i];
            }

            block[(lag * width) + count] = pulseScores[first + lag];
        }

        for (int i = 0; i < count; i++)
        {
            double information = block[(i * width) + i];
            double score = block[(i * width) + count];
            gains[i] = double.NaN;
            if (information > leastPulseInformation)
            {
                gains[i] = score * (score / information);
                SymmetricElimination.Step(block, width, rows: count, i);
            }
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
                double known = Vectors.Dot(inverse[i].AsSpan(i..j), factor[j].AsSpan(i..j));
                inverse[i][j] = ((i == j ? 1 : 0) - known) / factor[j][j];
            }
        }

        double[][] covariance = Array.ConvertAll(inverse, _ => new double[count]);
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[i][j] = Vectors.Dot(inverse[i].AsSpan(i), inverse[j].AsSpan(i));
                covariance[j][i] = covariance[i][j];
            }
        }

        double[] responseWeights = [.. projections];
        return (Array.ConvertAll(inverse, row => Vectors.Dot(row, responseWeights)), covariance);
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

    private static double[] StepChanges(ArimaDynamics model, int length)
    {
        int count = model.Differences.Length > 0 ? model.Integrated.Length - 1 : length;
        return Polynomials.Divide(model.Integrated, [1, -1], count);
    }

    /// <summary>The state before the sample, the missing values and the regressors, each times AR(L).</summary>
    private IEnumerable<ShortColumn> KnownColumns(double[] response, double[][] regressors)
    {
        int states = Math.Min(Length, Math.Max(model.Integrated.Length, model.Ma.Length) - 1);
        IEnumerable<int> missing = Enumerable.Range(0, Length).Where(t => double.IsNaN(response[t]));
        return Enumerable
            .Range(0, states)
            .Select(t => new ShortColumn(t, [1]))
            .Concat(missing.Select(t => new ShortColumn(t, model.Integrated)))
            .Concat(regressors.Select(column => ColumnOf(WithoutGaps(column))));
    }

    private ShortColumn ColumnOf(double[] regressor) => new(First: 0, LagFilter.Apply(model.Integrated, regressor));

    private double[] Whiten(double[] values) => LagFilter.Solve(model.Ma, LagFilter.Apply(model.Integrated, values));

    /// <summary>The transpose of a filter is the same filter run backwards in time.</summary>
    private double[] WhitenTransposed(double[] values) =>
        LagFilter.ApplyBackward(model.Integrated, LagFilter.SolveBackward(model.Ma, values));

    /// <summary>Adds a column whose estimate is wanted; false if it is collinear.</summary>
    private bool AddEstimated(ShortColumn column)
    {
        if (AddColumn(column) is not { } added)
        {
            return false;
        }

        factor.Add(added.Weights[^(factor.Count + 1)..]);
        projections.Add(added.Projection);
        return true;
    }

    /// <summary>Takes a column out of the residuals. Null for a collinear one.</summary>
    private (double[] Weights, double Projection)? AddColumn(ShortColumn column)
    {
        if (basis.Add(column) is not { } weights)
        {
            return null;
        }

        double[] direction = basis.Directions[^1];
        double projection = Vectors.Dot(direction, Residuals);
        Vectors.AddScaled(Residuals, direction, -projection);
        Vectors.AddProducts(Leverages, direction, direction, 1);
        LagFilter.ApplyBackward(model.Integrated, basis.Backward[^1], transposed);
        Discount(transposed, projection);
        return (weights, projection);
    }

    /// <summary>A new direction b takes vv' off Q, with v = W'b, and its projection times v off W'e.</summary>
    private void Discount(double[] v, double projection)
    {
        Vectors.AddScaled(pulseScores, v, -projection);
        double[] scores = pulseScores;
        double[] scoresToEnd = stepScores;
        double[] information = stepInformation;
        double sumToEnd = 0;
        double scoreToEnd = 0;
        for (int t = v.Length - 1; t >= 0; t--)
        {
            sumToEnd += v[t];
            information[t] -= sumToEnd * sumToEnd;
            scoreToEnd += scores[t];
            scoresToEnd[t] = scoreToEnd;
        }

        for (int lag = 0; lag < Math.Min(band.Length, v.Length); lag++)
        {
            Vectors.AddProducts(band[lag], v, v.AsSpan(lag), -1);
        }
    }
}
