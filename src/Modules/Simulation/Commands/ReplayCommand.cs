using System.CommandLine;
using LiveInsight.Simulation.Sending;

namespace LiveInsight.Simulation;

internal sealed class ReplayCommand : SendingCommand
{
    private readonly Argument<string> path = new("PATH") { Description = "A file or folder that 'ingest' could read." };
    private readonly Option<bool> shift =
        new("--shift-to-now")
        {
            Description = "Stamp each event with the time of sending; with no pace given, move them all to end now.",
        };
    private readonly ReadingOptions reading;

    public ReplayCommand()
        : base("replay", "Send the events of a recorded file to a file, HTTP, TCP or Kafka.")
    {
        Add(path);
        Add(shift);
        reading = new ReadingOptions(this);
        Options.Remove(Options.First(option => option.Name == "--reference"));
    }

    public override IReadOnlyList<string> Examples =>
    [
        "replay exports/ --to http://localhost:8080",
        "replay monday.csv --to tcp://localhost:9999 --speed 60 --shift-to-now",
        "replay exports/ --kafka localhost:9092 --topic sales --rate 5000",
    ];

    protected override bool ShiftsToNow(ParseResult args) => args.GetValue(shift);

    protected override Task<SendReport> SendAsync(CommandContext context, Sender sender, CancellationToken cancel) =>
        sender.ReplayAsync(
            context.Terminal.FullPath(context.Args.GetRequiredValue(path)), reading.Read(context.Args),
            reading.TimeZone(context.Args),
            cancel);
}
