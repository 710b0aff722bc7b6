using System.Text;
using Cmaes.Tool;

// Sheets and JSON are UTF-8 in every locale.
var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
using var output = Console.IsOutputRedirected ? new StreamWriter(Console.OpenStandardOutput(), utf8) { AutoFlush = true } : Console.Out;
return await CommandLine.RunAsync(args, new(output, Console.Error, Console.OpenStandardInput), CancellationToken.None);
