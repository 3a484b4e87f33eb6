using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>Fits one state-space model to one sample, with the regression concentrated out of the likelihood.</summary>
internal sealed class StateSpaceEstimator(StateSpaceModel model, SystemFamily family, Design design, CancellationToken cancellation)
{
    /// <summary>Periods times the squared size of the state: what one pass of the filter costs.</summary>
    private const double MostWork = 2e9;

    public StateSpaceFit Fit()
    {
        string[] regressorNames = Array.ConvertAll(design.Regressors, column => column.Name);
        double[] given = model.FixedValues(["const", .. regressorNames, .. family.Names])[(1 + regressorNames.Length)..];
        double[] start = Start(given, Spread());
        StateSpaceSystem first = family.Build([.. start]);
        double work = (double)design.Length * first.Matrices.Size * first.Matrices.Size;
        if (work > MostWork)
        {
            throw new InputException(Invariant($"{Wording.Count(first.Matrices.Size, "state")} over {design.Length} periods is past the limit of {Wording.Number(MostWork)} for periods times squared states. For a long season, use fourier(K) terms as regressors."));
        }

        // Tried at two points, since at one the parameters might make a unit root by chance.
        bool absorbsLevel = AbsorbsLevel(first) && family.TryBuild([.. start.Select((value, i) => double.IsNaN(given[i]) ? (0.9 * value) + (value == 0 ? 0.01 : 0) : value)]) is { } other && AbsorbsLevel(other);
        bool constant = design.Formula.Terms.Constant ?? (regressorNames.Length > 0 && !absorbsLevel);
        string[] names = [.. constant ? (string[])["const"] : [], .. regressorNames, .. family.Names];
        if (names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).FirstOrDefault(name => name.Value > 1).Key is { } repeated)
        {
            throw new InputException($"{Wording.Quote(repeated)} names both a parameter of the system and a term of the formula. Rename one.");
        }

        double[] fixedValues = model.FixedValues(names);
        bool[] isFixed = Array.ConvertAll(fixedValues, value => !double.IsNaN(value));
        int k = names.Length - start.Length;
        LinearPart linear = LinearPart.Fit(design, StateSpaceFit.Columns(constant, design.Regressors, design.Length), names, fixedValues, given.Count(double.IsNaN), first.Start.DiffuseDirections.Length, columns => Filter(first, columns));
        if (absorbsLevel)
        {
            Vectors.AddScaled(linear.Columns[0], Vectors.Filled(design.Length, linear.Columns[0][0]), -1);
        }

        start = Start(given, Vectors.Dot(linear.Residuals, linear.Residuals) / linear.Residuals.Length);
        var likelihood = new SystemLikelihood(family, linear.Columns, linear.Origin, isFixed, Array.ConvertAll(start, value => value == 0 ? Spread() : Math.Abs(value)));
        LocalMaximum peak = new SystemSearch(family.Parameters, start, isFixed[k..], likelihood, cancellation)
            .Run(mostStarts: (int)Math.Clamp(1e7 / (work + (30.0 * design.Length)), 1, 12), linear.Residuals.Length);
        Concentrated best = likelihood.Concentrate(peak.Point, cancellation) ?? throw new EstimationException("The system has no finite likelihood near its starting values.");

