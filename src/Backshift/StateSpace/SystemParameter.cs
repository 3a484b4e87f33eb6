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
public sealed record SystemParameter(string Name, ParameterKind Kind)
{
    /// <summary>Where the search begins, which also tells it the parameter's size. By default a variance starts from the data's, and any other parameter at 0.5.</summary>
    public double? Start { get; init; }

    internal bool Admits(double value) => double.IsFinite(value) && Kind switch
    {
        ParameterKind.Variance => value >= 0,
        ParameterKind.Correlation => Math.Abs(value) < 1,
        _ => true,
    };
}

/// <summary>A system as a function of its free parameters.</summary>
internal sealed record SystemFamily(string Name, SystemParameter[] Parameters, Func<double[], StateSpaceSystem> Build)
{
    private const int MostParameters = 100;

    public string[] Names => Array.ConvertAll(Parameters, parameter => parameter.Name);

    public static SystemFamily Checked(string name, SystemParameter[] parameters, Func<double[], StateSpaceSystem> build)
    {
        Limits.Check("The number of parameters", parameters.Length, 0, MostParameters);
        HashSet<string> seen = new(StringComparer.OrdinalIgnoreCase);
        foreach (SystemParameter parameter in parameters)
        {
            if (string.IsNullOrWhiteSpace(parameter.Name) || !seen.Add(parameter.Name))
            {
                throw new InputException($"Each parameter needs a name of its own, and {Wording.Quote(parameter.Name)} is empty or repeated.");
            }

            if (parameter.Start is { } start && (!parameter.Admits(start) || (parameter.Kind == ParameterKind.Variance && start == 0)))
            {
                throw new InputException($"The parameter {Wording.Quote(parameter.Name)} cannot start at {Wording.Number(start)}, which is not inside the range of a {Wording.Kebab(parameter.Kind)}.");
            }
        }

        return new(name, parameters, build);
    }

    /// <summary>The system, or null where the values are outside the parameter space or give invalid matrices.</summary>
    public StateSpaceSystem? TryBuild(double[] values)
    {
        try
        {
            return Enumerable.Range(0, values.Length).All(i => Parameters[i].Admits(values[i])) ? Build([.. values]) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }
}
