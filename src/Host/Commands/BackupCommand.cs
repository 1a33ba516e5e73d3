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
