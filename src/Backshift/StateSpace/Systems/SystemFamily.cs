namespace Backshift.StateSpace;

/// <summary>A system as a function of its free parameters.</summary>
/// <param name="Name">The model's name in the output.</param>
/// <param name="Parameters">The free parameters.</param>
/// <param name="Build">Makes the system from the parameters' values, in their order.</param>
internal sealed record SystemFamily(string Name, SystemParameter[] Parameters, Func<double[], StateSpaceSystem> Build)
{
    private const int MostParameters = 100;

    public string[] Names => Array.ConvertAll(Parameters, parameter => parameter.Name);

    /// <summary>A family whose parameters a user gave.</summary>
    /// <exception cref="InputException">There are too many, a name is repeated, or a start is out of range.</exception>
    public static SystemFamily Checked(
        string name,
        SystemParameter[] parameters,
        Func<double[], StateSpaceSystem> build
    )
    {
        Limits.Check("The number of parameters", parameters.Length, 0, MostParameters);
        HashSet<string> names = new(StringComparer.OrdinalIgnoreCase);
        foreach (SystemParameter parameter in parameters)
        {
            if (string.IsNullOrWhiteSpace(parameter.Name) || !names.Add(parameter.Name))
            {
                throw new InputException(
                    $"Each parameter needs a name of its own, and {Wording.Quote(parameter.Name)} is empty or repeated."
                );
            }

            RequireInteriorStart(parameter);
        }

        return new SystemFamily(name, parameters, build);
    }

    /// <summary>The system, or null where the values are outside their ranges or give invalid matrices.</summary>
    public StateSpaceSystem? TryBuild(double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!Parameters[i].Admits(values[i]))
            {
                return null;
            }
        }

        try
        {
            // The function is the user's, so it gets a copy.
            return Build([.. values]);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>A variance may not start at zero, because its start is also its scale.</summary>
    private static void RequireInteriorStart(SystemParameter parameter)
    {
        if (parameter.Start is not { } start)
        {
            return;
        }

        if (!parameter.Admits(start) || (parameter.IsVariance && start == 0))
        {
            throw new InputException(
                $"The parameter {Wording.Quote(parameter.Name)} cannot start at {Wording.Number(start)}, "
                    + $"which is not inside the range of a {Wording.Kebab(parameter.Kind)}."
            );
        }
    }
}
