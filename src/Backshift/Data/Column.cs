namespace Backshift.Data;

/// <summary>What a column holds.</summary>
internal enum ColumnRole
{
    /// <summary>Numbers, perhaps with a slip: a candidate for the response where no formula names one.</summary>
    Series,

    /// <summary>Numbers that give the time or number the rows. A formula may still name them.</summary>
    Index,

    /// <summary>Mostly text.</summary>
    Text,

    /// <summary>
    /// A product of other columns that a formula asked for, taken on the rows before they were aggregated.
    /// </summary>
    Product,
}

/// <summary>A column of a table. Where <paramref name="BadText"/> is not null, that cell in <paramref name="BadRow"/> is not a number, and using the column is an error.</summary>
internal sealed record Column(string Name, double[] Values, ColumnRole Role = ColumnRole.Series, string? BadText = null, int BadRow = 0);
