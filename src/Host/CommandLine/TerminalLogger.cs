using Microsoft.Extensions.Logging;

namespace LiveInsight.Host;

/// <summary>
/// One plain line for each message, on standard error. Stack traces appear only with <c>LIVEINSIGHT_DEBUG</c> set.
/// </summary>
internal sealed class TerminalLogger(Terminal terminal) : ILoggerProvider, ILogger
{
    public const string DebugVariable = "LIVEINSIGHT_DEBUG";

    private readonly Lock writing = new();

    public static string Describe(Exception error, Terminal terminal) =>
        terminal.Variables.ContainsKey(DebugVariable) ? error.ToString() : error.Message;

    public ILogger CreateLogger(string categoryName) => this;

    public bool IsEnabled(LogLevel logLevel) => true;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception,
        Func<TState, Exception?, string> formatter)
    {
        var label = logLevel switch
        {
            >= LogLevel.Error => "error: ",
            LogLevel.Warning => "warning: ",
            _ => "",
        };
        var cause = exception is null ? "" : $" {Describe(exception, terminal)}";
        lock (writing)
        {
            terminal.Tell($"{label}{Terminal.Printable(formatter(state, exception))}{cause}");
        }
    }

    public void Dispose()
    {
    }
}
