using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>What a model must have before it is estimated. Each check refuses by name what it finds wanting.</summary>
internal static class ArimaRequirements
{
    /// <summary>
    /// The first coefficient of each denominator when rank is judged; any ordinary value would serve.
    /// </summary>
    private const double TrialDecay = 0.3;

    /// <summary>
    /// The observations that a model needs: after differencing, more than its parameters, and more than the longest lag
    /// of any one factor.
    /// </summary>
    public static int ObservationsNeeded(ArimaSpecification specification, int parameters)
    {
        int longestLag = 0;
        foreach (ArmaFactor factor in specification.Structure.Factors)
        {
            longestLag = Math.Max(longestLag, factor.Degree);
        }

        return specification.PeriodsLost + Math.Max(parameters, longestLag) + 1;
    }

    public static void RequireObservations(Design design, ArimaSpecification specification, int parameters)
    {
        int present = Vectors.CountObserved(design.Response);
        int needed = ObservationsNeeded(specification, parameters);
        if (present < needed)
        {
            throw new InputException(
                Invariant($"{specification.Name} needs at least {needed} observations, and there are {present}.")
            );
        }
    }

    /// <summary>Refuses a collinear regressor, and regressors that reproduce the response.</summary>
    /// <param name="design">The data.</param>
    /// <param name="problem">The regression.</param>
    /// <param name="names">The names of the problem's regressors.</param>
    public static void RequireRank(Design design, ArimaProblem problem, IReadOnlyList<string> names)
    {
        if (problem.Collinear.Count > 0)
        {
            string context = problem.Differences.Length > 0 ? " after differencing" : "";
            throw LeastSquares.CollinearTerm(names[problem.Collinear[0]], context);
        }

        if (!problem.IsExact)
        {
            return;
        }

        // A response that is only a trend or a season has an obvious forecast, which the caller may give.
        Regressor[] measured = Array.FindAll(design.Regressors, column => !column.IsDeterministic);
        if (measured.Length > 0)
        {
            string list = Wording.List(Array.ConvertAll(measured, column => Wording.Quote(column.Name)));
            throw new InputException(
                $"The response is collinear with its regressors: it is an exact combination of {list} "
                    + "and any constant, which leaves no errors to model."
            );
        }
    }

    /// <summary>The same for the free linear terms of an equation.</summary>
    public static void RequireRank(ArimaEquation equation, ArimaProblem problem) =>
        RequireRank(equation.Design, problem, Array.ConvertAll(equation.FreeLinear, i => equation.Names[i]));

    /// <summary>
    /// Every check for an estimator other than plain maximum likelihood: the method must suit the model, and the sample
    /// must be long enough and leave something to estimate.
    /// </summary>
    public static void RequireEstimable(ArimaEquation equation, ArimaMethod method)
    {
        string name = method.Spelling();
        if (WhatMethodCannotDo(equation, method) is { } reason)
        {
            throw new InputException($"The method {name} cannot {reason}.");
        }

        if (method is not (ArimaMethod.Ml or ArimaMethod.Uls))
        {
            equation.Design.RequireNoMissingValues($"The method {name}", "Use ml or uls, which can.");
        }

        int conditionedOn = method is ArimaMethod.Css or ArimaMethod.OneStep ? equation.Structure.ArDegree : 0;
        RequireObservations(equation.Design, equation.Specification, equation.ParameterCount + conditionedOn);

        double[] point = equation.NewPoint(decay: TrialDecay);
        RequireStableFixedDenominators(equation, point);

        ArimaProblem problem = equation.ProblemAt(point);
        RequireRank(equation, problem);
        if (problem.IsExact)
        {
            throw new InputException(
                $"Nothing varies once the differences and fixed terms are taken out, so {name} has nothing to "
                    + "estimate. The method ml gives the obvious forecast."
            );
        }
    }

    /// <summary>
    /// What the model asks that the method cannot do, with the methods that can; null where it serves.
    /// </summary>
    private static string? WhatMethodCannotDo(ArimaEquation equation, ArimaMethod method)
    {
        if (method is ArimaMethod.Ml or ArimaMethod.Css or ArimaMethod.Uls)
        {
            return null;
        }

        if (equation.Rationals.Length > 0)
        {
            return "fit a rational lag. Use css or ml";
        }

        if (equation.Design.HasLaggedResponse)
        {
            return "take a lagged response, since the least squares that it starts from is then inconsistent. "
                + "Use css or ml";
        }

        if (method is ArimaMethod.OneStep or ArimaMethod.HannanRissanen)
        {
            return null;
        }

        // The methods that are left are in closed form.
        ArmaStructure structure = equation.Structure;
        if (Array.Exists(structure.Factors, factor => factor.Period > 1 && factor.Order > 0))
        {
            return "fit seasonal AR or MA terms. Use hannan-rissanen, css or ml";
        }

        if (equation.FreeArma.Length < structure.Count)
        {
            return "hold an AR or MA coefficient fixed. Use hannan-rissanen, css or ml";
        }

        if (method != ArimaMethod.Moments && structure.MaDegree > 0)
        {
            return "fit MA terms. Use moments, hannan-rissanen, css or ml";
        }

        return null;
    }

    private static void RequireStableFixedDenominators(ArimaEquation equation, double[] point)
    {
        foreach (RationalLag lag in equation.Rationals)
        {
            bool isWhollyFixed = equation.FixedCount(lag.Denominator) == lag.Denominator.Order;
            if (isWhollyFixed && ArmaStructure.IsUnstable(lag.Denominator, point))
            {
                throw new InputException(
                    $"The fixed denominator of {Wording.Quote(lag.Term)} must have its roots outside the unit circle."
                );
            }
        }
    }
}
