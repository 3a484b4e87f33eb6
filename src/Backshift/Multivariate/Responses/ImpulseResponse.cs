namespace Backshift.Multivariate;

/// <summary>
/// How one series moves after a Cholesky shock of one standard deviation, in the series' modelled units.
/// </summary>
[JsonConverter(typeof(BackshiftJsonConverter<ImpulseResponse>))]
public sealed class ImpulseResponse
{
    internal ImpulseResponse() { }

    /// <summary>The series in which the shock arises.</summary>
    public string Shock { get; internal init; } = "";

    /// <summary>The series that responds.</summary>
    public string Series { get; internal init; } = "";

    /// <summary>The response at each step, from step 0, which is the period of the shock.</summary>
    public IReadOnlyList<double> Values { get; internal init; } = [];

    /// <summary>The lower limit of the band at each step; empty where there are no bands.</summary>
    public IReadOnlyList<double> Lower { get; internal init; } = [];

    /// <summary>The upper limit of the band at each step; empty where there are no bands.</summary>
    public IReadOnlyList<double> Upper { get; internal init; } = [];

    /// <summary>
    /// The fraction of the variance of the series' forecast error that is due to this shock. The first is that of the
    /// forecast one step ahead.
    /// </summary>
    public IReadOnlyList<double> VarianceShares { get; internal init; } = [];

    /// <summary>Its name in JSON and CSV.</summary>
    internal string Name => $"{Shock}>{Series}";

    /// <summary>The shock, the series and the values.</summary>
    public override string ToString() =>
        $"{Wording.Printable(Name)}: {string.Join(", ", Values.Select(value => Wording.Number(value)))}";
}
