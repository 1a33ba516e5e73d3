using System.CommandLine;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

/// <summary>
/// A command that goes through the configured services and prints a line for each. One that fails does not stop the
/// rest.
/// </summary>
internal abstract class ServiceCommand : CliCommand
{
    private readonly Option<string> kibana = new("--kibana") { Description = "Kibana's address.", HelpName = "URL" };

    private readonly (Option<string> Option, string Setting)[] addresses =
    [
        (new("--elasticsearch") { Description = "Elasticsearch's address.", HelpName = "URL" }, "elasticsearch.url"),
        (new("--kafka") { Description = "Kafka's bootstrap servers.", HelpName = "HOSTS" }, "kafka.brokers"),
        (new("--rabbitmq") { Description = "RabbitMQ's address.", HelpName = "URL" }, "rabbitmq.url"),
    ];

    // A server that is handed the command has read its settings long before.
    private bool hasOwnSettings;

    protected ServiceCommand(string name, string description)
        : base(name, description)
    {
        Add(kibana);
        Array.ForEach(addresses, address => Add(address.Option));
    }

    public override StoreUse StoreUse => StoreUse.Creating;

    protected abstract TimeSpan Patience { get; }

    public override void Override(SettingOverrides settings)
    {
        Array.ForEach(addresses, address => settings.From(address.Option, address.Setting));
        hasOwnSettings = true;
    }

    protected static int Report(CommandContext context, IReadOnlyList<Finding> findings)
    {
        context.Print(new ResultTable(
            ["service", "status", "detail"],
            [.. findings.Select(finding =>
                new object?[]
                {
                    finding.Service,
                    finding.IsOk ? "ok" : "failed",
                    Credentials.RemoveFrom(finding.Detail),
                })]));
        return findings.All(finding => finding.IsOk) ? 0 : 1;
    }

    /// <summary>Tries every service at once. A service that gives no line is left out.</summary>
    protected async Task<List<Finding>> TryServicesAsync(
        CommandContext context, Func<IOutsideService, CancellationToken, Task<string?>> work, CancellationToken cancel)
    {
        if (!hasOwnSettings
            && addresses.Select(address => address.Option)
                .FirstOrDefault(option => context.Args.GetValue(option) is not null) is { } given)
        {
            throw new UsageException(
                "A server has this data folder open, and its settings are used. "
                + $"Leave out {given.Name}, or name another folder with --data.");
        }

        List<IOutsideService> services;
        try
        {
            services = [.. context.Services.GetServices<IOutsideService>()];
        }
        catch (RefusalException error)
        {
            return [new Finding("services", false, $"Not tried: {error.Message}")];
        }

        if (context.Args.GetValue(kibana) is { } url)
        {
            var named = context.Get<IKibana>().At(url);
            services = [.. services.Where(service => service.Name != named.Name), named];
        }

        return [.. (await Task.WhenAll(
            services.Select(service => TryAsync(service.Name, stop => work(service, stop), cancel))))
            .OfType<Finding>()];
    }

    protected async Task<Finding?> TryAsync(
        string name, Func<CancellationToken, Task<string?>> work, CancellationToken cancel)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        limit.CancelAfter(Patience);
        try
        {
            // Some clients block, and some do not heed the token.
            return await Task.Run(() => work(limit.Token), limit.Token).WaitAsync(limit.Token) is { } detail
                ? new Finding(name, true, detail)
                : null;
        }
        catch (Exception error) when (!cancel.IsCancellationRequested)
        {
            return new Finding(
                name, false,
                limit.IsCancellationRequested
                    ? $"No answer in {Patience.TotalSeconds} seconds. Check its address."
                    : error.Message);
        }
    }

    protected sealed record Finding(string Service, bool IsOk, string Detail);
}
