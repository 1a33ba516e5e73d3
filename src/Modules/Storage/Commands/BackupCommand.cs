using System.CommandLine;

namespace LiveInsight.Storage;

internal sealed class BackupCommand : CliCommand
{
    private readonly Argument<string> target =
        new("DIR") { Description = "A new folder. It becomes a data folder that --data can open." };

    public BackupCommand()
        : base("backup", "Write a consistent copy of everything stored, also while a server runs.") => Add(target);

    public override StoreUse StoreUse => StoreUse.Existing;

    public override bool OnlyReads => true;

    public override IReadOnlyList<string> Examples => ["backup backups/2025-03-01"];

    public override Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var folder = context.Terminal.FullPath(context.Args.GetRequiredValue(target));
        if (context.Get<IStore>().Read(reader => reader.RevisionOf(Topics.Ledger), cancel) == 0)
        {
            var general = context.Get<GeneralSettings>();
            var place = general.Database is null ? general.DataFolder : "this database";
            throw new RefusalException(
                $"Nothing has ever been loaded into {place}, so no backup was written. "
                + "Check that its disk is mounted, and what --data or --database names.");
        }

        context.PrintOne(("backup", folder), ("rows", context.Get<IStoreCopier>().CopyToFolder(folder, cancel)));
        return Task.FromResult(0);
    }
}
