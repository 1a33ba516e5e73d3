using System.CommandLine;

namespace LiveInsight.Host;

internal sealed class BackupCommand : CliCommand
{
    private readonly Argument<string> target = new("DIR") { Description = "A new folder. It becomes a data folder that --data can open." };

    public BackupCommand()
        : base("backup", "Write a consistent copy of everything stored, also while a server runs.") => Add(target);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["backup backups/2025-03-01"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var folder = context.Terminal.FullPath(context.Args.GetRequiredValue(target));
        context.PrintOne(("backup", folder), ("rows", context.Get<IStoreCopier>().CopyToFolder(folder, cancel)));
        return Task.FromResult(0);
    }
}

internal sealed class MigrateCommand : CliCommand
{
    private readonly Option<string> target = new("--to") { Description = "An empty PostgreSQL database.", HelpName = "postgres://…", Required = true };

    public MigrateCommand()
        : base("migrate", "Copy a data folder, or a backup, into PostgreSQL.") => Add(target);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override IReadOnlyList<string> Examples => ["migrate --to postgres://liveinsight@db.example/liveinsight"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var before = context.Get<IDeliveries>().Overall();
        context.PrintOne(("rows", context.Get<IStoreCopier>().CopyToDatabase(context.Args.GetRequiredValue(target), cancel)));
        context.Tell(context.Get<IDeliveries>().Overall() == before
            ? "Copied. Stop any server on this folder before it takes more, and start LiveInsight with --database."
            : "warning: records arrived during the copy, and are not in it. Stop the server, and migrate again into an empty database.");
        return Task.FromResult(0);
    }
}
