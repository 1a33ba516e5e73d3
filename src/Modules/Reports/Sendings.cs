using System.Security.Cryptography;
using System.Text;

namespace LiveInsight.Reports;

/// <summary>
/// How far each recipient's reports have got. It is in the store, so it holds across restarts and workers.
/// </summary>
internal sealed class Sendings(
    IStore store, Dictionary<string, ReportSettings> reports, IReferenceData reference, TimeProvider time)
{
    public static readonly Migrations Tables = new("reports", new Migration("""
        CREATE TABLE report_sendings (
            report TEXT, recipient TEXT, schedule TEXT, settled_day BIGINT, sent_at BIGINT, tries BIGINT,
            retry_at BIGINT)
        """));

    private const string Topic = "reports";
    private const string OfSubscription = "WHERE report = $1 AND recipient = $2";

    // A later report would cover another period than the one that was missed.
    private const int DaysToCatchUpWeekly = 3;

    private static readonly Backoff Retries = new(TimeSpan.FromMinutes(2), TimeSpan.FromHours(1));

    /// <summary>The same for every try of one day's report to one recipient.</summary>
    public static Guid IdOf(Subscription subscription, DateOnly day) => new(SHA256.HashData(Encoding.UTF8.GetBytes(
        FormattableString.Invariant($"{subscription.Report}\n{subscription.Recipient}\n{day:yyyy-MM-dd}")))
            .AsSpan(0, 16));

    /// <summary>Takes the report that is due, if any, and gives its day. Nobody else tries it for a while.</summary>
    public DateOnly? Claim(Subscription subscription)
    {
        var (day, now) = (LatestDueDay(subscription), EventTime.Micros(time.GetUtcNow()));
        var settings = subscription.Settings;
        var schedule = FormattableString.Invariant($"{settings.Every} {settings.On} {settings.At} {settings.Enabled}");
        bool IsIdle(Progress? known) =>
            known?.Schedule == schedule && (known.SettledDay >= EventTime.Day(day) || known.RetryAt > now);

        return IsIdle(store.Read(reader => Find(reader, subscription))) ? null : store.Write<DateOnly?>(writer =>
        {
            var known = Find(writer, subscription);
            if (IsIdle(known))
            {
                return null;
            }

            // A new or changed schedule starts with its next time, and not with one that has passed.
            if (known?.Schedule != schedule || !settings.Enabled || IsTooLate(subscription, day))
            {
                var settled = Math.Max(EventTime.Day(day), known?.SettledDay ?? long.MinValue);
                Put(writer, subscription, new Progress(schedule, settled, known?.SentAt ?? 0, Tries: 0, RetryAt: 0));
                return null;
            }

            var pause = Retries.PauseAfter(known.Tries).TotalMicroseconds;
            Put(writer, subscription, known with { Tries = known.Tries + 1, RetryAt = now + (long)pause });
            return day;
        });
    }

    public void MarkSent(Subscription subscription, DateOnly day) => store.Write(writer =>
    {
        if (Find(writer, subscription) is { } known)
        {
            Put(writer, subscription,
                new Progress(known.Schedule, EventTime.Day(day), EventTime.Micros(time.GetUtcNow()), 0, 0));
        }
    });

    public ResultTable List() => new(
        ["report", "recipient", "sent_at", "next_at", "is_failing"],
        store.Read(reader => Subscription.All(reports)
            .Select(each => (Subscription: each, Known: Find(reader, each)))
            .Select(each => new object?[]
            {
                each.Subscription.Report, each.Subscription.Recipient,
                each.Known is { SentAt: > 0 } ? EventTime.At(each.Known.SentAt) : null,
                each.Subscription.Settings.Enabled ? NextTime(each.Subscription, each.Known) : null,
                each.Known?.Tries > 1,
            })
            .ToList()));

    private static Progress? Find(IStoreReader reader, Subscription subscription) => reader.Query(
        $"SELECT schedule, settled_day, sent_at, tries, retry_at FROM report_sendings {OfSubscription}",
        row => new Progress(row.Text(0)!, row.Whole(1), row.Whole(2), row.Whole(3), row.Whole(4)),
        subscription.Report, subscription.Recipient).FirstOrDefault();

    private static void Put(IStoreWriter writer, Subscription subscription, Progress progress)
    {
        writer.Execute($"DELETE FROM report_sendings {OfSubscription}", subscription.Report, subscription.Recipient);
        writer.Execute(
            "INSERT INTO report_sendings VALUES ($1, $2, $3, $4, $5, $6, $7)",
            subscription.Report, subscription.Recipient, progress.Schedule, progress.SettledDay, progress.SentAt,
            progress.Tries,
            progress.RetryAt);
        writer.Announce(Topic);
    }

    private DateOnly LatestDueDay(Subscription subscription) => DateOnly.FromDateTime(Schedule.LatestDaily(
        subscription.Settings.At, subscription.ZoneIn(reference.Current), time.GetUtcNow(),
        subscription.Settings.IsDueOn).DateTime);

    private bool IsTooLate(Subscription subscription, DateOnly day)
    {
        var today = subscription.TodayIn(reference.Current, time);
        return today > day.AddDays(subscription.Settings.Every == Frequency.Week ? DaysToCatchUpWeekly : 0);
    }

    private DateTimeOffset NextTime(Subscription subscription, Progress? known)
    {
        var day = LatestDueDay(subscription);
        do
        {
            day = day.AddDays(1);
        }
        while (!subscription.Settings.IsDueOn(day) || EventTime.Day(day) <= known?.SettledDay);
        return subscription.ZoneIn(reference.Current).ToInstant(day.ToDateTime(subscription.Settings.At));
    }

    /// <param name="SettledDay">The last day whose report was sent or passed over.</param>
    private sealed record Progress(string Schedule, long SettledDay, long SentAt, long Tries, long RetryAt);
}
