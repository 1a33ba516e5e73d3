namespace LiveInsight.Host;

internal sealed class DoctorCommand()
    : ServiceCommand("doctor", "Test the settings, the store and each configured service.")
{
    public override IReadOnlyList<string> Examples => ["doctor", "doctor --kafka localhost:9092 --format json"];

    protected override TimeSpan Patience => TimeSpan.FromSeconds(45);

    public override async Task<int> RunAsync(CommandContext context, CancellationToken cancel)
    {
        var store = (await TryAsync("store", stop => Task.FromResult<string?>(CheckStore(context, stop)), cancel))!;
        List<Finding> findings = [store];

        // Views are checked against the datasets, which need the store.
        if (store.IsOk)
        {
            findings.Add((await TryAsync("settings", _ => Task.FromResult<string?>(CheckSettings(context)), cancel))!);
            findings.AddRange(EventSchema.All.Select(kind => CheckRetention(context, kind, cancel)).OfType<Finding>());
        }

        findings.AddRange(
            await TryServicesAsync(context, async (service, stop) => await service.CheckAsync(stop), cancel));

        // Inside a running server, its own troubles belong here too.
        var failed = findings.Where(finding => !finding.IsOk).Select(finding => finding.Service).ToHashSet();
        findings.AddRange(context.Get<StatusBoard>().All
            .Where(part => part.Condition != Condition.Working && !failed.Contains(part.Component))
            .Select(part => new Finding($"server: {part.Component}", false, part.Detail)));
        return Report(context, findings);
    }

    private static string CheckStore(CommandContext context, CancellationToken cancel)
    {
        var (general, store) = (context.Get<GeneralSettings>(), context.Get<IStore>());
        store.Write(writer => writer.SetState("doctor.probe", Guid.NewGuid().ToString()));
        var revision = store.Read(reader => reader.Revision, cancel);
        var place = general.Database is null ? $"The data folder {general.DataFolder}" : "PostgreSQL";
        return FormattableString.Invariant(
            $"{place} can be read and written; {store.Bytes / 1e6:N1} MB, revision {revision}");
    }

    /// <summary>Null for events that are kept for good.</summary>
    private static Finding? CheckRetention(CommandContext context, EventSchema kind, CancellationToken cancel)
    {
        var retention = context.Get<RetentionSettings>();
        if (retention.Of(kind) is not { } kept)
        {
            return null;
        }

        var firstKept = retention.FirstKeptDay(kind, context.Get<TimeProvider>().GetUtcNow());
        var (expired, all) = context.Get<IStore>().Read(
            reader => (ExpiredEvents.Find(reader, kind, firstKept), reader.Whole($"SELECT count(*) FROM {kind.Table}")),
            cancel);
        var rule = FormattableString.Invariant(
            $"{SettingsBinder.SpellDuration(kept)} keeps the days from {EventTime.Date(firstKept):O} on.");
        var effect = expired is null
            ? "Nothing stored is older."
            : FormattableString.Invariant(
                $"A running server will delete {expired}, and keep {all - expired.Count:N0}.");
        return new Finding($"retention.{kind.Kind}", true, $"{rule} {effect}");
    }

    private static string CheckSettings(CommandContext context) =>
        $"All are known and valid; {context.Get<IQueries>().Views.Count} views, "
        + $"time zone {context.Get<IReferenceData>().Current.DefaultZone}";
}
