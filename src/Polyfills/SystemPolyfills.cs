#if !NET9_0_OR_GREATER
using System.Diagnostics.CodeAnalysis;

namespace Backshift;

/// <summary>Members that the types of the System namespace gained in .NET 9.</summary>
internal static class SystemPolyfills
{
    extension(ReadOnlySpan<char> text)
    {
        public bool StartsWith(char first) => !text.IsEmpty && text[0] == first;

        public bool EndsWith(char last) => !text.IsEmpty && text[^1] == last;
    }

    extension(Convert)
    {
        public static string ToHexStringLower(ReadOnlySpan<byte> bytes) =>
            Convert.ToHexString(bytes).ToLowerInvariant();

        public static string ToHexStringLower(byte[] bytes, int offset, int length) =>
            Convert.ToHexString(bytes, offset, length).ToLowerInvariant();
    }

    extension(Array)
    {
        [UnconditionalSuppressMessage("AOT", "IL3050", Justification = "The array's type exists, since it is given.")]
        public static Array CreateInstanceFromArrayType(Type arrayType, int length) =>
            Array.CreateInstance(arrayType.GetElementType()!, length);
    }
}
#endif