        string?[] caveats = [.. new string?[k], .. peak.Point.Select((value, i) => isFixed[k + i] ? null : Caveat(family.Parameters[i].Kind, value))];
        Estimation estimation = likelihood.Estimate(
            names,
            [.. best.Coefficients, .. peak.Point],
            [.. isFixed.Select((held, i) => held || caveats[i] is not null)],
            [CovarianceKind.Hessian, CovarianceKind.Opg, CovarianceKind.Sandwich, CovarianceKind.Information],
            cancellation);
        var summary = new FitSummary(family.Name, "ml", best.Count, peak.Converged, design.Time.ToString)
        {
            LogLikelihood = best.LogLikelihood,
            ParameterCount = isFixed.Count(held => !held),
            Warnings = [.. Warnings(names, caveats, peak.Converged, first.Start.DiffuseDirections.Length - (Vectors.Observed(design.Response) - best.Count)), .. isFixed.Contains(false) ? Brevity(best.Count) : []],
        };
        return new StateSpaceFit(summary, estimation with { Fixed = isFixed, Caveats = caveats }, model.Covariance, new StateSpaceSample(design, family, likelihood), constant, cancellation);
    }

    /// <summary>In simulations the 95% intervals of the variances cover 83% at 50 observations, and come near their level at 200.</summary>
    private static Warning[] Brevity(int count) => count < 80
        ? [new(WarningCode.SmallSample, $"With only {Wording.Count(count, "observation")}, the intervals of the variances and of the smoothed states are too narrow.")]
        : [];

    private static string? Caveat(ParameterKind kind, double value) => kind switch
    {
        ParameterKind.Variance when value == 0 => "at zero",
        ParameterKind.Correlation when Math.Abs(value) > 0.999 => "at the boundary",
        _ => null,
    };

    /// <summary>The variance of the steps between observed values, as a first guess at the size of the system's variances.</summary>
    private double Spread()
    {
        double[] steps = Vectors.Difference([.. design.Response.Where(double.IsFinite)]);
        return Vectors.Dot(steps, steps) / steps.Length is > 0 and var spread ? spread : 1;
    }

    private double[] Start(double[] given, double spread) => [.. family.Parameters.Select((parameter, i) =>
        double.IsNaN(given[i]) ? parameter.Start ?? (parameter.Kind == ParameterKind.Variance ? spread / (2 * family.Parameters.Count(other => other.Kind == ParameterKind.Variance)) : 0.5)
        : parameter.Admits(given[i]) ? given[i]
        : throw new InputException($"{Wording.Quote(parameter.Name)} cannot be fixed at {Wording.Number(given[i])}, which is outside the range of a {Wording.Kebab(parameter.Kind)}."))];

    private bool AbsorbsLevel(StateSpaceSystem system)
    {
        if (system.Start.DiffuseDirections.Length == 0)
        {
            return false;
        }

        double[] ones = Vectors.Filled(design.Length, 1);
        return LinearPart.IsAbsorbed(Filter(system, [design.Response, ones])[1], ones);
    }

    /// <summary>The innovations of the periods that count, in the units of the data.</summary>
    private double[][] Filter(StateSpaceSystem system, double[][] columns)
    {
        Whitened white = SystemLikelihood.Whiten(system, columns, cancellation)
            ?? throw new InputException("At its starting values the system leaves an observation with no variance, or overflows, so it has no likelihood. Check the noise variance and the state covariance.");
        int[] rows = [.. Enumerable.Range(0, design.Length).Where(t => white.Counts[t] > 0)];
        double typical = rows.Length == 0 ? 1 : Math.Exp(rows.Average(t => white.LogVariances[t]) / 2);
        return Array.ConvertAll(white.Columns, column => Array.ConvertAll(rows, t => column[t] * typical));
    }

    private IEnumerable<Warning> Warnings(string[] names, string?[] caveats, bool converged, int unknownDirections)
    {
        if (!converged)
        {
            yield return new(WarningCode.NotConverged, "The search stopped before it reached a maximum. Fix a parameter, or give starting values of the right size.");
        }

        foreach ((string name, string? caveat) in names.Zip(caveats).Where(pair => pair.Second is not null))
        {
            yield return new(WarningCode.Boundary, caveat == "at zero"
                ? $"{Wording.Quote(name)} is zero: that part has no shocks. It has no standard error, and the usual tests of it do not hold."
                : $"{Wording.Quote(name)} is at the edge of (-1, 1). It has no standard error, and the state that it governs may need a unit root and a diffuse start.");
        }

        if (unknownDirections > 0)
        {
            yield return new(WarningCode.NotIdentified, $"The observations never pin down {Wording.Count(unknownDirections, "direction")} of the diffuse state, so the states and forecasts that depend on them are left empty.");
        }

        foreach (Warning warning in LinearPart.MissingValues(design))
        {
            yield return warning;
        }
    }
}

/// <summary>What a fit keeps of its estimation, and a saved model does not.</summary>
internal sealed record StateSpaceSample(Design Design, SystemFamily Family, SystemLikelihood Likelihood);
