namespace Backshift.Parsing;

/// <summary>
/// Columns of whole numbers that name things, such as store_id, Region Code or a term of 3M. Where the values beside
/// one cannot be read, it would be left as the only series, and be forecast.
/// </summary>
internal static class CodeColumns
{
    private static readonly string[] LastWords = ["id", "code", "codes", "fips", "zip", "postcode", "sku"];

    public static bool IsCode(string name, List<Row> sample, int column)
    {
        bool isNamedAsCode = name.Length > 0 && Words.IsAmong(TimeNames.LastWord(name), LastWords);
        bool mayBeCode = isNamedAsCode || AreLetteredLabels(sample, column);
        return mayBeCode && sample.TrueForAll(row => !row[column].ContainsAny(".,%"));
    }

    /// <summary>A few cells such as 3M or 12B that come again and again are labels, and no rounded amounts.</summary>
    private static bool AreLetteredLabels(List<Row> sample, int column)
    {
        const int FewestRowsPerLabel = 10;
        return sample.Count > 0
            && sample.TrueForAll(row => row[column] is [.., 'K' or 'M' or 'B'])
            && sample.DistinctBy(row => row[column].ToString()).Count() * FewestRowsPerLabel <= sample.Count;
    }
}
