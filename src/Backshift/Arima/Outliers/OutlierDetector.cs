using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>The process of a regression's errors, as it was estimated for finding outliers.</summary>
/// <param name="Dynamics">The process.</param>
/// <param name="LogLikelihood">Its log-likelihood.</param>
/// <param name="Observations">The number of terms in that.</param>
internal sealed record ScreeningModel(ArimaDynamics Dynamics, double LogLikelihood, int Observations)
{
    /// <summary>The scores of outliers hardly move with the last half unit of log-likelihood.</summary>
    private const double Tolerance = 0.05;

    /// <summary>Fits a model; null where there is too little data, or nothing is left to model.</summary>
    public static ScreeningModel? Fit(
        double[] response,
        double[][] regressors,
        ArmaStructure structure,
        int[] differences,
        CancellationToken cancellation
    )
    {
        int parameters = differences.Sum() + regressors.Length + structure.Count;
        if (Vectors.CountObserved(response) <= parameters + 1)
        {
            return null;
        }

        ArimaProblem problem = Gaps.Problem(response, regressors, differences, cancellation);
        if (problem.IsExact)
        {
            return null;
        }

        if (RoughFit.Of(problem, structure, Tolerance, cancellation) is not (var optimum, _))
        {
            return null;
        }

        var dynamics = new ArimaDynamics(structure, optimum.Coefficients, differences);
        return new ScreeningModel(dynamics, problem.LogLikelihood(optimum.Value, structure), problem.Observations);
    }
}

/// <summary>The outliers of a series, and the model of the series without them.</summary>
internal sealed record Detection(OutlierSearch Search, ScreeningModel Model);

/// <summary>
/// Finds outliers where the ARMA coefficients are unknown. Outliers bias the coefficients, so the two are estimated in
/// turns, as TRAMO does (Gómez and Maravall 1996). Each turn searches afresh, so an early mistake does not last.
/// </summary>
internal static class OutlierDetector
{
    /// <summary>The most missing values in the rows that are searched. Each costs as much as a regressor.</summary>
    private const int MostMissing = 200;

    /// <summary>A further turn seldom changes more than a borderline case.</summary>
    private const int MostTurns = 3;

    /// <summary>Nor does a turn under a model whose coefficients have all moved by less than this.</summary>
    private const double SettledChange = 0.05;

    /// <summary>The outliers under a model of given orders, by first row.</summary>
    /// <param name="response">The levels, with NaN for missing values.</param>
    /// <param name="regressors">The levels of each column, the constant and drift included.</param>
    /// <param name="structure">The ARMA orders.</param>
    /// <param name="differences">The lag of each difference.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Shock[] Find(
        double[] response,
        double[][] regressors,
        ArmaStructure structure,
        int[] differences,
        CancellationToken cancellation
    )
    {
        int first = FirstSearchedRow(response);
        double[][] columns = Array.ConvertAll(regressors, column => column[first..]);
        ScreeningModel? Fit(double[] values) =>
            ScreeningModel.Fit(values, columns, structure, differences, cancellation);

        double[] searched = response[first..];
        Shock[] shocks = InTurns(searched, columns, Fit(searched), Fit, known: [], cancellation)?.Search.Shocks ?? [];
        return Array.ConvertAll(shocks, shock => shock with { First = first + shock.First });
    }

    /// <summary>The outliers under a first model, and then those that <paramref name="fit"/> gives.</summary>
    public static Detection? InTurns(
        double[] response,
        double[][] regressors,
        ScreeningModel? model,
        Func<double[], ScreeningModel?> fit,
        int[] known,
        CancellationToken cancellation
    )
    {
        Detection? found = null;
        for (int turn = 0; turn < MostTurns && model is not null; turn++)
        {
            var search = new OutlierSearch(response, regressors, model.Dynamics, known, cancellation);
            if (Places(search.Shocks).SequenceEqual(Places(found?.Search.Shocks ?? [])))
            {
                return new Detection(search, model);
            }

            // With no model of what is left, the outliers explain the series exactly.
            ScreeningModel exact = model with { LogLikelihood = double.PositiveInfinity };
            model = fit(Shock.Remove(response, search.Shocks));
            found = new Detection(search, model ?? exact);
            if (model is not null && AreAlike(model.Dynamics, exact.Dynamics))
            {
                break;
            }
        }

        return found;
    }

    /// <summary>The first observed row from which the rows, and the missing values, are few enough to search.</summary>
    public static int FirstSearchedRow(double[] response, int mostRows = int.MaxValue)
    {
        int earliest = Math.Max(0, response.Length - mostRows);
        int first = response.Length;
        int missing = 0;
        for (int t = response.Length - 1; t >= earliest && missing <= MostMissing; t--)
        {
            if (double.IsNaN(response[t]))
            {
                missing++;
            }
            else
            {
                first = t;
            }
        }

        return first;
    }

    private static bool AreAlike(ArimaDynamics model, ArimaDynamics other) =>
        model.Differences.SequenceEqual(other.Differences)
        && model.Coefficients.Zip(other.Coefficients).All(pair => Math.Abs(pair.First - pair.Second) < SettledChange);

    private static IEnumerable<(OutlierKind Kind, int First, int Last)> Places(Shock[] shocks) =>
        shocks.Select(shock => (shock.Kind, shock.First, shock.Last));
}
