namespace Backshift.StateSpace;

/// <summary>The range of a free parameter of a system.</summary>
public enum ParameterKind
{
    /// <summary>Zero or more, in the squared units of the data.</summary>
    Variance,

    /// <summary>Between -1 and 1, as a damping factor or an AR(1) coefficient is.</summary>
    Correlation,

    /// <summary>Any number.</summary>
    Real,
}

/// <summary>A free parameter of a system.</summary>
/// <param name="Name">Its name among the fit's coefficients.</param>
/// <param name="Kind">Its range.</param>
[JsonConverter(typeof(BackshiftJsonConverter<SystemParameter>))]
public sealed record SystemParameter(string Name, ParameterKind Kind)
{
    /// <summary>The name of its coefficient.</summary>
    public string Name
    {
        get;
        init => field = Guard.NotNull(value);
    } = Guard.NotNull(Name);

    /// <summary>The values that it may take.</summary>
    public ParameterKind Kind { get; init; } = Kind;

    /// <summary>
    /// Where the search begins, which also tells it the parameter's size. By default a variance starts from the data's,
    /// and any other parameter at 0.5.
    /// </summary>
    public double? Start { get; init; }

    internal bool IsVariance => Kind == ParameterKind.Variance;

    /// <summary>Whether a value lies in the parameter's range.</summary>
    internal bool Admits(double value)
    {
        if (!double.IsFinite(value))
        {
            return false;
        }

        return Kind switch
        {
            ParameterKind.Variance => value >= 0,
            ParameterKind.Correlation => Math.Abs(value) < 1,
            _ => true,
        };
    }
}
