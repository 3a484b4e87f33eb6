namespace Backshift.Parsing;

/// <summary>
/// Columns of whole numbers that name things, such as store_id or Region Code. Where the values beside one cannot be
/// read, it would be left as the only series, and be forecast.
/// </summary>
internal static class CodeColumns
{
    private static readonly string[] LastWords = ["id", "code", "codes", "fips", "zip", "postcode", "sku"];

    public static bool IsCode(string name, List<Row> sample, int column)
    {
        if (name.Length == 0 || !Words.IsAmong(TimeNames.LastWord(name), LastWords))
        {
            return false;
        }

        return sample.TrueForAll(row => !row[column].ContainsAny(".,%"));
    }
}
