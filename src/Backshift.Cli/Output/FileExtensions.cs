namespace Backshift.Cli;

/// <summary>The formats that the extensions of files stand for.</summary>
internal static class FileExtensions
{
    /// <summary>The format that a path's extension names; null if, like .txt or .log, it names none.</summary>
    /// <exception cref="InputException">It names a format that cannot be written.</exception>
    public static OutputFormat? FormatOf(string path)
    {
        string extension = Path.GetExtension(path).ToLowerInvariant();
        RefuseUnwritable(path, extension);
        return extension switch
        {
            ".csv" => OutputFormat.Csv,
            ".parquet" => OutputFormat.Parquet,
            ".json" or ".jsonl" or ".ndjson" => OutputFormat.Json,
            ".md" or ".markdown" => OutputFormat.Markdown,
            ".tex" or ".latex" => OutputFormat.Latex,
            _ => null,
        };
    }

    public static bool NamesParquet(string path) => path.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);

    private static void RefuseUnwritable(string path, string extension)
    {
        switch (extension)
        {
            case ".xlsx" or ".xls" or ".xlsm" or ".xlsb" or ".ods":
                throw Refusal(path, "a workbook", "Name a .csv file, which a spreadsheet opens.");
            case ".html" or ".htm":
                throw Refusal(path, "a page", "--report writes one.");
            case ".svg" or ".png" or ".jpg" or ".jpeg" or ".gif" or ".eps":
                throw Refusal(path, "a picture", "--plot draws the chart as SVG.");
            case ".gz" or ".zip" or ".bz2" or ".xz" or ".zst" or ".7z":
                throw Refusal(path, "a packed file", "Pipe the result to a program that packs it.");
            case ".tsv" or ".feather" or ".arrow" or ".dta" or ".sav" or ".rds":
            case ".xml" or ".yaml" or ".yml" or ".pdf" or ".doc" or ".docx" or ".rtf":
                throw Refusal(path, "that format", "It writes .txt, .csv, .parquet, .json, .md and .tex.");
        }
    }

    private static InputException Refusal(string path, string format, string advice) =>
        new($"--output cannot write {format}, which the name '{path}' asks for. {advice}");
}
