namespace Backshift.Files;

/// <summary>
/// Orders names by their characters' codes, but runs of digits by their values, so that month=2 comes before month=10.
/// It is the same in every culture and on every file system.
/// </summary>
internal static class NaturalOrder
{
    public static int Compare(string first, string second)
    {
        ReadOnlySpan<char> left = first;
        ReadOnlySpan<char> right = second;
        while (!left.IsEmpty && !right.IsEmpty)
        {
            bool areNumbers = char.IsAsciiDigit(left[0]) && char.IsAsciiDigit(right[0]);
            int leftLength = areNumbers ? CountDigits(left) : 1;
            int rightLength = areNumbers ? CountDigits(right) : 1;
            int order = areNumbers ? CompareNumbers(left[..leftLength], right[..rightLength]) : left[0] - right[0];
            if (order != 0)
            {
                return order;
            }

            left = left[leftLength..];
            right = right[rightLength..];
        }

        // Names such as 1 and 01 tie by value.
        return left.Length != right.Length ? left.Length - right.Length : string.CompareOrdinal(first, second);
    }

    private static int CountDigits(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAnyExceptInRange('0', '9');
        return end < 0 ? text.Length : end;
    }

    private static int CompareNumbers(ReadOnlySpan<char> left, ReadOnlySpan<char> right)
    {
        left = left.TrimStart('0');
        right = right.TrimStart('0');
        return left.Length != right.Length ? left.Length - right.Length : left.SequenceCompareTo(right);
    }
}
