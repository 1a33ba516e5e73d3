using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Core;

/// <summary>
/// What a command runs with. It may be running inside a server, so use this rather than the console or the current
/// folder.
/// </summary>
internal sealed record CommandContext(
    ParseResult Args, IServiceProvider Services, Terminal Terminal, OutputFormat Format)
{
    public T Get<T>()
        where T : notnull => Services.GetRequiredService<T>();

    public void Print(ResultTable table) => Output.Write(table, Format, Terminal.Out);

    /// <summary>Prints one record: in JSON an object, not an array.</summary>
    public void PrintOne(params (string Name, object? Value)[] fields) =>
        Output.WriteOne(
            [.. fields.Select(field => field.Name)], [.. fields.Select(field => field.Value)], Format, Terminal.Out);

    /// <summary>A line for the person, on standard error.</summary>
    public void Tell(string message) => Terminal.Tell(message);
}
