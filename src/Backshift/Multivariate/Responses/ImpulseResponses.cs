using Backshift.Inference;

namespace Backshift.Multivariate;

/// <summary>
/// The response of every series to a shock in every series, with bootstrap bands and variance shares. The shocks are
/// parted by the Cholesky factor of the residuals' covariance, so they depend on the order of the series: within its
/// own period, a shock moves only its series and those after it.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ImpulseResponses>))]
public sealed class ImpulseResponses : IDescribable
{
    internal ImpulseResponses() { }

    /// <summary>The names of the series, in their order.</summary>
    public IReadOnlyList<string> Series { get; internal init; } = [];

    /// <summary>The last step.</summary>
    public int Steps { get; internal init; }

    /// <summary>The coverage of the bands, in per cent; null where there are none.</summary>
    public double? Level { get; internal init; }

    /// <summary>The number of bootstrap samples behind the bands; 0 where there are none.</summary>
    public int Draws { get; internal init; }

    /// <summary>The responses of the first series to each shock, then those of the second, and so on.</summary>
    public IReadOnlyList<ImpulseResponse> Responses { get; internal init; } = [];

    /// <summary>Reasons to doubt the bands.</summary>
    public IReadOnlyList<Warning> Warnings { get; internal init; } = [];

    /// <summary>The response of one series to a shock in another, or in itself.</summary>
    /// <param name="shock">The series in which the shock arises.</param>
    /// <param name="series">The series that responds.</param>
    /// <exception cref="InputException">There is no such series.</exception>
    public ImpulseResponse this[string shock, string series] =>
        At(Place(Guard.NotNull(shock)), Place(Guard.NotNull(series)));

    /// <inheritdoc/>
    public Description Describe() => new("Impulse responses", new ResponseSections(this).All(), Warnings);

    /// <summary>The responses and the variance shares as tables.</summary>
    public override string ToString() => Describe().ToString();

    internal ImpulseResponse At(int shock, int series) => Responses[(series * Series.Count) + shock];

    private int Place(string name)
    {
        int place = CoefficientTable.IndexOf([.. Series], name);
        if (place < 0)
        {
            throw Wording.Unknown("series", name, Series);
        }

        return place;
    }
}
