using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// Fits one state-space model to one sample by maximum likelihood, with the regression concentrated out (Harvey 1989).
/// </summary>
internal sealed class StateSpaceEstimator
{
    /// <summary>The limit on periods times squared states, which is the work of one pass of the filter.</summary>
    private const double MostWork = 2e9;

    /// <summary>What a period costs, in the same units, whatever the size of the state.</summary>
    private const double OverheadPerPeriod = 30;

    /// <summary>A search follows as many starts as this much work would pay one pass for.</summary>
    private const double StartsBudget = 1e7;
    private const int MostStarts = 12;

    /// <summary>Whether a system absorbs a level is tried on this many values, and two more for each state.</summary>
    private const int LevelTrialPeriods = 2000;

    /// <summary>The start of a parameter that is not a variance and was given none.</summary>
    private const double DefaultStart = 0.5;

    private readonly StateSpaceModel model;
    private readonly SystemFamily family;
    private readonly Design design;
    private readonly CancellationToken cancellation;

    /// <summary>The value of each of the system's parameters where it is fixed, and NaN where it is free.</summary>
    private readonly double[] fixedParameters;

    /// <summary>The mean squared change of the response: a first guess at the size of the system's variances.</summary>
    private readonly double roughVariance;

    /// <summary>The system at the starting values that this guess gives.</summary>
    private readonly StateSpaceSystem initialSystem;

    public StateSpaceEstimator(
        StateSpaceModel model,
        SystemFamily family,
        Design design,
        CancellationToken cancellation
    )
    {
        this.model = model;
        this.family = family;
        this.design = design;
        this.cancellation = cancellation;

        string[] possibleTerms = TermNames(hasConstant: true);
        fixedParameters = model.FixedValues([.. possibleTerms, .. family.Names])[possibleTerms.Length..];
        roughVariance = MeanSquaredChange(design.Response);
        initialSystem = family.Build(StartingValues(roughVariance));
        RequireAffordable();
    }

    private double WorkPerPass => (double)design.Length * initialSystem.Matrices.Size * initialSystem.Matrices.Size;

    private bool[] IsParameterFixed => Array.ConvertAll(fixedParameters, value => !double.IsNaN(value));

    public StateSpaceFit Fit()
    {
        bool absorbsLevel = AbsorbsLevel();
        bool hasConstant = design.Formula.Terms.Constant ?? (design.Regressors.Length > 0 && !absorbsLevel);
        RegressionTerms terms = Terms(hasConstant);
        InitialRegression regression = FitInitialRegression(terms, absorbsLevel);

        int observations = regression.Residuals.Length;
        double[] start = StartingValues(Vectors.Dot(regression.Residuals, regression.Residuals) / observations);
        double[] sizes = Array.ConvertAll(start, value => value == 0 ? roughVariance : Math.Abs(value));
        var likelihood = new SystemLikelihood(family, regression, terms.IsFixed, sizes);
        LocalMaximum maximum = Maximize(likelihood, start, observations);
        GlsFit best = likelihood.ConcentrateEach([maximum.Point], cancellation)[0]
            ?? throw new EstimationException("The system has no finite likelihood near its starting values.");

        int[] atBoundary = ParametersAtBoundary(maximum.Point);
        Estimation estimation = Estimate(likelihood, terms, [.. best.Coefficients, .. maximum.Point], atBoundary);
        int freeCount = terms.Free.Length + fixedParameters.Count(double.IsNaN);
        var summary = new FitSummary(
            family.Name,
            EstimationMethod.Ml,
            best.Count,
            maximum.Converged,
            design.Time.ToString
        )
        {
            LogLikelihood = best.LogLikelihood,
            ParameterCount = freeCount,
            Warnings = [.. Warnings(maximum.Converged, atBoundary, best.Count, freeCount)],
        };
        var sample = new StateSpaceSample(design, family, likelihood);
        return new StateSpaceFit(summary, estimation, model.Covariance, sample, hasConstant, cancellation);
    }

    /// <summary>The mean square of the steps between observed values, or 1 where there is none.</summary>
    private static double MeanSquaredChange(double[] response)
    {
        double[] changes = Vectors.Difference(Array.FindAll(response, double.IsFinite));
        double meanSquare = Vectors.Dot(changes, changes) / changes.Length;
        return meanSquare > 0 ? meanSquare : 1;
    }

