using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Backshift.Serialization;

/// <summary>
/// Makes a model, a test or a set of options from JSON. What the JSON leaves out keeps its default, and a list that it
/// gives replaces the default one. Keys match in any case.
/// </summary>
internal sealed class ObjectReader(TypeShape shape, JsonSerializerOptions options)
{
    private const BindingFlags Unwrapped = BindingFlags.DoNotWrapExceptions;

    private string Name => shape.Type.Name;

    private bool RefusesUnknownKeys => options.UnmappedMemberHandling == JsonUnmappedMemberHandling.Disallow;

    private bool RefusesReadOnlyMembers => options.TypeInfoResolver is MemberResolver { RefusesReadOnlyMembers: true };

    /// <exception cref="JsonException">The JSON does not describe such an object, or a value is refused.</exception>
    /// <exception cref="NotSupportedException">The type is a result, which is only written.</exception>
    public object? Read(JsonElement json)
    {
        try
        {
            return shape.Type.IsAbstract ? ReadNamedType(json) : ReadOwnType(json);
        }
        catch (Exception error) when (error is InputException or ArgumentException)
        {
            throw new JsonException(error.Message, error);
        }
    }

    /// <summary>The name of the type, which may stand alone for one with its default settings.</summary>
    private static string? TypeNameIn(JsonElement json)
    {
        if (json.ValueKind == JsonValueKind.Object && json.TryGetProperty(TypeShape.TypeKey, out JsonElement name))
        {
            return name.ToString();
        }

        return json.ValueKind == JsonValueKind.String ? json.GetString() : null;
    }

    /// <summary>Looks only among the library's own types, so that no text can name any other.</summary>
    private static Type? FindType(string name)
    {
        const BindingFlags Flags = BindingFlags.Public | BindingFlags.Instance | BindingFlags.IgnoreCase;
        PropertyInfo? property = typeof(BackshiftJsonContext).GetProperty(name, Flags);
        return (property?.GetValue(BackshiftJsonContext.Default) as JsonTypeInfo)?.Type;
    }

    private object? ReadNamedType(JsonElement json)
    {
        string name = TypeNameIn(json)
            ?? throw new JsonException($"A {Name} needs the name of its type under \"{TypeShape.TypeKey}\".");
        if (FindType(name) is not { IsAbstract: false } type || !type.IsAssignableTo(shape.Type))
        {
            throw new JsonException($"{Wording.Quote(name)} is not a type of {Name}.");
        }

        return json.Deserialize(options.GetTypeInfo(type));
    }

    private object? ReadOwnType(JsonElement json)
    {
        ConstructorInfo constructor = shape.Constructor
            ?? throw new NotSupportedException(
                $"{Name} is written as JSON but not read. Keep a fit with ModelSerializer, "
                    + "and send a forecast as a ForecastSummary."
            );
        string? text = TypeNameIn(json);
        if (json.ValueKind == JsonValueKind.String && TextSettingConverter.Reads(shape.Type))
        {
            return TextSettingConverter.Parse(shape.Type, text!);
        }

        if (text is null ? json.ValueKind != JsonValueKind.Object : !IsSame(text, Name))
        {
            throw new JsonException($"{Wording.Quote(text ?? json.ToString())} does not describe a {Name}.");
        }

        Dictionary<TypeShape.Member, JsonElement> given = json.ValueKind == JsonValueKind.Object ? Match(json) : [];
        object?[] arguments = Array.ConvertAll(constructor.GetParameters(), each => TakeArgument(each, given));
        object made = constructor.Invoke(Unwrapped, binder: null, arguments, culture: null);
        foreach ((TypeShape.Member member, JsonElement value) in given)
        {
            if (member.CanBeSet)
            {
                member.Property.SetMethod!.Invoke(made, Unwrapped, binder: null, [ReadMember(member, value)], null);
            }
            else if (RefusesReadOnlyMembers)
            {
                throw new JsonException($"{Name}.{member.Name} follows from other settings, and cannot be given.");
            }
        }

        return made;
    }

    private static bool IsSame(string one, string other) => one.Equals(other, StringComparison.OrdinalIgnoreCase);

    private Dictionary<TypeShape.Member, JsonElement> Match(JsonElement json)
    {
        Dictionary<TypeShape.Member, JsonElement> given = [];
        foreach (JsonProperty property in json.EnumerateObject())
        {
            string key = property.Name;
            bool IsNamed(TypeShape.Member member) => IsSame(key, member.Name) || IsSame(key, member.KeyIn(options));
            if (Array.Find(shape.Members, IsNamed) is { } found)
            {
                given[found] = property.Value;
            }
            else if (RefusesUnknownKeys && key != TypeShape.TypeKey)
            {
                throw Wording.Unknown($"{Name} setting", key, Array.ConvertAll(shape.Members, member => member.Name));
            }
        }

        return given;
    }

    /// <summary>An absent number is zero, as the serializer has it, but an absent choice or date is refused.</summary>
    private object? TakeArgument(ParameterInfo parameter, Dictionary<TypeShape.Member, JsonElement> given)
    {
        TypeShape.Member member = shape.MemberFor(parameter)!;
        if (given.Remove(member, out JsonElement value))
        {
            return ReadMember(member, value);
        }

        if (parameter.HasDefaultValue)
        {
            return parameter.DefaultValue;
        }

        if (parameter.ParameterType.IsEnum || parameter.ParameterType == typeof(DateOnly))
        {
            throw new JsonException($"{Name} needs its {member.Name}.");
        }

        return null;
    }

    private object? ReadMember(TypeShape.Member member, JsonElement value)
    {
        try
        {
            return ValueReader.Read(value, member.Property.PropertyType, options);
        }
        catch (JsonException error)
        {
            // The serializer's own errors speak of types, and of places in this one value.
            bool isWorded = error.InnerException is not (InvalidOperationException or FormatException);
            string cause = isWorded ? error.Message : $"{Wording.Quote(value.ToString())} is not a valid value.";
            throw new JsonException($"{Name}.{member.Name}: {cause}", error);
        }
    }
}
