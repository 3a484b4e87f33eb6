using System.CommandLine;

namespace Backshift.Cli;

/// <summary>An option that names a file of a square matrix: a line of numbers for each row, and no header.</summary>
internal sealed class MatrixFileOption(string name, string description)
    : TextOption(name, "FILE", description, OptionTraits.ReadsFile)
{
    /// <summary>The whole file is held in memory.</summary>
    private const long MostMegabytes = 128;

    /// <summary>The matrix, or null where the option was not given.</summary>
    public double[,]? Read(ParseResult parsed)
    {
        string? path = parsed.GetValue(this);
        if (path is null)
        {
            return null;
        }

        string[][] rows = ReadCells(path);
        RequireSquare(rows, path);
        var matrix = new double[rows.Length, rows.Length];
        for (int row = 0; row < rows.Length; row++)
        {
            for (int column = 0; column < rows.Length; column++)
            {
                matrix[row, column] = OptionValues.Number(this, rows[row][column]);
            }
        }

        return matrix;
    }

    private string[][] ReadCells(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"{Name}: there is no file '{path}'.");
        }

        if (new FileInfo(path).Length > MostMegabytes << 20)
        {
            throw new InputException(Invariant($"{Name}: '{path}' is past the limit of {MostMegabytes} MB."));
        }

        IEnumerable<string> lines = File.ReadLines(path).Where(line => !string.IsNullOrWhiteSpace(line));
        return [.. lines.Select(line => line.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries))];
    }

    private void RequireSquare(string[][] rows, string path)
    {
        int uneven = Array.FindIndex(rows, row => row.Length != rows.Length);
        if (uneven >= 0)
        {
            string shape = Invariant($"{rows.Length} rows, and {rows[uneven].Length} cells in row {uneven + 1}");
            throw new InputException($"{Name} takes a square of numbers with no header, but '{path}' has {shape}.");
        }
    }
}
