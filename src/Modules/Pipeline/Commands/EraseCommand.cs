using System.CommandLine;

namespace LiveInsight.Pipeline;

internal sealed class EraseCommand : CliCommand
{
    private readonly Option<string> customer =
        new("--customer")
        {
            Description = "The customer's id. Their sales stay in the totals, with no customer.",
            HelpName = "ID",
        };
    private readonly Option<string> device =
        new("--device") { Description = "The device's MAC address or id, in any spelling.", HelpName = "ID" };

    public EraseCommand()
        : base("erase", "Remove what is stored about one customer or one device.")
    {
        Add(customer);
        Add(device);
    }

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["erase --customer 17850", "erase --device 00:00:5e:00:53:01"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (kind, id) = (context.Args.GetValue(customer)?.Trim(), context.Args.GetValue(device)?.Trim()) switch
        {
            ({ Length: > 0 } named, null) => (Person.Customer, named),
            (null, { Length: > 0 } named) => (Person.Device, named),
            _ => throw new UsageException("Name one person: either --customer ID or --device ID."),
        };
        context.PrintOne(("erased", context.Get<PersonEraser>().Erase(kind, id)));
        return Task.FromResult(0);
    }
}
