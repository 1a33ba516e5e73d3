using System.CommandLine;

namespace LiveInsight.Storage;

internal sealed class MigrateCommand : CliCommand
{
    private readonly Option<string> target =
        new("--to") { Description = "An empty PostgreSQL database.", HelpName = "postgres://…", Required = true };

    public MigrateCommand()
        : base("migrate", "Copy a data folder, or a backup, into PostgreSQL.") => Add(target);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples => ["migrate --to postgres://liveinsight@db.example/liveinsight"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var before = context.Get<IDeliveries>().Overall();
        context.PrintOne(
            ("rows", context.Get<IStoreCopier>().CopyToDatabase(context.Args.GetRequiredValue(target), cancel)));
        context.Tell(context.Get<IDeliveries>().Overall() == before
            ? "Copied. Stop any server on this folder before it takes more, and start LiveInsight with --database."
            : "warning: records arrived during the copy, and are not in it. Stop the server, "
                + "and migrate again into an empty database.");
        return Task.FromResult(0);
    }
}
