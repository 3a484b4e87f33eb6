namespace Backshift.Arima;

/// <summary>Starting values for all the parameters of an equation, for the estimators that use Gauss-Newton.</summary>
internal sealed class EquationStarts(ArimaEquation equation, CancellationToken cancellation)
{
    /// <summary>
    /// Past this length a sum of squares seldom has several minima, and further starts only cost time.
    /// </summary>
    private const int LongSample = 5000;

    /// <summary>The number of starts from sample moments.</summary>
    private const int MomentStarts = 3;

    // The number of scattered starts, which the decays share among them.
    private const int ScatteredPerCoefficient = 4;
    private const int MostScattered = 12;

    private readonly ArmaStructure structure = equation.Structure;

    /// <summary>The values to try for the first coefficient of each denominator.</summary>
    private readonly double[] decays = equation.Rationals.Length == 0 ? [0] : [0.5, 0.9, 0.1, -0.5];

    /// <summary>The maximum of the exact likelihood at each decay where there is one.</summary>
    public IEnumerable<double[]> ForExact()
    {
        foreach (double decay in decays)
        {
            double[] start = equation.NewPoint(decay: decay);
            if (ExactMaximumLikelihood.MaximumAtDenominators(equation, start, cancellation) is { } maximum)
            {
                yield return maximum;
            }
        }
    }

    /// <summary>At each decay, the least squares regression with several guesses at the ARMA part.</summary>
    public IEnumerable<double[]> ForConditional(ConditionalResiduals residuals)
    {
        foreach (double decay in decays)
        {
            double[] regression = equation.NewPoint(decay: decay);
            equation.SetLeastSquares(regression);
            foreach (double[] arma in ArmaGuesses(residuals.Errors(regression)))
            {
                double[] withFixed = equation.NewPoint(arma)[..structure.Count];
                yield return [.. withFixed, .. regression[structure.Count..]];
            }
        }
    }

    /// <summary>The least squares regression, with the Hannan-Rissanen estimates from its errors.</summary>
    public double[] Consistent(ConditionalResiduals residuals)
    {
        double[] start = equation.NewPoint();
        equation.SetLeastSquares(start);
        HannanRissanen.RequireObservations(equation);
        double[] arma = HannanRissanen.Estimate(equation, residuals.Errors(start), intercept: false, cancellation).Arma;
        arma.CopyTo(start, 0);
        return start;
    }

    private List<double[]> ArmaGuesses(double[] errors)
    {
        List<double[]> guesses = [];
        if (equation.Length >= HannanRissanen.PeriodsNeeded(equation))
        {
            // With its intercept this is the answer for a pure autoregression. That holds even past the unit root,
            // which a search cannot cross, since the mean is infinite there.
            bool intercept = equation.Specification.DeterministicCount > 0;
            guesses.Add(HannanRissanen.Estimate(equation, errors, intercept, cancellation).Arma);
        }

        double[] whiteNoise = new double[structure.Count];
        guesses.Add(whiteNoise);

        bool isNonlinear = structure.Count > 0 && (structure.MaDegree > 0 || equation.Design.Regressors.Length > 0);
        if (isNonlinear && equation.Length <= LongSample)
        {
            int scattered = Math.Min(ScatteredPerCoefficient * structure.Count, MostScattered) / decays.Length;
            guesses.AddRange(ArmaStarts.FromMoments(structure, errors).Take(MomentStarts));
            guesses.AddRange(ArmaStarts.Scattered(structure, scattered));
        }

        return guesses;
    }
}
