using System.Collections.Concurrent;
using PublicHoliday;
using Holiday = LiveInsight.Core.Holiday;

namespace LiveInsight.Forecasting.Holidays;

internal sealed class HolidaySettings
{
    /// <summary>
    /// For stores whose reference data names none. Without it, the country is that of the time zone, or of most sales.
    /// </summary>
    public string? Country { get; set; }

    public void Check()
    {
        if (Country is not null && !HolidayCalendar.Supported.Contains(Countries.Find(Country)))
        {
            throw new UsageException(
                $"holidays.country: the holidays of '{Country}' are not known. Use one of "
                + $"{string.Join(", ", HolidayCalendar.Supported)}, or flag the days in a features reference.");
        }
    }
}

/// <summary>National holidays, from the PublicHoliday library.</summary>
internal sealed class HolidayCalendar(
    IReferenceData reference, HolidaySettings settings, IQueries queries, TimeProvider time)
    : IHolidays
{
    // The library's rules hold for these years.
    private const int FirstYear = 1990, LastYear = 2070;

    private readonly ConcurrentDictionary<(string Country, int Year), Holiday[]> years = new();
    private Sold? sold;

    public static IEnumerable<string> Supported =>
        Enum.GetNames<PublicHolidayCountryCode>().Select(code => code.ToUpperInvariant()).Order(StringComparer.Ordinal);

    public IReadOnlyList<Holiday> Between(long store, DayRange days)
    {
        if (CountryOf(store) is not { } country)
        {
            return [];
        }

        var first = Math.Max(FirstYear, EventTime.Date(days.First).Year);
        var last = Math.Min(LastYear, EventTime.Date(days.Last).Year);
        return
        [
            .. Enumerable.Range(first, Math.Max(0, last - first + 1))
                .SelectMany(year => years.GetOrAdd((country, year), key => Of(key.Country, key.Year)))
                .Where(holiday => holiday.Day >= days.First && holiday.Day <= days.Last),
        ];
    }

    public static Holiday[] Of(string country, int year)
    {
        if (!Supported.Contains(country))
        {
            return [];
        }

        var calendar = PublicHolidayFactory.GetPublicHolidayForCountry(country);
        var names = calendar.PublicHolidayNames(year);
        var listed = calendar.PublicHolidays(year).Where(date => date.Year == year).Select(date => new Holiday(
            EventTime.Day(DateOnly.FromDateTime(date)),
            names.TryGetValue(date, out var name) && name.Length > 0
                ? name[0]
                : FormattableString.Invariant($"Holiday on {date:d MMMM}")));

        // Some countries move these off a weekend for offices. Shops keep to the date as well.
        Holiday[] feasts =
        [
            new(EventTime.Day(new DateOnly(year, 1, 1)), "New Year's Day"),
            new(EventTime.Day(new DateOnly(year, 12, 25)), "Christmas Day"),
        ];
        var all = listed.ToList();
        var kept = feasts.Where(feast => all.Exists(holiday => holiday.Day - feast.Day is >= -1 and <= 2));
        return [.. kept.Concat(all).DistinctBy(holiday => holiday.Day).OrderBy(holiday => holiday.Day)];
    }

    private string? CountryOf(long store)
    {
        var snapshot = reference.Current;
        var stated = snapshot.Stores.GetValueOrDefault(store)?.Values
            .FirstOrDefault(value => value.Column == SaleLine.Country).Text;
        return Countries.Find(stated) ?? Countries.Find(settings.Country) ?? Countries.Of(snapshot.ZoneOf(store))
            ?? SoldIn(store);
    }

    /// <summary>
    /// The country that most of a store's sales name. It hardly ever changes, so it is seldom read again.
    /// </summary>
    private string? SoldIn(long store)
    {
        if (sold is not { } known || time.GetUtcNow() - known.At > TimeSpan.FromMinutes(10))
        {
            var table = queries.Run(new Query("sales") { By = ["store", "country"], Measures = ["lines"] });
            var countries = table.Rows
                .Select(row =>
                    (Store: (string?)row[0], Country: (string?)row[1], Lines: (decimal)table.Cell(row, "lines")!))
                .GroupBy(entry => NameKey.Of(SaleLine.Store, entry.Store))
                .ToDictionary(entries => entries.Key, entries => Countries.Find(
                    entries.FirstOrDefault(entry => entry.Lines * 2 > entries.Sum(other => other.Lines)).Country));
            sold = known = new Sold(time.GetUtcNow(), countries);
        }

        return known.Countries.GetValueOrDefault(store);
    }

    private sealed record Sold(DateTimeOffset At, Dictionary<long, string?> Countries);
}
