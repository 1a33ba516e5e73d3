using System.CommandLine;

namespace LiveInsight.Access;

internal sealed class KeysCommand : CliCommand
{
    private readonly Argument<string> action =
        new("ACTION") { Description = "list, add or revoke.", DefaultValueFactory = _ => "list" };
    private readonly Argument<string?> name =
        new("NAME") { Description = "Who or what the key is for.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> role =
        new("--role")
        {
            Description = "ingest posts events, read sees results, admin does everything.",
            HelpName = "ingest|read|admin",
        };
    private readonly Option<string[]> stores = Repeatable("--store", "NAME", "Limit the key to this store.");

    public KeysCommand()
        : base("keys", "List, add or revoke the keys that open the API and the dashboard.")
    {
        Add(action);
        Add(name);
        Add(role);
        Add(stores);
    }

    public override StoreUse StoreUse => StoreUse.Creating;

    public override IReadOnlyList<string> Examples =>
        ["keys add office --role admin", "keys add harbour-till --role ingest --store Harbour", "keys",
            "keys revoke harbour-till"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var (verb, key, limit) =
            (context.Args.GetRequiredValue(action), context.Args.GetValue(name), context.Args.GetValue(stores) ?? []);
        switch (verb, key, context.Args.GetValue(role))
        {
            case ("list", null, null) when limit.Length == 0:
                context.Print(context.Get<IKeys>().List());
                break;
            case ("add", not null, { } granted):
                context.PrintOne(("name", key), ("key", context.Get<IKeys>().Add(key, granted, limit)));
                context.Tell("Copy the key now: only its hash is kept.");
                break;
            case ("revoke", not null, null) when limit.Length == 0:
                context.Get<IKeys>().Revoke(key);
                context.Tell($"The key '{key}' is revoked.");
                break;
            case ("list" or "add" or "revoke", _, _):
                throw new UsageException(
                    "Write 'keys list', "
                    + "'keys add NAME --role ingest|read|admin [--store NAME]' or 'keys revoke NAME'.");
            default:
                throw new UsageException(Nearest.Unknown("action", verb, ["list", "add", "revoke"]));
        }

        return Task.FromResult(0);
    }
}
