using System.Collections;
using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Backshift.Serialization;

/// <summary>
/// Writes a fit, result, model or set of options as its public properties, with null for a number that is missing or
/// infinite, and reads models and options back. The library's types name it themselves, so it is never registered; it
/// is public only so that source-generated code can make it.
/// </summary>
/// <typeparam name="T">The type that names this converter.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BackshiftJsonConverter<[DynamicallyAccessedMembers(TypeShape.Reflected)] T>
    : JsonConverter<T>,
        ITypeInfoSource
{
    private static readonly TypeShape Shape = new(typeof(T), GetterOf);

    private delegate ReadOnlySpan<double> SpanGetter(T owner);

    /// <inheritdoc/>
    public override T? Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        using JsonDocument document = JsonDocument.ParseValue(ref reader);
        return (T?)new ObjectReader(Shape, MemberResolver.OptionsFor(options)).Read(document.RootElement);
    }

    /// <inheritdoc/>
    public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(value);
        var values = new ValueWriter(writer, MemberResolver.OptionsFor(options));
        if (value.GetType() != typeof(T))
        {
            values.Write(value);
        }
        else if (value is IEnumerable items)
        {
            values.WriteList(items);
        }
        else
        {
            values.WriteObject(value, Shape);
        }
    }

    JsonTypeInfo ITypeInfoSource.CreateTypeInfo(JsonSerializerOptions options) =>
        JsonMetadataServices.CreateValueInfo<T>(options, this);

    private static Func<object, object?> GetterOf(PropertyInfo property)
    {
        MethodInfo getter = property.GetMethod!;
        if (property.PropertyType != typeof(ReadOnlySpan<double>))
        {
            return owner => getter.Invoke(owner, BindingFlags.DoNotWrapExceptions, null, null, null);
        }

        // A span cannot be boxed, so reflection cannot return one.
        SpanGetter read = getter.CreateDelegate<SpanGetter>();
        return owner => read((T)owner).ToArray();
    }
}
