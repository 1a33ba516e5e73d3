using Microsoft.AspNetCore.Http;

namespace LiveInsight.Sources;

/// <summary>Keeps a caller who is limited to some stores from posting for any other.</summary>
internal static class StoreLimit
{
    /// <summary>A record that names no store gets the caller's, if they have only one.</summary>
    public static void Apply(Parcel parcel, Caller caller)
    {
        if (caller.Stores is not { } stores)
        {
            return;
        }

        foreach (var events in parcel.Batches)
        {
            var place = ((EventSchema)events.Schema).Place;
            var allowed = stores.Select(store => NameKey.Of(place, store)).Concat(caller.StoreSpellings).ToHashSet();
            for (var row = 0; row < events.Count; row++)
            {
                if (events[place, row] == NameKey.Unknown && stores is [var only])
                {
                    events.SetName(place, row, only);
                }

                if (!allowed.Contains(events[place, row]))
                {
                    var named = events.GetName(place, row) is { } name ? $"is for '{name}'" : $"names no {place}";
                    throw new BadHttpRequestException(
                        $"The record at {parcel.DescribePosition(events[EventColumns.Position, row])} {named}, "
                        + "and this key may post only for "
                        + $"{string.Join(", ", stores)}. Nothing was taken.",
                        StatusCodes.Status403Forbidden);
                }
            }
        }
    }
}
