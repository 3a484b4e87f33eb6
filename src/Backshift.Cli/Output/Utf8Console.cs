using System.Text;

namespace Backshift.Cli;

/// <summary>
/// Has a Windows console read the tool's output as UTF-8. By default it assumes a legacy code page, and garbles every
/// name or sign outside ASCII. The code page outlives the process, so the former one is put back at the end.
/// </summary>
internal sealed class Utf8Console : IDisposable
{
    private readonly Encoding former;

    private Utf8Console(Encoding former) => this.former = former;

    /// <summary>Switches the console to UTF-8; null if there is nothing to switch.</summary>
    public static Utf8Console? Enter()
    {
        if (!OperatingSystem.IsWindows() || (Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            return null;
        }

        Encoding former = Console.OutputEncoding;
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        return former.CodePage != utf8.CodePage && TrySet(utf8) ? new Utf8Console(former) : null;
    }

    public void Dispose() => TrySet(former);

    private static bool TrySet(Encoding encoding)
    {
        try
        {
            Console.OutputEncoding = encoding;
            return true;
        }
        catch (IOException)
        {
            // The window has been closed, or the process never had one.
            return false;
        }
    }
}
