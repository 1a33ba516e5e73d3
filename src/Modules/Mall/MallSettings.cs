using System.ComponentModel.DataAnnotations;

namespace LiveInsight.Mall;

internal sealed class MallSettings
{
    public VisitSettings Visits { get; set; } = new();

    /// <summary>Device ids, or <c>.txt</c> files of them.</summary>
    public List<string> OptOut { get; set; } = [];

    public List<string> Staff { get; set; } = [];

    /// <summary>Each entry is a device id, <c>=</c>, and the name that offers are addressed to.</summary>
    public List<string> OptIn { get; set; } = [];

    public Dictionary<string, VenueSettings> Venues { get; set; } = [];

    public Dictionary<string, CampaignSettings> Campaigns { get; set; } = [];

    public MerakiSettings? Meraki { get; set; }
}

internal sealed class VisitSettings
{
    /// <summary>A longer silence ends a stay in an area or a zone.</summary>
    public TimeSpan Gap { get; set; } = TimeSpan.FromMinutes(10);

    public TimeSpan VenueGap { get; set; } = TimeSpan.FromMinutes(30);

    public TimeSpan MinStay { get; set; } = TimeSpan.FromMinutes(1);

    /// <summary>In dBm. A weaker reading is of someone outside.</summary>
    [Range(-200, 0)]
    public int MinRssi { get; set; } = -80;

    /// <summary>Areas that are not part of their venue, such as the street.</summary>
    public List<string> Outside { get; set; } = [];

    /// <summary>A randomised address that is heard fewer times in a stay is a one-off.</summary>
    [Range(1, 1000)]
    public int RandomReadings { get; set; } = 3;

    /// <summary>A device seen in this many hours of a day is fixed equipment. 25 finds none.</summary>
    [Range(2, 25)]
    public int FixedHours { get; set; } = 10;

    /// <summary>How long after its last reading a device counts towards live occupancy.</summary>
    public TimeSpan Presence { get; set; } = TimeSpan.FromMinutes(3);

    public void Check()
    {
        var (second, longest) = (TimeSpan.FromSeconds(1), TimeSpan.FromHours(6));
        if (Gap < second || Gap > VenueGap || VenueGap > longest)
        {
            throw new UsageException(
                "mall.visits: gap must be at least 1s and at most venue_gap (30m by default), "
                + "and venue_gap at most 6h.");
        }

        if (MinStay > longest || Presence < second || Presence > longest)
        {
            throw new UsageException("mall.visits: min_stay must be at most 6h, and presence from 1s to 6h.");
        }
    }
}

internal sealed class VenueSettings
{
    /// <summary>A GeoJSON file, or its text.</summary>
    public string? FloorPlan { get; set; }

    /// <summary>Names in the floor plan that are drawn and not counted.</summary>
    public List<string> Ignore { get; set; } = [];

    public Dictionary<string, RectangleSettings> Zones { get; set; } = [];

    public Dictionary<string, AreaSettings> Areas { get; set; } = [];

    public Dictionary<string, SensorSettings> Sensors { get; set; } = [];
}

internal class RectangleSettings
{
    /// <summary>Two edges, in either order.</summary>
    public List<double> Latitude { get; set; } = [];

    public List<double> Longitude { get; set; } = [];
}

internal sealed class AreaSettings : RectangleSettings
{
    public string? Zone { get; set; }

    /// <summary>Its name in sales, where that differs.</summary>
    public string? Store { get; set; }

    [Range(1, 1_000_000)]
    public int? Limit { get; set; }
}

internal sealed class SensorSettings
{
    public string? Name { get; set; }

    public string? Zone { get; set; }

    public string? Area { get; set; }

    [Range(-90.0, 90.0)]
    public double? Latitude { get; set; }

    [Range(-180.0, 180.0)]
    public double? Longitude { get; set; }
}

internal sealed class CampaignSettings
{
    /// <summary>May hold <c>{crowded}</c> and <c>{quieter}</c>.</summary>
    [Required]
    public string Text { get; set; } = "";

    public string? Venue { get; set; }

    /// <summary>The crowded areas that set it off; empty for any.</summary>
    public List<string> Areas { get; set; } = [];

    /// <summary>The areas to choose the quietest from; empty for all.</summary>
    public List<string> DrawTo { get; set; } = [];

    public TimeOnly From { get; set; }

    /// <summary>Exclusive. At or before <see cref="From"/>, it is on the next day.</summary>
    public TimeOnly To { get; set; }

    public List<DayOfWeek> Days { get; set; } = [];

    public TimeSpan CoolDown { get; set; } = TimeSpan.FromMinutes(30);
}

internal sealed class MerakiSettings
{
    [Required]
    public string Validator { get; set; } = "";

    [Required]
    public string Secret { get; set; } = "";

    /// <summary>The venue of each network id.</summary>
    public Dictionary<string, string> Networks { get; set; } = [];

    /// <summary>The zone of each floor plan id, which tells floors apart.</summary>
    public Dictionary<string, string> Floors { get; set; } = [];
}
