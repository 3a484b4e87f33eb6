using Backshift.Data;
using Backshift.Formulas;
using Backshift.Inference;
using Backshift.Numerics;

namespace Backshift.Regression;

/// <summary>
/// The weights of the periods that a weighted fit forecasts, which set the variances of their shocks.
/// </summary>
internal sealed class FutureWeights
{
    /// <summary>1 / w for each period.</summary>
    private readonly double[] relativeVariances;

    private FutureWeights(ForecastWeights weights, double[] given, TimeIndex time)
    {
        string column = Wording.Quote(weights.Column);
        int invalid = Array.FindIndex(given, weight => weight < 0 || double.IsInfinity(weight));
        if (invalid >= 0)
        {
            throw new InputException(
                $"The future weight {column} is {Wording.Number(given[invalid])} at {time.Label(invalid)}. "
                    + "Weights must be finite and not negative."
            );
        }

        relativeVariances = Array.ConvertAll(given, weight => 1 / (weight > 0 ? weight : weights.Typical));
        Note = $"A future shock has the variance sigma2 over its weight {column}.";
        int lacking = Array.FindIndex(given, weight => !(weight > 0));
        if (lacking >= 0)
        {
            Message message =
                $"The weight {column} has no positive future value at {time.Label(lacking)}. Where it has none, the "
                + "limits take the mean variance of the sample's residuals, "
                + $"which is that of a weight of {Wording.Number(weights.Typical, digits: 3)}. "
                + Message.Of($"Give future weights with {Setting.Future}, or in last rows whose response is empty.");
            Warnings = [new Warning(WarningCode.Approximation, message)];
        }
    }

    /// <summary>What the limits assume.</summary>
    public string Note { get; }

    public Warning[] Warnings { get; } = [];

    /// <summary>The weights of the periods after an origin; null where the fit has none.</summary>
    public static FutureWeights? Of(FormulaState origin, TimeIndex time, Table? future) =>
        origin.Weights is { } weights ? new(weights, origin.WeightsAhead(time.Length, future), time) : null;

    /// <summary>The variance of each forecast error over sigma2: the sum over j of psi(j)^2 / w(h - j).</summary>
    public double[] UnitVariances(double[] psi)
    {
        double[] squares = psi.WeightedBy(psi);
        int length = squares.AsSpan().LastIndexOfAnyExcept(0) + 1;
        return Polynomials.Multiply(squares.AsSpan(0, length), relativeVariances)[..relativeVariances.Length];
    }
}
