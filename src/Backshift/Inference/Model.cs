using Backshift.Data;
using Backshift.Formulas;

namespace Backshift.Inference;

/// <summary>An immutable description of what to fit. Fitting is a pure function of it and the data, and is safe across threads.</summary>
public abstract record Model
{
    private protected Model()
    {
    }

    /// <summary>The response and any regressors; null takes the one series of the data.</summary>
    public Formula? Formula { get; init; }

    /// <summary>The family's name in messages, which is also its command.</summary>
    internal abstract string Family { get; }

    /// <summary>Fits the model to a table, or to a <see cref="Series"/>, which converts to one.</summary>
    /// <exception cref="InputException">The data or the options do not suit the model.</exception>
    /// <exception cref="EstimationException">No usable estimate exists.</exception>
    public abstract FittedModel Fit(Table data, CancellationToken cancellation = default);
}

/// <summary>A model with named coefficients.</summary>
public abstract record ParametricModel : Model
{
    private protected ParametricModel()
    {
    }

    /// <summary>How standard errors are estimated; null takes the family's default.</summary>
    public Covariance? Covariance { get; init; }

    /// <summary>Coefficients to hold at given values, by name.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

    /// <inheritdoc/>
    public abstract override Fit Fit(Table data, CancellationToken cancellation = default);

    /// <summary>The value at which each named coefficient is held, or NaN where it is free. An unknown name is refused.</summary>
    internal double[] FixedValues(string[] names)
    {
        double[] values = Numerics.Vectors.Filled(names.Length, double.NaN);
        foreach ((string name, double value) in Fixed ?? Enumerable.Empty<KeyValuePair<string, double>>())
        {
            values[CoefficientTable.Find(names, name)] = double.IsFinite(value) ? value : throw new InputException($"{Wording.Quote(name)} must be fixed at a finite number.");
        }

        return values;
    }
}
