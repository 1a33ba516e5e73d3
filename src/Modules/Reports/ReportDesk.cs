namespace LiveInsight.Reports;

/// <summary>One recipient of one report.</summary>
internal sealed record Subscription(string Report, ReportSettings Settings, string Recipient, RecipientSettings To)
{
    public static IEnumerable<Subscription> All(Dictionary<string, ReportSettings> reports) =>
        reports.SelectMany(report =>
            report.Value.To.Select(to => new Subscription(report.Key, report.Value, to.Key, to.Value)));

    /// <summary>"Monday report · Harbour".</summary>
    public string Title =>
        Spelling.Words(Report) + (Report.Contains("report", StringComparison.OrdinalIgnoreCase) ? "" : " report")
        + (To.Stores.Count > 0 ? $" · {string.Join(", ", To.Stores)}" : "");

    /// <summary>That of their stores where those share one, and otherwise the business's.</summary>
    public Zone ZoneIn(ReferenceSnapshot reference)
    {
        var zones = reference.CurrentNames(To.Stores)
            .Select(store => reference.ZoneOf(NameKey.Of(SaleLine.Store, store)));
        return zones.DistinctBy(zone => zone.Id).ToList() is [var shared] ? shared : reference.DefaultZone;
    }

    public DateOnly TodayIn(ReferenceSnapshot reference, TimeProvider time) =>
        DateOnly.FromDateTime(ZoneIn(reference).ToLocal(time.GetUtcNow()).DateTime);
}

internal sealed class ReportDesk(
    Dictionary<string, ReportSettings> reports, TradeReport tradeReport, ViewReport viewReport,
    ISpreadsheets spreadsheets, IMessageSender sender, IReferenceData reference, TimeProvider time)
{
    private static readonly Dictionary<string, ReportSettings> BuiltIn = new(StringComparer.OrdinalIgnoreCase)
    {
        ["daily"] = new() { Every = Frequency.Day },
        ["weekly"] = new() { Every = Frequency.Week },
    };

    /// <param name="recipient">Limits it to their stores. Null is for all stores.</param>
    public Task<WrittenReport> WriteAsync(string name, string? recipient, CancellationToken cancel) => WriteAsync(
        recipient is null
            ? new Subscription(name, Find(name), "", new RecipientSettings())
            : SubscriptionsOf(name, recipient)[0],
        cancel);

    /// <summary>Sends it now, apart from its schedule. Gives each recipient with why it failed, or null.</summary>
    /// <param name="recipient">Null is each of them.</param>
    public async Task<IReadOnlyList<(string Recipient, string? Failure)>> SendAsync(
        string name, string? recipient, CancellationToken cancel)
    {
        var outcomes = new List<(string, string?)>();
        foreach (var subscription in SubscriptionsOf(name, recipient))
        {
            var report = await WriteAsync(subscription, cancel);
            try
            {
                await DeliverAsync(subscription, report, Guid.NewGuid(), cancel);
                outcomes.Add((subscription.Recipient, null));
            }
            catch (RefusalException refusal)
            {
                outcomes.Add((subscription.Recipient, refusal.Message));
            }
        }

        return outcomes;
    }

    public async Task<WrittenReport> WriteAsync(Subscription subscription, CancellationToken cancel)
    {
        var (name, settings, _, to) = subscription;
        var today = subscription.TodayIn(reference.Current, time);
        var stores = to.Stores.Count > 0 ? reference.Current.CurrentNames(to.Stores) : null;
        var (title, reader) = (subscription.Title, new Caller(name, stores));
        var report = settings.View is { } view
            ? viewReport.Gather(title, view, reader, today, cancel)
            : await tradeReport.GatherAsync(title, settings.Every, reader, today, cancel);
        var spreadsheet = await spreadsheets.WriteAsync(report.Sheets, cancel);
        var plainName = string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) ? letter : '-'));
        var fileName = FormattableString.Invariant($"{plainName}-{today:yyyy-MM-dd}.xlsx");
        return new WrittenReport(
            Spelling.OneLine(report.Subject), ReportText.Of(report), ReportHtml.Of(report),
            ReportText.Json(report, name, fileName, spreadsheet), fileName, spreadsheet);
    }

    /// <param name="id">The same for each try of one sending, so that the other end can drop a repeat.</param>
    public Task DeliverAsync(Subscription subscription, WrittenReport report, Guid id, CancellationToken cancel) =>
        subscription.To.Webhook is { } webhook
            ? sender.PostAsync(webhook, subscription.To.Secret, id.ToString(), report.Json, cancel)
            : sender.SendMailAsync(
                new OutgoingMail(
                    id.ToString("N"), [subscription.Recipient], report.Subject, report.Text, report.Html,
                    [new MailAttachment(report.FileName, ISpreadsheets.MediaType, report.Spreadsheet)]),
                cancel);

    private ReportSettings Find(string name) => reports.GetValueOrDefault(name) ?? BuiltIn.GetValueOrDefault(name)
        ?? throw new UnknownQueryException(Nearest.Unknown("report", name, reports.Keys.Union(BuiltIn.Keys)));

    private List<Subscription> SubscriptionsOf(string name, string? recipient)
    {
        var settings = Find(name);
        List<Subscription> chosen =
        [
            .. settings.To
                .Where(to => recipient is null || to.Key.Equals(recipient, StringComparison.OrdinalIgnoreCase))
                .Select(to => new Subscription(name, settings, to.Key, to.Value)),
        ];
        return chosen.Count > 0 ? chosen : throw new UsageException(recipient is null || settings.To.Count == 0
            ? $"The report {name} has no recipients. Add one under Settings, Reports."
            : Nearest.Unknown("recipient", recipient, settings.To.Keys));
    }
}
