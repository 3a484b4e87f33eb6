using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>What is reported of one lag distribution m(L), with standard errors by the delta method.</summary>
internal sealed class MultiplierEstimates
{
    private readonly Fit fit;
    private readonly LagDistribution distribution;

    /// <summary>The lag that the distribution's first weight stands for.</summary>
    private readonly int firstLag;

    private readonly double[] weights;

    /// <summary>The derivatives of the weights: one array for each of the distribution's derivatives.</summary>
    private readonly double[][] jacobian;

    public MultiplierEstimates(Fit fit, LagDistribution distribution, int firstLag)
    {
        this.fit = fit;
        this.distribution = distribution;
        this.firstLag = firstLag;
        weights = distribution.Weights();
        jacobian = [.. distribution.Derivatives.Select(derivative => derivative.Ratio.Series(weights.Length))];
    }

    private bool HasMeanLag => distribution.IsStable && distribution.Total != 0;

    public Coefficient[] ByLag() => EstimateEach(weights, jacobian);

    public Coefficient[] Cumulated() => EstimateEach(RunningSums(weights), Array.ConvertAll(jacobian, RunningSums));

    /// <summary>m(1); null where the weights do not die down.</summary>
    public Coefficient? LongRun() =>
        distribution.IsStable ? Estimate("long run", distribution.Total, Differentiate(ratio => ratio.Total)) : null;

    /// <summary>
    /// m'(1) / m(1), whose derivative is (dm'(1) - mean dm(1)) / m(1); null where there is no long-run effect.
    /// </summary>
    public Coefficient? MeanLag()
    {
        if (!HasMeanLag)
        {
            return null;
        }

        double longRun = distribution.Total;
        double mean = distribution.Moment / longRun;
        double[] derivatives = Differentiate(ratio => (ratio.Moment - (mean * ratio.Total)) / longRun);
        return Estimate("mean lag", firstLag + mean, derivatives);
    }

    /// <summary>Why the long run or the mean lag of an input is absent or misleading.</summary>
    public Warning[] Warnings(string input)
    {
        if (!distribution.IsStable)
        {
            string text =
                $"The effect of {Wording.Quote(input)} does not die down, so it has no long run and no mean lag.";
            return [new Warning(WarningCode.Nonstationary, text)];
        }

        if (HasMeanLag && weights.Min() < 0 && weights.Max() > 0)
        {
            const string Text = "The multipliers change sign, so the mean lag is not an average of lags.";
            return [new Warning(WarningCode.Undefined, Text)];
        }

        return [];
    }

    private static double[] RunningSums(double[] values) => Polynomials.Divide(values, [1, -1], values.Length);

    private double[] Differentiate(Func<LagRatio, double> rule) =>
        [.. distribution.Derivatives.Select(derivative => rule(derivative.Ratio))];

    private Coefficient[] EstimateEach(double[] values, double[][] derivatives)
    {
        Coefficient AtLag(double value, int j) =>
            Estimate(Wording.Integer(firstLag + j), value, Array.ConvertAll(derivatives, byLag => byLag[j]));
        return [.. values.Select(AtLag)];
    }

    /// <summary>A value with the standard error sqrt(g' V g).</summary>
    /// <param name="name">Its name.</param>
    /// <param name="value">The value.</param>
    /// <param name="derivatives">The terms of its gradient g: one for each of the distribution's derivatives.</param>
    private Coefficient Estimate(string name, double value, double[] derivatives)
    {
        IEnumerable<IGrouping<int, double>> byCoefficient = distribution
            .Derivatives.Zip(derivatives)
            .GroupBy(pair => pair.First.Place, pair => pair.Second);
        List<int> places = [];
        List<double> gradient = [];
        foreach (IGrouping<int, double> terms in byCoefficient)
        {
            // Terms cancel where the formula itself fixes the effect, as a long run of 1 beside lag(y-x,1).
            double sum = LagRatio.SumOf([.. terms]);
            if (sum != 0)
            {
                places.Add(terms.Key);
                gradient.Add(sum);
            }
        }

        double variance = Matrices.Quadratic(Matrices.Select(fit.Coefficients.Matrix, places), [.. gradient]);
        double standardError = Math.Sqrt(Math.Max(variance, 0));
        return new Coefficient(name, value, standardError, fit.DegreesOfFreedomOf(places), fit.CaveatOf(places));
    }
}
