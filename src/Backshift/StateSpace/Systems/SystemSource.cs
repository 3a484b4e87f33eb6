using System.Text.Json;
using Backshift.Data;
using Backshift.Persistence;

namespace Backshift.StateSpace;

/// <summary>How a state-space model was made. JSON has it by name, since the type is not public.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SystemKind>))]
internal enum SystemKind
{
    LocalLevel,
    LocalTrend,
    Structural,

    /// <summary>From JSON text with named free parameters.</summary>
    Json,

    /// <summary>From known matrices.</summary>
    Matrices,

    /// <summary>From a function in the caller's code, which no text can hold.</summary>
    Function,
}

/// <summary>Where a model's systems come from, in a form that compares by value and can be written down.</summary>
internal sealed class SystemSource
{
    /// <summary>Null for the structural model, which may take the length of its season from the data.</summary>
    private readonly SystemFamily? family;

    private readonly Lazy<string?> text;

    private SystemSource(SystemKind kind, SystemFamily? family, Func<string?>? text = null)
    {
        Kind = kind;
        this.family = family;
        this.text = new(text ?? (() => null));
    }

    public SystemKind Kind { get; }

    /// <summary>The length of the structural model's season, where it is given.</summary>
    public int? Period { get; private init; }

    /// <summary>The JSON of a system that was read from it, or whose matrices are known.</summary>
    public string? Text => text.Value;

    public static SystemSource Of(SystemFamily family) => new(SystemKind.Function, family);

    public static SystemSource Of(StateSpaceSystem system)
    {
        ArgumentNullException.ThrowIfNull(system);
        var family = new SystemFamily(StateSpaceModel.DefaultName, Parameters: [], _ => system);
        return new SystemSource(SystemKind.Matrices, family, () => system.Save().ToJson());
    }

    /// <exception cref="InputException">The parts do not describe a system.</exception>
    public static SystemSource Of(SystemKind kind, int? period = null, string? text = null)
    {
        if (kind == SystemKind.Function)
        {
            throw new InputException("A state-space model that a function builds can be made only in code.");
        }

        if (period is not null && kind != SystemKind.Structural)
        {
            throw new InputException($"A Period has no effect on a state-space model of the kind {kind}.");
        }

        bool needsText = kind is SystemKind.Json or SystemKind.Matrices;
        if (needsText != text is not null)
        {
            throw new InputException("A state-space model has a System if, and only if, its Kind is Json or Matrices.");
        }

        return kind switch
        {
            SystemKind.LocalLevel => new(kind, StructuralSystems.Create("Local level", slope: false, period: 1)),
            SystemKind.LocalTrend => new(kind, StructuralSystems.Create("Local linear trend", slope: true, period: 1)),
            SystemKind.Json => new(kind, SystemJson.Parse(text!), () => text),
            SystemKind.Matrices => Of(LoadMatrices(text!)),
            _ => new(kind, family: null) { Period = period },
        };
    }

    /// <summary>The family of systems for a sample's calendar, from which a season may take its length.</summary>
    public SystemFamily FamilyFor(TimeIndex time) => family ?? StructuralFamily(Period ?? time.Period);

    public override bool Equals(object? obj)
    {
        if (obj is not SystemSource other || (Kind, Period) != (other.Kind, other.Period))
        {
            return false;
        }

        if (Kind != SystemKind.Function)
        {
            return Text == other.Text;
        }

        return (family!.Name, family.Build) == (other.family!.Name, other.family.Build)
            && family.Parameters.SequenceEqual(other.family.Parameters);
    }

    public override int GetHashCode() => HashCode.Combine(Kind, Period, family?.Name);

    private static StateSpaceSystem LoadMatrices(string text)
    {
        try
        {
            return StateSpaceSystem.Load(DocumentNode.Parse(text));
        }
        catch (Exception error) when (error is JsonException or InputException)
        {
            throw new InputException("The matrices of the state-space model are damaged.", error);
        }
    }

    private static SystemFamily StructuralFamily(int period)
    {
        if (period < 2)
        {
            throw new InputException(
                "The structural model needs a season of at least 2 periods. "
                    + Message.Of($"Give its length with {Setting.Period}, or use local-trend.")
            );
        }

        return StructuralSystems.Create(Invariant($"Basic structural model[{period}]"), slope: true, period);
    }
}
