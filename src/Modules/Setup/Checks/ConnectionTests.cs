using System.Net.Sockets;
using System.Security.Authentication;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Setup;

internal sealed record TestResult(bool Worked, string Message);

/// <summary>
/// Tries a saved source or destination. The answer is in our own words: a browser chooses the address, so the other
/// end's reply would let it read whatever this machine can reach. The cause goes to the server's log.
/// </summary>
internal sealed class ConnectionTests(
    SettingsView view, IEnumerable<IOutsideService> services, IMessageSender sender, IFileReader reader,
    ILatestArrivals arrivals, GeneralSettings general, ILogger<ConnectionTests> log)
{
    private const string WatchedFolders = "sources/files";

    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(20);

    public async Task<TestResult> RunAsync(string name, CancellationToken cancel)
    {
        var settings = view.Describe();
        var setting = Editable.Matches($"{WatchedFolders}/*", name) ? WatchedFolders : name;
        if (settings.Problems.TryGetValue(setting, out var problem))
        {
            return new TestResult(false, problem);
        }

        string? Field(string field) => Fields.Of(settings.Values[setting]).GetValueOrDefault(field)?.ToString();

        return (settings.Values.ContainsKey(setting) ? name.Split('/') : []) switch
        {
            ["sources", "files", var index] when Field($"{index}/path") is { } path => Folder(path),
            ["sources", "webhooks", var shop] => Webhook(shop),
            ["sources", "sql", var source] =>
                await TryAsync(name, "The table can be read.", "address, sign-in, table and columns",
                    Check($"sql {source}"), cancel),
            ["kafka"] => await TryAsync(name, "Kafka answers.", "brokers, sign-in and topics", Check("Kafka"), cancel),
            ["alerts", "subscribers", var destination] => await TryAsync(
                name, "A test message was sent.", "address, and for e-mail the mail server",
                stop => sender.SendTestAsync(destination, stop), cancel),
            _ => throw new NotFoundException($"There is no source or destination '{name}' to test. Save it first."),
        };
    }

    private static string Explain(Exception error, string toCheck) => error.GetBaseException() switch
    {
        SocketException or TimeoutException or OperationCanceledException =>
            "It could not be reached. Check the address and the network.",
        AuthenticationException => "Its certificate or encryption was not accepted.",
        _ => $"It did not work. Check the {toCheck}. The server's log has the cause.",
    };

    private TestResult Folder(string path)
    {
        try
        {
            var files = reader.FilesAt(general.FullPath(path)).Count;
            return new TestResult(
                true, FormattableString.Invariant($"It can be read. Files to load in it: {files:N0}."));
        }
        catch (Exception error) when (error is RefusalException or IOException or UnauthorizedAccessException)
        {
            return new TestResult(false, error.Message);
        }
    }

    /// <summary>The shop calls us, so the only proof is a message whose signature held.</summary>
    private TestResult Webhook(string name) => arrivals.List()
        .Any(arrival => arrival.Source.Equals($"webhook {name}", StringComparison.OrdinalIgnoreCase))
        ? new TestResult(true, "Orders signed by the shop have arrived.")
        : new TestResult(false, "No signed order has arrived yet. Place or change one in the shop, and test again.");

    private Func<CancellationToken, Task> Check(string service) => stop =>
        services.FirstOrDefault(each => each.Name.Equals(service, StringComparison.OrdinalIgnoreCase))
            ?.CheckAsync(stop) ?? throw new RefusalException("It has no address.");

    private async Task<TestResult> TryAsync(
        string name, string success, string toCheck, Func<CancellationToken, Task> attempt, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Patience);
        try
        {
            // Some clients block, and some do not heed the token.
            await Task.Run(() => attempt(limit.Token), limit.Token).WaitAsync(limit.Token);
            return new TestResult(true, success);
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            log.LogWarning("The test of {Name} failed: {Cause}", name, error.Message);
            return new TestResult(false, Explain(error, toCheck));
        }
    }
}
