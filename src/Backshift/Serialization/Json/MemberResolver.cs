using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Backshift.Serialization;

/// <summary>
/// Finds the metadata of the members of a converted type. The source generator does not look inside such a type, so a
/// caller's context knows nothing of them, and the library's own contexts fill in.
/// </summary>
internal sealed class MemberResolver(IJsonTypeInfoResolver? callers) : IJsonTypeInfoResolver
{
    private static readonly ConditionalWeakTable<JsonSerializerOptions, JsonSerializerOptions> Extended = [];

    /// <summary>Whether the key of a property that cannot be set is refused, as it is in configuration.</summary>
    public bool RefusesReadOnlyMembers { get; init; }

    /// <summary>The caller's options, extended to every member's type and to missing numbers.</summary>
    public static JsonSerializerOptions OptionsFor(JsonSerializerOptions options) =>
        options.TypeInfoResolver is MemberResolver ? options : Extended.GetValue(options, Extend);

    public JsonTypeInfo? GetTypeInfo(Type type, JsonSerializerOptions options) =>
        callers?.GetTypeInfo(type, options)
        ?? ((IJsonTypeInfoResolver)MemberJsonContext.Default).GetTypeInfo(type, options)
        ?? ((IJsonTypeInfoResolver)BackshiftJsonContext.Default).GetTypeInfo(type, options)
        ?? FromOwnConverter(type, options);

    private static JsonSerializerOptions Extend(JsonSerializerOptions options)
    {
        // Each member is serialised by a call of its own, in which the ids of references would start again.
        var extended = new JsonSerializerOptions(options)
        {
            TypeInfoResolver = new MemberResolver(options.TypeInfoResolver),
            ReferenceHandler = null,
            Converters = { new MissingNumberConverter() },
        };
        extended.MakeReadOnly();
        return extended;
    }

    /// <summary>Serves the types of the other packages, which the contexts of this one cannot list.</summary>
    private static JsonTypeInfo? FromOwnConverter(Type type, JsonSerializerOptions options)
    {
        if (type.GetCustomAttribute<JsonConverterAttribute>(inherit: false)?.ConverterType is not { } converter)
        {
            return null;
        }

        return (Activator.CreateInstance(converter) as ITypeInfoSource)?.CreateTypeInfo(options);
    }
}
