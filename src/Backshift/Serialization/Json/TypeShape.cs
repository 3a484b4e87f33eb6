using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;

namespace Backshift.Serialization;

/// <summary>
/// The members of a type in JSON, and the constructor that reading calls. The members are its public properties, and
/// any others that are marked with <see cref="JsonIncludeAttribute"/>.
/// </summary>
internal sealed class TypeShape
{
    /// <summary>What trimming and native AOT must keep of a converted type.</summary>
    public const DynamicallyAccessedMemberTypes Reflected =
        DynamicallyAccessedMemberTypes.PublicProperties
        | DynamicallyAccessedMemberTypes.NonPublicProperties
        | DynamicallyAccessedMemberTypes.PublicConstructors
        | DynamicallyAccessedMemberTypes.NonPublicConstructors;

    /// <summary>The key that says which model, test or fit an object is.</summary>
    public const string TypeKey = "$type";

    public TypeShape(
        [DynamicallyAccessedMembers(Reflected)] Type type,
        Func<PropertyInfo, Func<object, object?>> getterOf
    )
    {
        const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        Type = type;
        IEnumerable<PropertyInfo> properties = type.GetProperties(Any).Where(IsMember).DistinctBy(NameOf);
        Members = [.. properties.Select(property => new Member(NameOf(property), property, getterOf(property)))];
        Constructor = ChooseConstructor(type.GetConstructors(Any));
    }

    public Type Type { get; }

    public Member[] Members { get; }

    /// <summary>Null for a type that is only written.</summary>
    public ConstructorInfo? Constructor { get; }

    /// <summary>Whether the type is one of several that may stand in a place, and so says which it is.</summary>
    public bool IsNamed => Type.BaseType is { IsAbstract: true } parent && parent != typeof(ValueType);

    /// <summary>The member that a constructor's parameter sets.</summary>
    public Member? MemberFor(ParameterInfo parameter) =>
        Array.Find(Members, member => member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase));

    private static string NameOf(PropertyInfo property) =>
        property.GetCustomAttribute<JsonPropertyNameAttribute>()?.Name ?? property.Name;

    private static bool IsMember(PropertyInfo property)
    {
        bool isShown = property.GetMethod is { IsPublic: true } || property.IsDefined(typeof(JsonIncludeAttribute));
        bool isIgnored = property.IsDefined(typeof(JsonIgnoreAttribute)) || IsOfRunningProgram(property.PropertyType);
        return isShown && !isIgnored && property.GetIndexParameters().Length == 0;
    }

    /// <summary>Tokens and callbacks mean nothing outside the program that made them.</summary>
    private static bool IsOfRunningProgram(Type type) =>
        type == typeof(CancellationToken)
        || type.IsAssignableTo(typeof(Delegate))
        || (type.IsGenericType && type.GetGenericTypeDefinition() == typeof(IProgress<>));

    private ConstructorInfo? ChooseConstructor(ConstructorInfo[] constructors)
    {
        bool SetsMembers(ConstructorInfo constructor) =>
            constructor.IsPublic && Array.TrueForAll(constructor.GetParameters(), each => MemberFor(each) is not null);

        return Array.Find(constructors, constructor => constructor.IsDefined(typeof(JsonConstructorAttribute)))
            ?? constructors.Where(SetsMembers).MinBy(constructor => constructor.GetParameters().Length);
    }

    /// <summary>One property, with its name before any naming policy.</summary>
    internal sealed record Member(string Name, PropertyInfo Property, Func<object, object?> Get)
    {
        public bool CanBeSet => Property.SetMethod is { IsPublic: true };

        public string KeyIn(JsonSerializerOptions options) => options.PropertyNamingPolicy?.ConvertName(Name) ?? Name;
    }
}
