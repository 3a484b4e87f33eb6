using Backshift.Numerics;

namespace Backshift.Formulas;

/// <summary>
/// Dynamic forecasts where the response is among its own regressors. With the left side B(L) u and the lagged responses
/// F(L) u for a <see cref="ResponseLevel"/> u, all else in the model reaches the left side through B / (B - F).
/// For plain lags that is 1 / (1 - c1 L - c2 L^2 - ...).
/// </summary>
internal sealed class ResponseFeedback
{
    private readonly double[] knownLeftSide;

    private ResponseFeedback(double[] levelNumerator, double[] numerator, double[] denominator, double[] knownLeftSide)
    {
        LevelNumerator = levelNumerator;
        Numerator = numerator;
        Denominator = denominator;
        this.knownLeftSide = knownLeftSide;
    }

    /// <summary>The feedback of a model with no lagged response, which changes nothing.</summary>
    public static ResponseFeedback None { get; } = new([1], [1], [1], []);

    /// <summary>The numerator of the filter. Its constant is 1.</summary>
    public double[] Numerator { get; }

    /// <summary>The denominator of the filter, whose roots say whether effects die down. Its constant is 1.</summary>
    public double[] Denominator { get; }

    /// <summary>The numerator that gives the level in place of the left side.</summary>
    public double[] LevelNumerator { get; }

    /// <summary>The number of values that <see cref="Next"/> keeps from one period to the next.</summary>
    public int StateSize => Math.Max(Numerator.Length, Denominator.Length) - 1;

    /// <summary>The feedback of some regressors.</summary>
    /// <param name="regressors">The regressors. For <see cref="Forecast"/> they must be those of the future.</param>
    /// <param name="coefficients">Their coefficients, in order.</param>
    /// <param name="denominatorOf">Gives a rational term's denominator from the place of one of its columns.</param>
    public static ResponseFeedback Of(
        IReadOnlyList<Regressor> regressors,
        ReadOnlySpan<double> coefficients,
        Func<int, double[]>? denominatorOf = null
    )
    {
        int[] fedBack = [.. Enumerable.Range(0, regressors.Count).Where(j => regressors[j].Feedback is not null)];
        if (fedBack.Length == 0)
        {
            return None;
        }

        // B - F is kept as one fraction, over the product of the rational terms' denominators.
        ResponseLevel level = regressors[fedBack[0]].Feedback!.Level;
        double[] leftSide = level.LeftSide.Values;
        double[] difference = leftSide;
        double[] common = [1];
        foreach (IGrouping<string, int> term in fedBack.GroupBy(j => regressors[j].RationalTerm))
        {
            var weights = new double[term.Max(j => regressors[j].Feedback!.Weights.Last) + 1];
            foreach (int j in term)
            {
                LagWeights lags = regressors[j].Feedback!.Weights;
                Vectors.AddScaled(weights.AsSpan(lags.First), lags.Values, coefficients[j]);
            }

            double[] denominator = term.Key.Length == 0 ? [1] : denominatorOf!(term.First());
            difference = Subtract(Polynomials.Multiply(difference, denominator), Polynomials.Multiply(weights, common));
            common = Polynomials.Multiply(common, denominator);
        }

        double[] Normalized(double[] polynomial) => Array.ConvertAll(polynomial, value => value / leftSide[0]);
        double[] numerator = Polynomials.Multiply(leftSide, common);
        return new(Normalized(common), Normalized(numerator), Normalized(difference), level.KnownLeftSide);
    }

    /// <summary>What a path of errors, or of changes in the regression, does to the left side.</summary>
    public double[] Apply(double[] path) => this == None ? path : Filter(Numerator, path);

    /// <summary>The psi weights of the left side, where the errors have the given AR and MA polynomials.</summary>
    public double[] PsiWeights(ReadOnlySpan<double> ar, ReadOnlySpan<double> ma, int count) =>
        Polynomials.Divide(Polynomials.Multiply(Numerator, ma), Polynomials.Multiply(Denominator, ar), count);

    /// <summary>The left side in the periods ahead, from the path that the future regressors and errors give.</summary>
    public double[] Forecast(double[] path)
    {
        if (this == None)
        {
            return path;
        }

        double[] forecasts = Filter(Numerator, LessKnown(path));
        Vectors.AddScaled(forecasts, knownLeftSide, 1);
        return forecasts;
    }

    /// <summary>The level in the periods ahead, from the same path as <see cref="Forecast"/> takes.</summary>
    public double[] ForecastLevel(double[] path) => Filter(LevelNumerator, LessKnown(path));

    /// <summary>One period of <see cref="Forecast"/>, for a path that is drawn as it goes.</summary>
    /// <param name="period">The period, from 0.</param>
    /// <param name="value">The path's value in it.</param>
    /// <param name="state"><see cref="StateSize"/> values, which are zero at first and are updated here.</param>
    public double Next(int period, double value, Span<double> state)
    {
        if (this == None)
        {
            return value;
        }

        double solved = value - knownLeftSide[period];
        for (int lag = Denominator.Length - 1; lag > 0; lag--)
        {
            solved -= Denominator[lag] * state[lag - 1];
        }

        double forecast = solved + knownLeftSide[period];
        for (int lag = 1; lag < Numerator.Length; lag++)
        {
            forecast += Numerator[lag] * state[lag - 1];
        }

        state[..^1].CopyTo(state[1..]);
        state[0] = solved;
        return forecast;
    }

    private static double[] Subtract(double[] first, double[] second)
    {
        var difference = new double[Math.Max(first.Length, second.Length)];
        first.CopyTo(difference, 0);
        Vectors.AddScaled(difference, second, -1);
        return difference;
    }

    private double[] Filter(double[] numerator, double[] path) =>
        Polynomials.Divide(LagFilter.Apply(numerator, path), Denominator, path.Length);

    private double[] LessKnown(double[] path) => LinearCombination.Residuals(path, [knownLeftSide], [1]);
}
