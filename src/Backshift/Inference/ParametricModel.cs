using Backshift.Data;
using Backshift.Numerics;

namespace Backshift.Inference;

/// <summary>A model with named coefficients.</summary>
[JsonConverter(typeof(BackshiftJsonConverter<ParametricModel>))]
public abstract record ParametricModel : Model
{
    private protected ParametricModel() { }

    /// <summary>How standard errors are estimated; null takes the family's default.</summary>
    public Covariance? Covariance { get; init; }

    /// <summary>Coefficients to hold at given values, by name.</summary>
    public IReadOnlyDictionary<string, double>? Fixed
    {
        get;
        init => field = value is null ? null : new ValueDictionary(value);
    }

    /// <inheritdoc/>
    public abstract override Fit Fit(Table data, CancellationToken cancellation = default);

    /// <summary>
    /// The value at which each named coefficient is held, or NaN where it is free. An unknown name is refused.
    /// </summary>
    internal double[] FixedValues(string[] names)
    {
        double[] values = Vectors.Filled(names.Length, double.NaN);
        if (Fixed is null)
        {
            return values;
        }

        foreach ((string name, double value) in Fixed)
        {
            int place = CoefficientTable.Find(names, name);
            if (!double.IsFinite(value))
            {
                throw new InputException($"{Wording.Quote(name)} must be fixed at a finite number.");
            }

            values[place] = value;
        }

        return values;
    }
}
