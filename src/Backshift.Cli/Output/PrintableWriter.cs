using System.Text;

namespace Backshift.Cli;

/// <summary>Writes to a terminal, which would obey the control characters that CSV keeps in ids and names.</summary>
internal sealed class PrintableWriter(TextWriter terminal) : TextWriter
{
    public override Encoding Encoding => terminal.Encoding;

    /// <summary>The text with a space for each control character but the line feed.</summary>
    public static string Printable(string text) => new(Array.ConvertAll(text.ToCharArray(), Printable));

    public override void Write(char value) => terminal.Write(Printable(value));

    public override void Flush() => terminal.Flush();

    private static char Printable(char value) => char.IsControl(value) && value != '\n' ? ' ' : value;
}