    /// <summary>The first periods of a response, up to a number of values that are not missing.</summary>
    private static double[] Opening(double[] response, int observed)
    {
        int length = 0;
        while (length < response.Length && observed > 0)
        {
            observed -= double.IsNaN(response[length]) ? 0 : 1;
            length++;
        }

        return response[..length];
    }

    private static double RequireAdmissible(SystemParameter parameter, double fixedValue)
    {
        if (!parameter.Admits(fixedValue))
        {
            throw new InputException(
                $"{Wording.Quote(parameter.Name)} cannot be fixed at {Wording.Number(fixedValue)}, "
                    + $"which is outside the range of a {Wording.Kebab(parameter.Kind)}."
            );
        }

        return fixedValue;
    }

    private static void RequireDistinct(string[] names)
    {
        foreach ((string name, int count) in names.CountBy(name => name, StringComparer.OrdinalIgnoreCase))
        {
            if (count > 1)
            {
                throw new InputException(
                    $"{Wording.Quote(name)} names both a parameter of the system and a term of the formula. Rename one."
                );
            }
        }
    }

    private void RequireAffordable()
    {
        if (WorkPerPass > MostWork)
        {
            throw new InputException(
                Invariant($"{Wording.Count(initialSystem.Matrices.Size, "state")} over {design.Length} periods ")
                    + $"is past the limit of {Wording.Number(MostWork)} for periods times squared states. "
                    + "For a long season, use fourier(K) terms as regressors."
            );
        }
    }

    /// <summary>
    /// Each parameter's fixed value or own start. By default the variances share half of the given one.
    /// </summary>
    private double[] StartingValues(double totalVariance)
    {
        int varianceCount = family.Parameters.Count(parameter => parameter.IsVariance);
        var start = new double[fixedParameters.Length];
        for (int i = 0; i < start.Length; i++)
        {
            SystemParameter parameter = family.Parameters[i];
            if (double.IsNaN(fixedParameters[i]))
            {
                double byDefault = parameter.IsVariance ? totalVariance / (2 * varianceCount) : DefaultStart;
                start[i] = parameter.Start ?? byDefault;
            }
            else
            {
                start[i] = RequireAdmissible(parameter, fixedParameters[i]);
            }
        }

        return start;
    }

    /// <summary>
    /// Whether a diffuse state already stands for the level of the series. That is tried at two points, since at one
    /// the parameters might make a unit root by chance.
    /// </summary>
    private bool AbsorbsLevel()
    {
        const double Shrinkage = 0.9;
        const double OffZero = 0.01;
        if (!AbsorbsLevel(initialSystem))
        {
            return false;
        }

        double[] nearby = StartingValues(roughVariance);
        for (int i = 0; i < nearby.Length; i++)
        {
            if (double.IsNaN(fixedParameters[i]))
            {
                nearby[i] = nearby[i] == 0 ? OffZero : Shrinkage * nearby[i];
            }
        }

        StateSpaceSystem? nearbySystem = family.TryBuild(nearby);
        return nearbySystem is not null && AbsorbsLevel(nearbySystem);
    }

    private bool AbsorbsLevel(StateSpaceSystem system)
    {
        if (system.DiffuseRank == 0)
        {
            return false;
        }

        // A filter that predicts a constant exactly for more periods than it has states does so for ever.
        double[] opening = Opening(design.Response, observed: LevelTrialPeriods + (2 * system.Matrices.Size));
        double[] ones = Vectors.Filled(opening.Length, 1);
        double[] filteredOnes = Innovations(system, [opening, ones])[1];
        return InitialRegression.IsAbsorbed(filteredOnes, ones);
    }

    /// <summary>
    /// Each column's standardised innovations in the periods that count, rescaled to the data's units.
    /// </summary>
    private double[][] Innovations(StateSpaceSystem system, double[][] columns)
    {
        Whitened whitened = KalmanWhitener.Whiten(system.Matrices, system.Start, columns, cancellation)
            ?? throw new InputException(
                "At its starting values the system leaves an observation with no variance, or overflows, "
                    + "so it has no likelihood. Check the noise variance and the state covariance."
            );

        double[] logVariances = whitened.CountedRowsOf(whitened.LogVariances);
        double typicalDeviation = logVariances.Length == 0 ? 1 : Math.Exp(logVariances.Average() / 2);
        return Array.ConvertAll(whitened.CountedColumns(), column => Vectors.Scaled(column, typicalDeviation));
    }

