using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Arima;

/// <summary>
/// The score test of more AR or more MA terms in an ARIMA fit, with no refit: n times the uncentred R^2 of the regression of the residuals on their
/// derivatives in the larger model. What the fitted model's own derivatives explain is taken off; it is zero at an optimum, and otherwise the test would not hold.
/// </summary>
/// <param name="Ar">The number of further AR terms.</param>
/// <param name="Ma">The number of further MA terms. Only one kind can be tested at a time.</param>
public sealed record ScoreTest(int Ar = 0, int Ma = 0) : FitTest
{
    internal override TestResult Run(Fit fit, CancellationToken cancellation)
    {
        if (Ar > 0 && Ma > 0)
        {
            throw new InputException("More AR and more MA terms cannot be tested jointly: under the null hypothesis the new factors cancel, so their scores are collinear. Test score-ar and score-ma one at a time.");
        }

        (string name, int index) = Ma != 0 ? ("score-ma", 1) : ("score-ar", 0);
        int added = Limits.Check("The number of terms of a score test", Math.Min(Ar, Ma) < 0 ? Math.Min(Ar, Ma) : Ar + Ma, 1, Limits.Order);
        ArimaFit arima = fit as ArimaFit ?? throw new InputException($"The {name} test applies only to ARIMA fits.");
        ArmaStructure structure = arima.Specification.Structure, larger = structure.Changed(index, added);
        int end = larger.Factors[index].Offset + larger.Factors[index].Order;
        int[] own = [.. Enumerable.Range(0, fit.Coefficients.Count).Where(i => !fit.Estimation.IsFixed(i)).Select(i => i < end - added ? i : i + added)];
        if (fit.ObservationCount <= own.Length + added)
        {
            throw new InputException(Invariant($"The {name} test of {added} terms needs more than {own.Length + added} observations, and there are {fit.ObservationCount}."));
        }

        if (!(arima.InnovationVariance > 0))
        {
            return TestResult.Undefined(name, "the residuals do not vary");
        }

        var equation = new ArimaEquation(arima.Design, arima.Specification with { Structure = larger }, model: null);
        IResiduals residuals = arima.IsConditional ? new ConditionalResiduals(equation, structure.ArDegree) : new ExactResiduals(equation.Likelihood(conditional: false), fit.Method == "ml");
        double[] point = [.. larger.Embed(structure, fit.Estimation.Values), .. fit.Estimation.Values[structure.Count..]], errors = residuals.At(point)!;
        double[][] jacobian = residuals.Jacobian(point), fitted = Array.ConvertAll(own, i => jacobian[i]);
        LeastSquares small = LeastSquares.Fit(fitted, errors, cancellation), large = LeastSquares.Fit([.. fitted, .. jacobian[(end - added)..end]], errors, cancellation);
        if (large.Rank < small.Rank + added || !double.IsFinite(large.SumOfSquares))
        {
            return TestResult.Undefined(name, "the new terms' scores are collinear with the model's own");
        }

        double statistic = errors.Length * Math.Max(0, small.SumOfSquares - large.SumOfSquares) / Vectors.Dot(errors, errors);
        return TestResult.ChiSquare(name, statistic, added, index == 0 ? "more AR terms" : "more MA terms", Wording.Count(added, "more term"));
    }
}
