using Microsoft.AspNetCore.Http;

namespace LiveInsight.Sources;

/// <summary>Recognises the vendors' order messages, and Debezium's events, among the bodies posted as sales.</summary>
internal sealed class PostedChanges(ChangeResolver resolver, IChangeDecoders changes, IStreamDecoders decoders)
{
    /// <summary>Null for any other body.</summary>
    public Parcel? Read(HttpContext http, ReadOnlySpan<byte> body, ReadOptions options, long origin)
    {
        if (options.Kind != SaleLine.Schema)
        {
            return null;
        }

        var orders = VendorHeaders.VendorOf(http.Request) is { } vendor && options is { Layout: null, Map.Count: 0 }
            ? OrderMessages.Read(body, vendor, VendorHeaders.TopicOf(http.Request))
            : OrderMessages.Read(body, options);
        return orders is null
            ? ReadEvent(body, options, origin, Caller.Of(http))
            : orders.ToParcel(resolver, WithinLimit(orders, options, Caller.Of(http)));
    }

    /// <summary>A caller with one store gets it for orders that name none, and so can delete only its own.</summary>
    private static ReadOptions WithinLimit(OrderMessages read, ReadOptions options, Caller caller)
    {
        if (caller.Stores is not { } stores)
        {
            return options;
        }

        var given = options.Set.GetValueOrDefault("store");
        var named = read.Orders.ConvertAll(
            order => given ?? order.Fields.Text("store") ?? (stores is [var only] ? only : null));
        var allowed = caller.StoreSpellings.ToHashSet();
        if (named.Exists(store => !allowed.Contains(NameKey.Of(SaleLine.Store, store))))
        {
            throw Forbidden($"This key may post only for {string.Join(", ", stores)}, and an order is not.");
        }

        return given is null && stores is [var own]
            ? options with { Set = new Dictionary<string, string>(options.Set) { ["store"] = own } }
            : options;
    }

    private static BadHttpRequestException Forbidden(string why) =>
        new($"{why} Nothing was taken.", StatusCodes.Status403Forbidden);

    /// <summary>One event in its envelope, as Debezium Server's HTTP sink posts it.</summary>
    private Parcel? ReadEvent(ReadOnlySpan<byte> body, ReadOptions options, long origin, Caller caller)
    {
        if (body.IndexOf("\"connector\""u8) < 0 || TopicOf(body) is not { } topic)
        {
            return null;
        }

        if (caller.Stores is not null)
        {
            throw Forbidden("A change event can move a sale between stores, so it needs a key with no limit.");
        }

        var plain = decoders.Create(options, messagesStandAlone: true);
        var decoder = changes.Create(topic, options, plain);
        decoder.TryAdd(default, new MessagePart(body.Trim(" \t\r\n"u8)), movesKey: false, new MessagePlace(1, origin));
        var parcel = plain.Flush();
        parcel.Deferred = decoder.Flush();
        return parcel;
    }

    private static string? TopicOf(ReadOnlySpan<byte> body)
    {
        try
        {
            return ChangeEvent.Of(ConnectJson.Parse(body)?.Record) is { Operation: not null, Source: var source }
                && source.ContainsKey("table")
                ? string.Join(
                    '.', source.Text("name"), source.Text("schema") ?? source.Text("db"), source.Text("table"))
                : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }
}
