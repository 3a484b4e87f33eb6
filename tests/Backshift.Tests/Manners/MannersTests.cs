using System.Reflection;
using System.Text.RegularExpressions;

namespace Backshift.Tests.Manners;

/// <summary>What every public type and member must do, found by reflection.</summary>
public sealed partial class MannersTests(PublicSurface surface) : IClassFixture<PublicSurface>
{
    private static readonly MethodBase[] Members = [.. PublicSurface.Types.SelectMany(PublicSurface.MembersOf)];

    /// <summary>Records that the libraries give out and never take in. They are plain data, as a tuple is.</summary>
    private static readonly string[] PlainRecords =
    [
        "BatchItem",
        "CalendarEffect",
        "Candidate",
        "FirstStage",
        "ForecastParts",
        "ForecastPoint",
        "ForecastSummary",
        "MixtureComponent",
        "Outlier",
        "PeriodSum",
        "RegressorEffect",
        "RiskMeasure",
        "StateComponent",
        "Suggestion",
        "UnitEffect",
        "VolatilityPath",
        "VolatilityPoint",
        "WrittenRecord",
    ];

    /// <summary>Where null worked in release 1.0, and so still does.</summary>
    private static readonly string[] NullWorks =
    [
        "EstimationException..ctor(message)",
        "InputException..ctor(message)",
        "PanelModel..ctor(formula)",
    ];

    /// <summary>A null unit worked in release 1.0, and a batch's future values are read only when it runs.</summary>
    private static readonly string[] NullItemsWork = ["Table.FromPanel(units)", "Batch.set_Future(value)"];

    private static readonly MethodInfo Clone = typeof(object).GetMethod(
        nameof(MemberwiseClone),
        BindingFlags.NonPublic | BindingFlags.Instance
    )!;

    private readonly NullabilityInfoContext nullability = new();

    [Fact]
    public void Every_public_type_has_an_instance_to_test()
    {
        IEnumerable<Type> concrete = PublicSurface.Types.Where(type => !type.IsAbstract);
        IEnumerable<Type> reached = surface.Instances.Select(instance => PublicSurface.Definition(instance.GetType()));

        AssertNone(concrete.Except(reached).Select(type => $"Add a {type.Name} to the seeds."));
    }

    [Fact]
    public void Every_public_type_prints_as_itself()
    {
        IEnumerable<string> faults =
            from instance in surface.Instances
            where instance is not Exception
            let text = instance.ToString()
            where string.IsNullOrWhiteSpace(text) || TypeName().IsMatch(text)
            select $"{instance.GetType().Name} prints as {text}";

        AssertNone(faults);
    }

    [Fact]
    public void Null_is_an_ArgumentNullException_that_names_its_parameter() =>
        AssertNone(Faults(ForbidsNull, _ => null));

    [Fact]
    public void So_is_null_in_a_list() =>
        AssertNone(Faults(ForbidsNullItems, parameter => Array.CreateInstance(ItemOf(parameter)!, length: 1)));

    private static void AssertNone(IEnumerable<string> faults)
    {
        string all = string.Join('\n', faults);
        Assert.True(all == "", all);
    }

    private static Type? ItemOf(ParameterInfo parameter)
    {
        Type type = parameter.ParameterType;
        Type? item = type.GetElementType() ?? type.GetGenericArguments().FirstOrDefault();
        return item is { IsValueType: false } && type.IsAssignableFrom(item.MakeArrayType()) ? item : null;
    }

    private static bool IsSetter(MethodBase member) => member.Name.StartsWith("set_", StringComparison.Ordinal);

    /// <summary>Whether the member only stores a value in one of the <see cref="PlainRecords"/>.</summary>
    private static bool FillsPlainRecord(MethodBase member) =>
        (member.IsConstructor || IsSetter(member)) && PlainRecords.Contains(member.DeclaringType!.Name);

    private static string NameOf(ParameterInfo parameter) =>
        $"{parameter.Member.DeclaringType!.Name}.{parameter.Member.Name}({parameter.Name})";

    /// <summary>What the default ToString gives, for a type of the libraries or of the framework.</summary>
    [GeneratedRegex(@"\b(System|Backshift)\.[A-Z]")]
    private static partial Regex TypeName();

    private bool ForbidsNull(ParameterInfo parameter) =>
        parameter.ParameterType is { IsValueType: false, IsByRef: false }
        && nullability.Create(parameter).WriteState == NullabilityState.NotNull
        && !NullWorks.Contains(NameOf(parameter));

    private bool ForbidsNullItems(ParameterInfo parameter)
    {
        NullabilityInfo list = nullability.Create(parameter);
        NullabilityInfo? item = list.ElementType ?? list.GenericTypeArguments.FirstOrDefault();
        bool isOfCallersType = parameter.Member is MethodInfo { IsGenericMethod: true };
        return ItemOf(parameter) is not null
            && item?.ReadState == NullabilityState.NotNull
            && !isOfCallersType
            && !NullItemsWork.Contains(NameOf(parameter));
    }

    private IEnumerable<string> Faults(Func<ParameterInfo, bool> applies, Func<ParameterInfo, object?> bad) =>
        from member in Members
        from parameter in member.GetParameters()
        where applies(parameter) && !FillsPlainRecord(member)
        from target in surface.TargetsOf(member)
        let outcome = Outcome(member, target, parameter, bad(parameter))
        where outcome is not null
        select $"{NameOf(parameter)} on {target?.GetType().Name}: {outcome}";

    /// <summary>What is wrong with the member's answer to a bad argument; null if nothing is.</summary>
    private string? Outcome(MethodBase member, object? target, ParameterInfo parameter, object? bad)
    {
        object?[] arguments = surface.ArgumentsOf(member);
        arguments[parameter.Position] = bad;

        // An init accessor would change the shared instance.
        bool isSetter = IsSetter(member);
        target = isSetter ? Clone.Invoke(target, null) : target;
        try
        {
            object? result = PublicSurface.Call(member, target, arguments);
            ReadStream(bad is null ? null : result);

            // A list that is set to null may be taken for an empty one.
            object? stored = isSetter ? member.DeclaringType!.GetProperty(member.Name[4..])!.GetValue(target) : null;
            return bad is null && stored is not null ? null : "accepted";
        }
        catch (ArgumentNullException error)
        {
            bool isNamed = isSetter || error.ParamName == parameter.Name;
            return isNamed ? null : $"named {error.ParamName}";
        }
        catch (Exception error)
        {
            return error.GetType().Name;
        }
    }

    /// <summary>A lazy result meets the items of its argument only when it is read.</summary>
    private static void ReadStream(object? result)
    {
        IEnumerable<object>? items = (result as IAsyncEnumerable<object>)?.ToBlockingEnumerable()
            ?? result as IEnumerable<object>;
        _ = items?.ToList();
    }
}
