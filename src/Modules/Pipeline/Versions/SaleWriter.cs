using static LiveInsight.Core.EventColumns;

namespace LiveInsight.Pipeline;

/// <summary>
/// Writes a lane of sales: new lines as any other events, and the rest as repeats, versions or lines that are held.
/// </summary>
internal sealed class SaleWriter(
    EarlierEvents earlierEvents, EventWriter events, HistoryEditor history, Format1Lines format1)
{
    public void Write(IStoreWriter store, Lane lane, IReadOnlyList<SubmissionPart> parts)
    {
        var lines = lane.Events;
        VersionTable.Expect(store, SaleLine.Schema.Stored.Where(lines.HasValues));
        format1.Adopt(store, lines, parts);
        WriteWithinBound(store, lane, parts);
    }

    /// <summary>
    /// Lines that meet too much of history are written half of their transactions at a time, to bound memory.
    /// </summary>
    private void WriteWithinBound(IStoreWriter store, Lane lane, IReadOnlyList<SubmissionPart> parts)
    {
        if (earlierEvents.LoadUnlessTooMany(store, lane) is { } earlier)
        {
            Write(store, lane, parts, earlier);
            return;
        }

        foreach (var half in lane.Halves(parts))
        {
            WriteWithinBound(store, half, parts);
            half.Release();
        }
    }

    private void Write(IStoreWriter store, Lane lane, IReadOnlyList<SubmissionPart> parts, ColumnBatch earlier)
    {
        var lines = lane.Events;
        var versioned = earlierEvents.FindVersioned(store, lines);
        var router = new Router(lines, parts);
        var routes = versioned.Count + lane.Contested.Count == 0 && router.OnlyAddsTo(earlier)
            ? []
            : router.Sort(store, earlier, versioned, lane.Contested);
        if (Array.TrueForAll(routes, route => route == Route.Plain))
        {
            events.Write(store, lane, parts, earlier);
            return;
        }

        RecordRepeats(store, lines, RowsOn(routes, Route.Repeat), earlier, parts);
        if (RowsOn(routes, Route.Plain) is { Length: > 0 } plain)
        {
            var rest = new Lane(lane.Handler, lines.Take(plain));
            rest.Aggregate(parts);
            earlier.Keep(KeyIndex.Of(rest.Events.Values(GroupKey)).Find(earlier.Values(GroupKey)));
            events.Write(store, rest, parts, earlier);
            rest.Release();
        }

        earlier.Release();
        ApplyVersions(store, lines, RowsOn(routes, Route.Version), parts);
        Hold(store, lines.Take(RowsOn(routes, Route.Hold)), parts);
    }

    private static int[] RowsOn(Route[] routes, Route wanted)
    {
        var rows = new List<int>();
        for (var row = 0; row < routes.Length; row++)
        {
            if (routes[row] == wanted)
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    private static void RecordRepeats(
        IStoreWriter store, ColumnBatch lines, int[] rows, ColumnBatch earlier, IReadOnlyList<SubmissionPart> parts)
    {
        var (repeated, partOf) = (new KeyIndex(), new List<SubmissionPart>());
        foreach (var row in rows)
        {
            var part = parts[(int)lines[EventColumns.Part, row]];
            part.Duplicates += 1 - lines[SaleLine.IsShare, row];
            if (repeated.Add(lines[GroupKey, row]) == partOf.Count)
            {
                partOf.Add(part);
            }
        }

        // The stored lines are the same ones, and are numbered already.
        var repeats = new ColumnBatch(Repeat.Schema, rows.Length);
        for (var row = 0; row < earlier.Count && rows.Length > 0; row++)
        {
            if (repeated.IndexOf(earlier[GroupKey, row]) is >= 0 and var group)
            {
                Repeat.Add(repeats, earlier, row, earlier[Occurrence, row], partOf[group].DeliveryId,
                    partOf[group].Submission.Parcel.Member);
            }
        }

        store.Append(repeats);
        repeats.Release();
    }

    private void ApplyVersions(IStoreWriter store, ColumnBatch lines, int[] rows, IReadOnlyList<SubmissionPart> parts)
    {
        if (rows.Length == 0)
        {
            return;
        }

        var (incoming, statements) = (lines.Take(rows), new StatementIds(lines, parts));
        var set = TransactionSet.Load(store, DayRange.Of(incoming), KeyIndex.Of(incoming.Values(GroupKey)).Keys);
        var placed = rows.Zip(set.Add(incoming), (row, inSet) => (Row: row, InSet: inSet)).ToList();
        store.WithNames(set.Rows);

        // Each flat line is a statement of its own, with the further rows of its split payment.
        var flatLine = 0;
        foreach (var statement in placed.GroupBy(one => (
            Statement: statements[one.Row],
            Line: statements.IsVersion(one.Row) ? 0 : flatLine += 1 - (int)lines[SaleLine.IsShare, one.Row],
            Group: lines[GroupKey, one.Row])))
        {
            var (first, members) = (statement.First().Row, statement.Select(one => one.InSet).ToList());
            var part = parts[(int)lines[EventColumns.Part, first]];
            var effect = statements.IsVersion(first)
                ? MessageEffect.Of(set, members, part, format1.HasFilled(store))
                : Effect.Update;
            var isDamaged =
                part.Damaged.Contains(NameKey.Of(SaleLine.Transaction, lines.GetText(SaleLine.Transaction, first)));
            if (effect != Effect.Update && isDamaged)
            {
                DamagedVersion.Apply(
                    set, members, part, part.Submission.Parcel.DescribePosition(lines[Position, first]));
            }
            else
            {
                set.Apply(effect, members, part);
            }
        }

        set.Save(store, history);
    }

    private void Hold(IStoreWriter store, ColumnBatch held, IReadOnlyList<SubmissionPart> parts)
    {
        for (var row = 0; row < held.Count; row++)
        {
            held[EventColumns.Delivery, row] = parts[(int)held[EventColumns.Part, row]].DeliveryId;
            held[SaleLine.Effect, row] = (long)Effect.Held;
        }

        history.AddVersions(store, held);
    }
}
