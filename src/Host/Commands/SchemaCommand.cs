using System.Text.Encodings.Web;
using System.Text.Json;

namespace LiveInsight.Host;

internal sealed class SchemaCommand() : CliCommand("schema", "Print the JSON Schema of the settings file, for editors.")
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public override StoreUse StoreUse => StoreUse.None;

    public override IReadOnlyList<string> Examples => ["schema > liveinsight.schema.json"];

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        await context.Terminal.Out.WriteLineAsync(
            SettingsSchema.Of(context.Get<SettingsTree>().Claimed).ToJsonString(Readable));
        return 0;
    }
}
