using System.Collections;
using System.Text.Json;

namespace Backshift.Serialization;

/// <summary>Writes values by their own types, so that a member that is declared as a base type loses nothing.</summary>
internal readonly struct ValueWriter(Utf8JsonWriter writer, JsonSerializerOptions options)
{
    private bool OmitsNulls => options.DefaultIgnoreCondition != JsonIgnoreCondition.Never;

    public void Write(object? value)
    {
        switch (value)
        {
            case null:
                writer.WriteNullValue();
                break;
            case Exception error:
                writer.WriteStringValue(error.Message);
                break;
            case double[,] matrix:
                WriteList(Rows(matrix));
                break;
            case ValueTuple<int, int> orders:
                WriteOrders(orders);
                break;
            case IReadOnlyDictionary<string, double> numbers:
                WriteNamedNumbers(numbers);
                break;
            case IEnumerable items when IsPlainList(items):
                WriteList(items);
                break;
            default:
                JsonSerializer.Serialize(writer, value, options.GetTypeInfo(value.GetType()));
                break;
        }
    }

    public void WriteList(IEnumerable items)
    {
        writer.WriteStartArray();
        foreach (object? item in items)
        {
            Write(item);
        }

        writer.WriteEndArray();
    }

    /// <remarks>A zero or false is always written, since a setting's default may be another value.</remarks>
    public void WriteObject(object owner, TypeShape shape)
    {
        writer.WriteStartObject();
        if (shape.IsNamed)
        {
            writer.WriteString(TypeShape.TypeKey, shape.Type.Name);
        }

        foreach (TypeShape.Member member in shape.Members)
        {
            object? value = ValueOrNull(member, owner);
            if (value is not null || !OmitsNulls)
            {
                writer.WritePropertyName(member.KeyIn(options));
                Write(value);
            }
        }

        writer.WriteEndObject();
    }

    /// <summary>Null for what a result does not have, such as the residuals of a fit that was loaded.</summary>
    private static object? ValueOrNull(TypeShape.Member member, object owner)
    {
        try
        {
            return member.Get(owner);
        }
        catch (BackshiftException)
        {
            return null;
        }
    }

    /// <summary>A list other than the library's public ones, for which a caller may have a converter.</summary>
    private static bool IsPlainList(IEnumerable items)
    {
        Type type = items.GetType();
        bool isOwn = type is { IsPublic: true, IsArray: false } && type.Assembly == typeof(ValueWriter).Assembly;
        return !isOwn && items is not string;
    }

    private static IEnumerable<double[]> Rows(double[,] matrix)
    {
        for (int i = 0; i < matrix.GetLength(0); i++)
        {
            yield return [.. Enumerable.Range(0, matrix.GetLength(1)).Select(j => matrix[i, j])];
        }
    }

    private void WriteOrders((int Ar, int Ma) orders)
    {
        writer.WriteStartObject();
        writer.WriteNumber(options.PropertyNamingPolicy?.ConvertName("Ar") ?? "Ar", orders.Ar);
        writer.WriteNumber(options.PropertyNamingPolicy?.ConvertName("Ma") ?? "Ma", orders.Ma);
        writer.WriteEndObject();
    }

    /// <summary>The keys are coefficients' names, which no policy may respell.</summary>
    private void WriteNamedNumbers(IReadOnlyDictionary<string, double> numbers)
    {
        writer.WriteStartObject();
        foreach ((string name, double value) in numbers)
        {
            writer.WritePropertyName(name);
            Write(value);
        }

        writer.WriteEndObject();
    }
}
