namespace LiveInsight.Host;

internal sealed class SetupCommand()
    : ServiceCommand("setup", "Create the topics, schemas, index templates and Kibana dashboards. Safe to run again.")
{
    public override IReadOnlyList<string> Examples =>
        ["setup", "setup --elasticsearch http://localhost:9200 --kibana http://localhost:5601"];

    protected override TimeSpan Patience => TimeSpan.FromMinutes(3);

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var findings = await TryServicesAsync(context, (service, stop) => service.SetUpAsync(stop), cancel);
        if (findings.Count == 0)
        {
            context.Tell(
                "Nothing needs setting up. Name a service with --kafka, --elasticsearch or --kibana, "
                + "or in the settings file.");
        }

        return Report(context, findings);
    }
}
