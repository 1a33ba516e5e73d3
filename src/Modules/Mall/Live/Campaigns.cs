using System.Globalization;
using LiveInsight.Contracts;

namespace LiveInsight.Mall;

/// <summary>
/// Makes each campaign's offer while one of its areas is crowded, at most once a cool-down in each venue.
/// </summary>
internal sealed class Campaigns(
    MallSettings settings, Venues venues, DeviceLists lists, IStore store, IOutbox outbox, TimeProvider time)
{
    /// <summary>With no campaign configured, an app still learns where the crowd is.</summary>
    private static readonly Dictionary<string, CampaignSettings> Unconfigured = new()
    {
        ["default"] = new CampaignSettings { Text = "{crowded} is busy right now. There is more room in {quieter}." },
    };

    // A crowd that is reported later than this has moved on.
    private static readonly TimeSpan Freshness = TimeSpan.FromMinutes(10);

    // Spares the store a look-up every second; the store has the truth.
    private readonly Dictionary<string, long> restingUntil = [];

    public void Run(IReadOnlyList<VenueOccupancy> occupancies)
    {
        var now = time.GetUtcNow();
        foreach (var venue in occupancies.Where(venue => now - venue.At < Freshness))
        {
            foreach (var (name, campaign) in settings.Campaigns.Count > 0 ? settings.Campaigns : Unconfigured)
            {
                var crowded = venue.Areas.Where(area => area.Load > 1 && Takes(campaign.Areas, area.Area))
                    .MaxBy(area => area.Load);
                if (crowded is not null && Takes(campaign.Venue is null ? [] : [campaign.Venue], venue.Venue)
                    && IsOn(campaign, now.ToOffset(venue.At.Offset)))
                {
                    Offer(name, campaign, crowded, Quietest(campaign, crowded, venue.Areas),
                        now.ToOffset(venue.At.Offset));
                }
            }
        }
    }

    /// <summary>Hours that pass midnight belong to the day on which they begin.</summary>
    public static bool IsOn(CampaignSettings campaign, DateTimeOffset local)
    {
        var clock = TimeOnly.FromDateTime(local.DateTime);
        var day = local.AddDays(clock < campaign.From ? -1 : 0).DayOfWeek;
        return (campaign.From == campaign.To || clock.IsBetween(campaign.From, campaign.To))
            && (campaign.Days.Count == 0 || campaign.Days.Contains(day));
    }

    private static bool Takes(List<string> names, string? name) =>
        names.Count == 0 || names.Contains(name, StringComparer.OrdinalIgnoreCase);

    private AreaNow? Quietest(CampaignSettings campaign, AreaNow crowded, IEnumerable<AreaNow> areas)
    {
        bool IsWithin(AreaNow inner, AreaNow outer)
        {
            var area = venues.AreaOf(inner.Key.Venue, inner.Key.Area);
            while (area is not null && area.Label.Key != outer.Key.Area)
            {
                area = area.Parent;
            }

            return area is not null;
        }

        // An area that is not on the plan is known only while someone is in it.
        var unseen = campaign.DrawTo.Select(name =>
            crowded with
            {
                Key = new Place(0, Area: NameKey.Of(Sighting.Area, name)),
                Area = name,
                People = 0,
                Devices = [],
            });
        return areas.UnionBy(unseen, area => area.Key.Area)
            .Where(area => area.Load <= 1 && Takes(campaign.DrawTo, area.Area) && !IsWithin(area, crowded)
                && !IsWithin(crowded, area))
            .OrderBy(area => area.Load).ThenBy(area => area.Zone != crowded.Zone)
            .ThenBy(area => area.Area, StringComparer.Ordinal)
            .FirstOrDefault();
    }

    private void Offer(string name, CampaignSettings campaign, AreaNow crowded, AreaNow? quieter, DateTimeOffset now)
    {
        var (state, micros) =
            (FormattableString.Invariant($"mall.offer.{name}.{crowded.Key.Venue}"), EventTime.Micros(now));
        if (restingUntil.GetValueOrDefault(state) > micros)
        {
            return;
        }

        var optedIn = lists.OptIn.Current();
        var offer = new OfferTriggered
        {
            MessageId = Guid.CreateVersion7(now),
            Campaign = name,
            Text = string.Join(quieter?.Area ?? "other areas", campaign.Text.Split("{quieter}")
                .Select(piece => piece.Replace("{crowded}", crowded.Area, StringComparison.Ordinal))),
            Venue = crowded.Venue,
            CrowdedArea = crowded.Area,
            Occupancy = crowded.People,
            QuieterArea = quieter?.Area,
            TriggeredAt = now,
            Recipients = [.. crowded.Devices
                .Select(device => optedIn.GetValueOrDefault(device, ""))
                .Where(recipient => recipient.Length > 0)
                .Distinct()
                .Order()],
        };
        var rest = Math.Max(campaign.CoolDown.Micros(), Durations.Minute);
        restingUntil[state] = rest + store.Write(writer =>
        {
            var last = long.Parse(writer.GetState(state) ?? "0", CultureInfo.InvariantCulture);
            if (last + rest > micros)
            {
                return last;
            }

            writer.SetState(state, micros.ToString(CultureInfo.InvariantCulture));
            outbox.Add(writer, offer);
            return micros;
        });
    }
}
