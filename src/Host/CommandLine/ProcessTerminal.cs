using System.Collections;
using System.Text;

namespace LiveInsight.Host;

internal static class ProcessTerminal
{
    /// <summary>This process's own streams, folder and environment.</summary>
    public static Terminal Open()
    {
        var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        Console.OutputEncoding = utf8;
        var output = new StandardOutput(utf8);
        return new Terminal(output, Console.Error, Console.OpenStandardInput, Environment.CurrentDirectory)
        {
            IsInteractive = !Console.IsErrorRedirected,
            IsAttended = !Console.IsErrorRedirected && !Console.IsOutputRedirected && !Console.IsInputRedirected,
            OpenBrowser = DefaultBrowser.Open,
            ReaderGone = output.ReaderGone,
            Variables = Environment.GetEnvironmentVariables()
                .Cast<DictionaryEntry>()
                .ToDictionary(entry => (string)entry.Key, entry => (string)entry.Value!),
        };
    }
}
