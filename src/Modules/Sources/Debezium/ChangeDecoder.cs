using System.Text;

namespace LiveInsight.Sources;

internal sealed class ChangeDecoders(ChangeResolver resolver, IColumnMeanings meanings, SourceSettings settings)
    : IChangeDecoders
{
    public IChangeDecoder Create(string topic, ReadOptions options, IStreamDecoder plain) =>
        new ChangeDecoder(topic, options, plain, resolver, new DebeziumValues(meanings, options))
        {
            HoldsRows = settings.Changes.Topics.TryGetValue(topic, out var holdsRows) ? holdsRows : null,
        };
}

/// <summary>Reads one partition's change events: Debezium's in any of its forms, and shops' order messages.</summary>
internal sealed class ChangeDecoder(
    string topic, ReadOptions options, IStreamDecoder plain, ChangeResolver resolver, DebeziumValues values)
    : IChangeDecoder
{
    private const string PlainKey = "message key";

    private TableRef table =
        new(topic, topic[..Math.Max(0, topic.LastIndexOf('.'))], topic[(topic.LastIndexOf('.') + 1)..], options);
    private ChangeBatch batch = new(resolver);
    private long lastDeleted;
    private bool hasSeenChange;

    /// <summary>What the settings say of the topic; null leaves it to the messages.</summary>
    public bool? HoldsRows { get; init; }

    public bool TryAdd(in MessagePart key, in MessagePart value, bool movesKey, MessagePlace place)
    {
        if (value.Text is [(byte)'{', ..] && value.Text.IndexOf("line_items"u8) >= 0 && TryAddOrders(value.Text, place))
        {
            return true;
        }

        if (!MayBeChange(key, value))
        {
            return false;
        }

        try
        {
            var message = value.IsAbsent ? new ConnectJson(null, null) : Read(value);
            return message is not null && TryAdd(KeyOf(key), message, value.IsAbsent, movesKey, place);
        }
        catch (InvalidDataException error)
        {
            plain.Reject(place, $"It cannot be read: {error.Message}.");
            return true;
        }
    }

    public IDeferredRecords? Flush()
    {
        var full = batch.Count > 0 ? batch : null;
        batch = full is null ? batch : new ChangeBatch(resolver);
        return full;
    }

    private static ConnectJson? Read(in MessagePart part) =>
        part.Record is { } record ? new ConnectJson(record, ".Value") : ConnectJson.Parse(part.Text);

    private static bool IsDebeziums(ConnectJson? part) =>
        part?.Schema?.Split('.') is [_, .., "Key" or "Value" or "Envelope"];

    /// <summary>A key that is a plain value, as <c>ExtractField</c> leaves it, is read as one column.</summary>
    private static ConnectJson? KeyOf(in MessagePart key) => key.IsAbsent ? null
        : Read(key)
        ?? new ConnectJson(new NestedRecord(new RecordShape([PlainKey]), [Encoding.UTF8.GetString(key.Text)]), null);

    private bool MayBeChange(in MessagePart key, in MessagePart value) =>
        value.Record is not null || key.Record is not null || key.Text is [(byte)'{', ..]
            || (HoldsRows ?? hasSeenChange)
        || (value.Text is [(byte)'{', ..] && HasConnectsNames(value.Text));

    private static bool HasConnectsNames(ReadOnlySpan<byte> json) =>
        json.IndexOf("\"payload\""u8) >= 0 || json.IndexOf("\"op\""u8) >= 0 || json.IndexOf("\"__"u8) >= 0;

    private bool TryAddOrders(ReadOnlySpan<byte> text, MessagePlace place)
    {
        if (OrderMessages.Read(text, options) is not { } read)
        {
            return false;
        }

        batch.Orders.AddRange(read.Orders.Select(order => new ShopMessage(order.ShopOf(options), order, place)));
        read.Problems.ForEach(problem => plain.Reject(place, problem));
        return true;
    }

    private bool TryAdd(ConnectJson? key, ConnectJson message, bool isTombstone, bool movesKey, MessagePlace place)
    {
        var change = ChangeEvent.Of(message.Record);
        var isDebeziums = change.IsMarked || IsDebeziums(message) || IsDebeziums(key);
        var keyCells = key?.Record is { } record ? RowCells.Of(record.Shape.Names, record.Values) : null;
        if (!(HoldsRows ?? (isDebeziums || IsKeyedRow(keyCells, change.Row))))
        {
            return TryAddPlain(message, place);
        }

        hasSeenChange = true;
        if (change.Source.Text("table") is { } name && name != table.Name)
        {
            table = table with { Name = name };
        }

        if (change.Operation is not ("t" or "m"))
        {
            Add(change, keyCells, isTombstone, movesKey, place, row => values.Read(
                row, message.Schema is not null, isDebeziums));
        }

        return true;
    }

    private bool TryAddPlain(ConnectJson message, MessagePlace place)
    {
        if (message is not { Schema: not null, Record: { } record })
        {
            return false;
        }

        plain.Add(record.Shape, record.Values, place);
        return true;
    }

    /// <summary>
    /// Flattened with no schema and no added fields, only the key shows a change feed. A till that keys its lines by
    /// store or by receipt must not have them replace one another, so the key must name a row, or the topic be named as
    /// Debezium does.
    /// </summary>
    private bool IsKeyedRow(RowCells? key, NestedRecord? row)
    {
        if (key is not { Count: > 0 } || (row is null && hasSeenChange))
        {
            return key is { Count: > 0 };
        }

        var isFlat = row is null || (key.Keys.All(row.Shape.Names.Contains) && !row.Values.Any(
            value => value is List<NestedRecord> { Count: > 0 }));
        var isOwnId = key.Keys.Any(
            column => TableNames.IsIdLike(column) && TableNames.Singular(table.Name) == TableNames.Stem(column));
        var hasItem = row?.Shape.Names.Any(values.NamesItem) == true;
        return isFlat && (key.Keys.Any(TableNames.NamesRow) || (isOwnId && !hasItem && topic.Count('.') >= 2));
    }

    private void Add(
        ChangeEvent change,
        RowCells? key,
        bool isTombstone,
        bool movesKey,
        MessagePlace place,
        Func<NestedRecord,
        RowCells> read)
    {
        var isDelete = change.Operation == "d" || change.Row is null;
        key = key is null ? KeyWithin(change, place) : Widened(key, change.Row);
        var rowKey = table.KeyOf(key);
        var followsItsDelete = isTombstone && rowKey == lastDeleted;
        lastDeleted = isDelete && !isTombstone ? rowKey : 0;
        if (isDelete)
        {
            if (!followsItsDelete)
            {
                var kind = movesKey ? ChangeKind.MoveAway : ChangeKind.Delete;
                batch.Rows.Add(new RowChange(table, rowKey, kind, place) { Order = change.Order });
            }

            return;
        }

        if (TableNames.NamesReferenceData(table.Name) && !change.Row!.Shape.Names.Any(values.NamesStockOrSale))
        {
            throw new InvalidDataException(
                $"{table.Name} is reference data. Read it as an SQL source of kind 'reference', not as a topic");
        }

        var cells = read(change.Row!);
        foreach (var (column, value) in key)
        {
            cells.TryAdd(column, value);
        }

        batch.Rows.Add(
            new RowChange(table, rowKey, change.Operation == "c" ? ChangeKind.Insert : ChangeKind.Upsert, place)
            {
                Row = (cells, [.. key.Keys]),
                Order = change.Order,
                Unchanged =
                [.. cells.Where(cell => DebeziumValues.Unavailable.Equals(cell.Value)).Select(cell => cell.Key)],
            });
    }

    /// <summary>
    /// With <c>message.key.columns</c>, lines are often keyed by their order. Their own id then tells them apart.
    /// </summary>
    private RowCells Widened(RowCells key, NestedRecord? row) =>
        row is not null && key.Keys.All(values.NamesManyRows) && row.Shape.Names.Any(values.NamesItem)
            && RowCells.Of(row.Shape.Names, row.Values).GetValueOrDefault("id") is { } id
            ? RowCells.Of(key.Append(new("id", id)))
            : key;

    /// <summary>For a table without a primary key: its <c>id</c>, or for a new row the message's own place.</summary>
    private static RowCells KeyWithin(ChangeEvent change, MessagePlace place)
    {
        var cells = change.Row is { } row ? RowCells.Of(row.Shape.Names, row.Values) : [];
        if (cells.Text("id") is not null)
        {
            return RowCells.Of(["id"], [cells["id"]]);
        }

        return change is { Operation: null or "c" or "r", Row: not null }
            ? RowCells.Of([PlainKey], [place.Origin])
            : throw new InvalidDataException(
                "it changes a row and has no key. Give the table a primary key, or set message.key.columns");
    }
}
