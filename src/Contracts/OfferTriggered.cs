namespace LiveInsight.Contracts;

/// <summary>An area is crowded, and a campaign offers people a reason to go to a quieter one.</summary>
public sealed record OfferTriggered
{
    /// <summary>Identifies this message. It may arrive more than once, always with the same id.</summary>
    public required Guid MessageId { get; init; }

    /// <summary>The campaign's name in the configuration.</summary>
    public required string Campaign { get; init; }

    /// <summary>The campaign's text, ready to show.</summary>
    public required string Text { get; init; }

    /// <summary>The venue, when the sightings name one.</summary>
    public string? Venue { get; init; }

    /// <summary>The area that passed its limit.</summary>
    public required string CrowdedArea { get; init; }

    /// <summary>The people in the crowded area.</summary>
    public required int Occupancy { get; init; }

    /// <summary>The area to draw people to; null when none is quieter.</summary>
    public string? QuieterArea { get; init; }

    /// <summary>When the offer was made.</summary>
    public required DateTimeOffset TriggeredAt { get; init; }

    /// <summary>
    /// The people in the crowded area who opted in, as the opt-in list names them. Never a device id.
    /// </summary>
    public IReadOnlyList<string> Recipients { get; init; } = [];
}
