using Backshift.Formulas;
using Backshift.Numerics;

namespace Backshift.StateSpace;

/// <summary>
/// A first fit of a regression with correlated errors, from which a <see cref="GlsLikelihood"/> starts.
/// </summary>
/// <param name="Coefficients">The first fit's coefficients, with the fixed ones at their values.</param>
/// <param name="Columns">The response less that fit, and then the regressors.</param>
/// <param name="Residuals">The first fit's residuals after its filter.</param>
internal sealed record InitialRegression(double[] Coefficients, double[][] Columns, double[] Residuals)
{
    /// <summary>Residuals below this share of the response are rounding error.</summary>
    private const double ExactFitShare = 1e-13;

    /// <summary>A filter that leaves less than this share of a column has removed it.</summary>
    private const double AbsorbedShare = 1e-10;

    /// <summary>The response less the first fit.</summary>
    public double[] Errors => Columns[0];

    /// <summary>Fits by least squares after a filter.</summary>
    /// <param name="design">The sample.</param>
    /// <param name="terms">The regression.</param>
    /// <param name="errorParameters">The number of free parameters of the errors.</param>
    /// <param name="startUp">The most observations that the filter uses up.</param>
    /// <param name="filter">
    /// Takes the response and the regressors together, and removes what a difference or a diffuse state absorbs.
    /// </param>
    /// <exception cref="InputException">
    /// There are too few observations, a term is collinear, or the fit is exact.
    /// </exception>
    public static InitialRegression Fit(
        Design design,
        RegressionTerms terms,
        int errorParameters,
        int startUp,
        Func<double[][], double[][]> filter
    )
    {
        int[] free = terms.Free;
        double[] coefficients = Array.ConvertAll(terms.FixedValues, value => double.IsNaN(value) ? 0 : value);
        double[] response = LinearCombination.Residuals(design.Response, terms.Regressors, coefficients);
        double[][] filtered = filter([response, .. free.Select(i => terms.Regressors[i])]);

        int observed = Vectors.CountObserved(design.Response);
        int remaining = filtered[0].Length;
        int usedUp = remaining == 0 ? startUp : observed - remaining;
        RequireObservations(observed, needed: usedUp + free.Length + errorParameters + 1);

        string context = observed > remaining ? " once the model's own level, trend or season is taken out" : "";
        LeastSquares fit = Regress(filtered, terms, context);
        if (errorParameters > 0 && Vectors.Largest(fit.Residuals) <= ExactFitShare * Vectors.Largest(design.Response))
        {
            throw new InputException(
                $"{Wording.Quote(design.ResponseName)} is constant or is fitted exactly, "
                    + "so it has no variance to model."
            );
        }

        for (int j = 0; j < free.Length; j++)
        {
            coefficients[free[j]] = fit.Coefficients[j];
        }

        double[] errors = LinearCombination.Residuals(design.Response, terms.Regressors, coefficients);
        return new InitialRegression(coefficients, [errors, .. terms.Regressors], fit.Residuals);
    }

    /// <summary>Whether a filter left only rounding error of a column.</summary>
    public static bool IsAbsorbed(double[] filtered, double[] column) =>
        Vectors.Largest(filtered) <= AbsorbedShare * Vectors.Largest(column);

    private static void RequireObservations(int observed, int needed)
    {
        if (observed < needed)
        {
            string verb = observed == 1 ? "is" : "are";
            throw new InputException(
                Invariant($"This model needs at least {needed} observations, and there {verb} {observed}.")
            );
        }
    }

    /// <summary>Regresses the filtered response on the filtered free regressors, which follow it.</summary>
    private static LeastSquares Regress(double[][] filtered, RegressionTerms terms, string collinearityContext)
    {
        int[] free = terms.Free;
        double[][] regressors = filtered[1..];
        for (int j = 0; j < free.Length; j++)
        {
            // What a filter leaves of a column that it absorbs is rounding, which would pass for a regressor.
            if (IsAbsorbed(regressors[j], terms.Regressors[free[j]]))
            {
                regressors[j] = new double[regressors[j].Length];
            }
        }

        string[] names = Array.ConvertAll(free, i => terms.Names[i]);
        return LeastSquares.Fit(regressors, filtered[0]).RequireFullRank(names, collinearityContext);
    }
}
