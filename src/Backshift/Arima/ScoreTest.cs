using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The score test of more AR or more MA terms in an ARIMA fit, with no refit (Godfrey 1979): n times the uncentred R^2
/// of the regression of the residuals on their derivatives in the larger model. What the fitted model's own derivatives
/// explain is taken off; it is zero at an optimum, and otherwise the test would not hold.
/// </summary>
/// <param name="Ar">The number of further AR terms.</param>
/// <param name="Ma">The number of further MA terms. Only one kind can be tested at a time.</param>
[JsonConverter(typeof(BackshiftJsonConverter<ScoreTest>))]
public sealed record ScoreTest(int Ar = 0, int Ma = 0) : FitTest
{
    private bool TestsMa => Ma != 0;

    private string TestName => TestsMa ? "score-ma" : "score-ar";

    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        int added = CheckedTermCount();
        if (fit is not ArimaFit arima)
        {
            throw new InputException($"The {TestName} test applies only to ARIMA fits.");
        }

        ArmaStructure larger = arima.Specification.Structure.WithMoreTerms(pair: 0, Ar, Ma);
        ArmaFactor enlarged = TestsMa ? larger.MaFactor(0) : larger.ArFactor(0);
        int firstAdded = enlarged.End - added;
        int[] ownPlaces = EstimatedPlaces(fit, firstAdded, added);
        RequireObservations(fit, ownPlaces.Length, added);
        if (!(arima.InnovationVariance > 0))
        {
            return TestResult.Undefined(TestName, "the residuals do not vary");
        }

        (double[] errors, double[][] jacobian) = ResidualsInLargerModel(arima, larger);
        double[][] ownColumns = Array.ConvertAll(ownPlaces, place => jacobian[place]);
        double[][] addedColumns = jacobian[firstAdded..enlarged.End];
        var onOwn = LeastSquares.Fit(ownColumns, errors, cancellation);
        var onAll = LeastSquares.Fit([.. ownColumns, .. addedColumns], errors, cancellation);
        if (onAll.Rank < onOwn.Rank + added || !double.IsFinite(onAll.SumOfSquares))
        {
            return TestResult.Undefined(TestName, "the new terms' scores are collinear with the model's own");
        }

        double explained = Math.Max(0, onOwn.SumOfSquares - onAll.SumOfSquares);
        double statistic = errors.Length * explained / Vectors.Dot(errors, errors);
        string alternative = TestsMa ? "more MA terms" : "more AR terms";
        return TestResult.ChiSquare(TestName, statistic, added, alternative, Wording.Count(added, "more term"));
    }

    /// <summary>The places of the fit's estimated coefficients in the larger model, where later ones move up.</summary>
    private static int[] EstimatedPlaces(Fit fit, int firstAdded, int added)
    {
        IEnumerable<int> estimated = Enumerable.Range(0, fit.Coefficients.Count).Where(i => !fit.Estimation.IsFixed(i));
        return [.. estimated.Select(i => i < firstAdded ? i : i + added)];
    }

    /// <summary>
    /// The residuals that the fit's method minimises, and their derivatives, with the new terms at zero.
    /// </summary>
    private static (double[] Errors, double[][] Jacobian) ResidualsInLargerModel(ArimaFit fit, ArmaStructure larger)
    {
        ArmaStructure fitted = fit.Specification.Structure;
        var equation = new ArimaEquation(fit.Design, fit.Specification with { Structure = larger }, model: null);
        IResiduals residuals = fit.IsConditional
            ? new ConditionalResiduals(equation, first: fitted.ArDegree)
            : new ExactResiduals(
                equation.Likelihood(conditional: false),
                withDeterminant: fit.EstimatedBy == EstimationMethod.Ml
            );

        double[] estimates = fit.Estimation.Values;
        double[] point = [.. larger.Embed(fitted, estimates), .. estimates[fitted.Count..]];
        return (residuals.At(point)!, residuals.Jacobian(point));
    }

    private int CheckedTermCount()
    {
        if (Ar > 0 && Ma > 0)
        {
            throw new InputException(
                "More AR and more MA terms cannot be tested jointly: under the null hypothesis the new factors cancel, "
                    + "so their scores are collinear. Test score-ar and score-ma one at a time."
            );
        }

        // A negative count must be refused even where the other would make up for it.
        int smaller = Math.Min(Ar, Ma);
        int count = smaller < 0 ? smaller : Ar + Ma;
        return Limits.Check("The number of terms of a score test", count, 1, Limits.Order);
    }

    private void RequireObservations(Fit fit, int estimated, int added)
    {
        int columns = estimated + added;
        if (fit.ObservationCount <= columns)
        {
            throw new InputException(
                Invariant($"The {TestName} test of {added} terms needs more than {columns} observations, ")
                    + Invariant($"and there are {fit.ObservationCount}.")
            );
        }
    }
}
