using System.Collections;

namespace Backshift.Inference;

/// <summary>Functions of a fit's coefficients, with standard errors by the delta method.</summary>
public sealed class DerivedEstimates : IReadOnlyList<Coefficient>, IDescribable
{
    private readonly Coefficient[] items;
    private readonly double[,] covariance;

    internal DerivedEstimates(Fit fit, CoefficientFunction[] functions)
    {
        covariance = fit.CovarianceOf(functions);
        items = [.. functions.Select((function, i) =>
        {
            double value = function.Value(fit.Estimation.Values), variance = covariance[i, i];
            bool known = double.IsFinite(value) && double.IsFinite(variance) && variance > 0;
            string? caveat = !double.IsFinite(value) ? "it has no value at the estimates"
                : function.Arguments.All(fit.Estimation.IsFixed) ? "fixed"
                : fit.Doubtful(function) is { } doubtful ? $"{doubtful.Name}: {doubtful.Caveat}"
                : known ? null : "its slope is zero or infinite at the estimates";
            return new Coefficient(function.Text, value, known ? Math.Sqrt(variance) : double.NaN, fit.DegreesOfFreedomOf(function.Arguments), caveat);
        })];
        Warnings = [.. items.Where(item => double.IsNaN(item.StandardError) && item.Caveat != "fixed")
            .Select(item => new Warning(WarningCode.Undefined, $"{Wording.Quote(item.Name)} has no standard error ({item.Caveat})."))];
    }

    /// <summary>The number of functions.</summary>
    public int Count => items.Length;

    /// <summary>Why a value or a standard error is absent.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>The function at a position, named by its expression.</summary>
    public Coefficient this[int index] => items[index];

    /// <summary>A copy of the functions' joint covariance, G V G'.</summary>
    public double[,] CovarianceMatrix() => (double[,])covariance.Clone();

    /// <inheritdoc/>
    public Description Describe() => new("Derived estimates", [CoefficientTable.Section("derived", "Derived estimates (delta method)", items)], Warnings);

    /// <inheritdoc/>
    public IEnumerator<Coefficient> GetEnumerator() => ((IEnumerable<Coefficient>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The estimates as a table.</summary>
    public override string ToString() => Describe().ToString();
}
