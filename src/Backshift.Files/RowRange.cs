using System.Text.Json.Serialization;
using Backshift.Serialization;

namespace Backshift.Files;

/// <summary>Some lines of a text file or rows of a sheet, counted from 1 as an editor shows them.</summary>
/// <param name="First">The first of them.</param>
/// <param name="Last">The last of them; null is the end of the file.</param>
[JsonConverter(typeof(BackshiftJsonConverter<RowRange>))]
public sealed record RowRange(long First, long? Last = null);
