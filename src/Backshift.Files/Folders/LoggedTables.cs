namespace Backshift.Files;

/// <summary>
/// Refuses the folders in which a log says which files hold the table. They keep rows that were since changed or
/// deleted, which would be counted with the rest.
/// </summary>
internal static class LoggedTables
{
    /// <summary>Refuses a folder that is such a table, or a partition of one.</summary>
    /// <param name="folder">A path with no links left in it.</param>
    public static void RefuseWithin(string folder)
    {
        // Iceberg keeps its partitions in a subfolder called data.
        var inner = new DirectoryInfo(folder);
        while (inner.Parent is { } parent && (inner.Name.Contains('=') || inner.Name == "data"))
        {
            Refuse(parent.FullName);
            inner = parent;
        }
    }

    /// <summary>Refuses a folder that is such a table.</summary>
    public static void Refuse(string folder)
    {
        if (KindOf(folder) is { } kind)
        {
            throw new InputException(
                $"The folder {FolderFile.Quote(folder)} is {kind}, whose files may hold rows that are not in the "
                    + "table. Export the table to plain Parquet with Spark or DuckDB, and name that folder."
            );
        }
    }

    private static string? KindOf(string folder)
    {
        bool Has(string name) => Directory.Exists(Path.Join(folder, name));

        if (Has("_delta_log"))
        {
            return "a Delta table";
        }

        if (Has(".hoodie"))
        {
            return "a Hudi table";
        }

        if (Has("_spark_metadata"))
        {
            return "the output of a Spark stream";
        }

        bool isIceberg =
            Has("metadata") && Directory.EnumerateFiles(Path.Join(folder, "metadata"), "*.metadata.json*").Any();
        return isIceberg ? "an Iceberg table" : null;
    }
}
