using System.Text;
using Backshift.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
var output = new StreamWriter(Console.OpenStandardOutput(), utf8, 1 << 16) { NewLine = "\n" };
var error = new StreamWriter(Console.OpenStandardError(), utf8) { NewLine = "\n", AutoFlush = true };
return Application.Run(args, new Terminal(Console.OpenStandardInput(), output, error) { Width = Console.IsOutputRedirected ? 0 : Console.WindowWidth });