    private string[] TermNames(bool hasConstant)
    {
        string[] regressors = Array.ConvertAll(design.Regressors, regressor => regressor.Name);
        return hasConstant ? ["const", .. regressors] : regressors;
    }

    private RegressionTerms Terms(bool hasConstant)
    {
        string[] termNames = TermNames(hasConstant);
        string[] allNames = [.. termNames, .. family.Names];
        RequireDistinct(allNames);
        double[] fixedValues = model.FixedValues(allNames)[..termNames.Length];
        double[][] regressors = StateSpacePredictor.Columns(hasConstant, design.Regressors, design.Length);
        return new RegressionTerms(termNames, regressors, fixedValues);
    }

    private InitialRegression FitInitialRegression(RegressionTerms terms, bool absorbsLevel)
    {
        InitialRegression regression = InitialRegression.Fit(
            design,
            terms,
            errorParameters: fixedParameters.Count(double.IsNaN),
            startUp: initialSystem.DiffuseRank,
            filter: columns => Innovations(initialSystem, columns)
        );
        if (absorbsLevel)
        {
            // The filter would remove the level, but only after a large one had cost digits.
            double[] level = Vectors.Filled(design.Length, regression.Errors[0]);
            Vectors.AddScaled(regression.Errors, level, -1);
        }

        return regression;
    }

    private LocalMaximum Maximize(SystemLikelihood likelihood, double[] start, int observations)
    {
        double affordableStarts = StartsBudget / (WorkPerPass + (OverheadPerPeriod * design.Length));
        int mostStarts = (int)Math.Clamp(affordableStarts, 1, MostStarts);
        var space = new SystemSearchSpace(family.Parameters, start, IsParameterFixed);
        return new SystemSearch(space, likelihood, cancellation).Run(mostStarts, observations);
    }

    /// <summary>The positions of the system's free parameters whose estimates are at a boundary.</summary>
    private int[] ParametersAtBoundary(double[] estimates)
    {
        IEnumerable<int> free = Enumerable.Range(0, estimates.Length).Where(i => double.IsNaN(fixedParameters[i]));
        return [.. free.Where(i => StateSpaceWarnings.IsAtBoundary(family.Parameters[i], estimates[i]))];
    }

    private Estimation Estimate(
        SystemLikelihood likelihood,
        RegressionTerms terms,
        double[] estimates,
        int[] atBoundary
    )
    {
        string[] names = [.. terms.Names, .. family.Names];
        bool[] isFixed = [.. terms.IsFixed, .. IsParameterFixed];
        bool[] held = [.. isFixed];
        var caveats = new string?[names.Length];
        foreach (int i in atBoundary)
        {
            held[terms.Count + i] = true;
            caveats[terms.Count + i] = StateSpaceWarnings.BoundaryCaveat(family.Parameters[i]);
        }

        CovarianceKind[] offered =
        [
            CovarianceKind.Hessian,
            CovarianceKind.Opg,
            CovarianceKind.Sandwich,
            CovarianceKind.Information,
        ];
        Estimation estimation = likelihood.Estimate(names, estimates, held, offered, cancellation);
        return estimation with { Fixed = isFixed, Caveats = caveats };
    }

    private List<Warning> Warnings(bool converged, int[] atBoundary, int observations, int freeCount)
    {
        List<Warning> warnings = converged ? [] : [StateSpaceWarnings.NotConverged()];
        warnings.AddRange(atBoundary.Select(i => StateSpaceWarnings.Boundary(family.Parameters[i])));
        warnings.AddRange(StateSpaceWarnings.Unidentified(initialSystem.DiffuseRank, design, observations));
        warnings.AddRange(MissingValuesWarning.Of(design));
        if (freeCount > 0)
        {
            warnings.AddRange(StateSpaceWarnings.SmallSample(observations));
        }

        return warnings;
    }
}
