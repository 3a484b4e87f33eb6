namespace Backshift.Cli;

/// <summary>The values of --format.</summary>
internal enum OutputFormat
{
    Text,
    Json,
    Csv,
    Markdown,
    Latex,
    Parquet,
}
