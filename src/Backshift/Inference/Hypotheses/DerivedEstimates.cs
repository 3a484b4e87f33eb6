using System.Collections;
using Backshift.Presentation;

namespace Backshift.Inference;

/// <summary>Functions of a fit's coefficients, with standard errors by the delta method.</summary>
public sealed class DerivedEstimates : IReadOnlyList<Coefficient>, IDescribable
{
    private readonly Coefficient[] items;
    private readonly double[,] covariance;

    internal DerivedEstimates(Fit fit, CoefficientFunction[] functions)
    {
        covariance = fit.CovarianceOf(functions);
        items = [.. functions.Select((function, i) => Estimate(fit, function, variance: covariance[i, i]))];
        Warnings = [.. items.Where(item => double.IsNaN(item.StandardError) && !item.IsFixed).Select(NoStandardError)];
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
    public Description Describe()
    {
        TableSection table = CoefficientTable.Section("derived", "Derived estimates (delta method)", items);
        return new Description("Derived estimates", [table], Warnings);
    }

    /// <inheritdoc/>
    public IEnumerator<Coefficient> GetEnumerator() => ((IEnumerable<Coefficient>)items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    /// <summary>The estimates as a table.</summary>
    public override string ToString() => Describe().ToString();

    private static Coefficient Estimate(Fit fit, CoefficientFunction function, double variance)
    {
        double value = function.Value(fit.Estimation.Values);
        double? degrees = fit.DegreesOfFreedomOf(function.Arguments);
        if (!double.IsFinite(value))
        {
            const string Caveat = "it has no value at the estimates";
            return new Coefficient(function.Text, value, standardError: double.NaN, degrees, Caveat);
        }

        double standardError = Coefficient.StandardErrorOf(variance);
        string? caveat = fit.CaveatOf(function.Arguments);
        if (double.IsNaN(standardError))
        {
            caveat ??= "its slope is zero or infinite at the estimates";
        }

        return new Coefficient(function.Text, value, standardError, degrees, caveat)
        {
            IsFixed = function.Arguments.All(fit.Estimation.IsFixed),
        };
    }

    private static Warning NoStandardError(Coefficient item) =>
        new(WarningCode.Undefined, $"{Wording.Quote(item.Name)} has no standard error ({item.Caveat}).");
}
