using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Backshift.Serialization;

/// <summary>A converter that can make the metadata of its type, which then needs no place in any context.</summary>
internal interface ITypeInfoSource
{
    JsonTypeInfo CreateTypeInfo(JsonSerializerOptions options);
}
