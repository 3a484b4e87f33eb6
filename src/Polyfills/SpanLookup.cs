namespace Backshift;

/// <summary>Looks text up in a dictionary without making a string of it, where the runtime can.</summary>
internal static class SpanLookup
{
    public static bool TryGetBySpan(this Dictionary<string, int> dictionary, ReadOnlySpan<char> key, out int value) =>
#if NET9_0_OR_GREATER
        dictionary.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(key, out value);
#else
        dictionary.TryGetValue(key.ToString(), out value);
#endif
}
