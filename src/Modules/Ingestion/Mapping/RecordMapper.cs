namespace LiveInsight.Ingestion;

/// <summary>Turns records into a parcel's events and rejects.</summary>
/// <param name="planFor">The plan for a header, given a record that has it.</param>
internal sealed class RecordMapper(Func<Header, Record, Plan> planFor, Lazy<IDeviceHasher> hasher, LimitSettings limits)
{
    private const int MostHeaders = 1_000;
    private const int MostOpenOrders = 20_000;

    private readonly Dictionary<Header, RowMapper> mappers = [];
    private readonly Dictionary<long, Order> orders = [];
    private (Header? Header, RowMapper? Mapper) last;
    private readonly Queue<long> openOrders = new();
    private readonly VersionMarker versions = new();
    private bool ordersAreNoted;

    /// <summary>The rows that a new batch makes room for.</summary>
    public int Capacity { get; set; } = 16;

    /// <summary>Reading a file, where rows that sum up others are no records and a plan holds throughout.</summary>
    public bool IsFile { get; init; }

    /// <summary>The positions of the rows that were passed over as totals.</summary>
    public List<long> TotalRows { get; } = [];

    /// <summary>Reads a table through for what its orders state, as their lines need not be adjacent.</summary>
    /// <param name="doneUpTo">The position up to which an earlier reading gave out the sums.</param>
    public void NoteOrders(Table table, long doneUpTo)
    {
        foreach (var record in table.Read())
        {
            if (record.Count == 1 && record[0].Header.LinesPrefix is null
                && MapperFor(record[0].Header, record) is { HasOrders: true } mapper && mapper.Plan.IsLine(record[0]))
            {
                Note(mapper, record[0], record.Position);
            }
        }

        foreach (var order in orders.Values.Where(order => order.Position <= doneUpTo))
        {
            order.Exhaust();
        }

        ordersAreNoted = true;
    }

    /// <summary>A warning of the lines that were left out as unpaid; null if there were none.</summary>
    public string? DescribeUnpaid()
    {
        var statuses = mappers.Values.SelectMany(mapper => mapper.Unpaid).OrderByDescending(status => status.Value)
            .ToList();
        var counts = statuses.Select(status => FormattableString.Invariant($"{status.Value:N0} '{status.Key}'"));
        return statuses.Count == 0
            ? null
            : $"Lines that are unpaid are not counted: {string.Join(", ", counts)}. They count once a later export "
                + $"shows them as paid, or with --set \"counted={statuses[0].Key}\".";
    }

    public void ForgetOrders()
    {
        orders.Clear();
        openOrders.Clear();
    }

    /// <summary>A failure of any kind costs only this record.</summary>
    public void Map(Record record, Parcel parcel, long origin)
    {
        Span<int> rowsBefore = stackalloc int[parcel.Batches.Count];
        for (var index = 0; index < rowsBefore.Length; index++)
        {
            rowsBefore[index] = parcel.Batches[index].Count;
        }

        var rejectsBefore = parcel.Rejects.Count;
        try
        {
            MapRows(record, parcel, origin);
        }
        catch (Exception error) when (error is not (RefusalException or OperationCanceledException
            or OutOfMemoryException or IOException))
        {
            for (var index = 0; index < parcel.Batches.Count; index++)
            {
                parcel.Batches[index].Truncate(index < rowsBefore.Length ? rowsBefore[index] : 0);
            }

            parcel.Rejects.RemoveRange(rejectsBefore, parcel.Rejects.Count - rejectsBefore);
            var reason = $"It could not be read ({error.GetType().Name}). Check its values.";
            parcel.Rejects.Add(new Reject(parcel.DescribePosition(record.Position), reason));
        }
    }

    private void MapRows(Record record, Parcel parcel, long origin)
    {
        versions.StartRecord();
        if (record.Problem is { } problem)
        {
            parcel.Rejects.Add(new Reject(parcel.DescribePosition(record.Position), problem));
        }

        Order? nested = null;
        for (var index = 0; index < record.Count && record[0].Header.LinesPrefix is not null; index++)
        {
            if (MapperFor(record[index].Header, record) is { HasOrders: true } mapper)
            {
                mapper.Cells.Start(record[index]);
                (nested ??= new Order(record.Position)).Note(mapper.Cells, mapper.Plan);
            }
        }

        var hasLine = false;
        for (var index = 0; index < record.Count; index++)
        {
            var mapper = MapperFor(record[index].Header, record);
            if (mapper.Plan.IsLine(record[index]))
            {
                var order = mapper.HasOrders ? nested ?? OrderOf(mapper, record[index], record.Position) : null;
                mapper.IsFurtherLine = hasLine;
                var rejects = parcel.Rejects.Count;
                Map(mapper, record[index], record.Position, parcel, origin, order);
                hasLine |= parcel.Rejects.Count == rejects;
            }
        }

        if (last.Mapper is { Plan.IsProvisional: true } && !IsFile)
        {
            mappers.Remove(last.Header!);
            last = default;
        }
    }

    private static long KeyOf(RowMapper mapper, long position)
    {
        var cells = mapper.Cells;
        return cells[Field.Transaction].IsEmpty ? position
            : mapper.Plan.Layout is { IsComplete: true } ? NameKey.Of(SaleLine.Transaction, cells[Field.Transaction])
            : KeyHash.Combine(NameKey.Of(SaleLine.Transaction, cells[Field.Transaction])
                + NameKey.Of(SaleLine.Store, cells[Field.Store])
                + NameKey.Of(SaleLine.Till, cells[Field.Till]),
                (cells.Time()?.Micros ?? 0) / EventTime.MicrosPerDay);
    }

    private void Map(RowMapper mapper, Row row, long position, Parcel parcel, long origin, Order? order)
    {
        if (mapper.Plan.Refusal is { } refusal)
        {
            parcel.Rejects.Add(new Reject(parcel.DescribePosition(position), refusal.Message));
            return;
        }

        if (mapper.Schema is null)
        {
            return;
        }

        var batch = parcel.For(mapper.Schema, Capacity);
        var first = batch.Count;
        if (first == 0)
        {
            batch.Names.Expect(Capacity / 2);
        }

        try
        {
            mapper.Cells.Start(row);
            var isVersion = VersionMarker.IsVersion(mapper, row);
            mapper.Write(row, batch, order, isVersion);
            if (isVersion)
            {
                versions.Mark(batch, first, continuesAbove: IsFile && row.Header.LinesPrefix is null);
            }

            parcel.LineRule = mapper.Plan.Instructions.Lines;
        }
        catch (OverflowException)
        {
            batch.Keep([.. Enumerable.Range(0, first)]);
            mapper.Cells.Fail("Its order's figures come to more than twelve digits before the point. Check them.");
        }

        var (problem, content) = mapper.Cells.Problem is { } found ? (found, mapper.Cells.Describe()) : default;
        if (IsFile && (problem is not null
            || (batch[EventColumns.Time, first] == Column.Missing && mapper.Plan.Sources.ContainsKey(Field.Time)))
            && mapper.IsTotalRow(row))
        {
            TotalRows.Add(position);
            batch.Keep([.. Enumerable.Range(0, first)]);
        }
        else if (problem is not null)
        {
            parcel.Rejects.Add(new Reject(parcel.DescribePosition(position), problem, content));
            parcel.Damaged.Add(NameKey.Of(SaleLine.Transaction, mapper.Cells[Field.Transaction]));
        }

        for (var added = first; added < batch.Count; added++)
        {
            batch[EventColumns.Position, added] = position;
            if (origin != 0)
            {
                batch[EventColumns.Origin, added] = origin;
            }
        }
    }

    private Order OrderOf(RowMapper mapper, Row row, long position)
    {
        mapper.Cells.Start(row);
        var key = KeyOf(mapper, position);
        if (ordersAreNoted && orders.TryGetValue(key, out var noted))
        {
            return noted;
        }

        // On a stream the lines of an order come one by one, among those of others, and the first takes all of its
        // sums.
        if (!ordersAreNoted && !orders.ContainsKey(key))
        {
            openOrders.Enqueue(key);
            if (openOrders.Count > MostOpenOrders)
            {
                orders.Remove(openOrders.Dequeue());
            }
        }

        return Note(mapper, row, position);
    }

    private Order Note(RowMapper mapper, Row row, long position)
    {
        mapper.Cells.Start(row);
        var key = KeyOf(mapper, position);
        var order = orders.TryGetValue(key, out var known) ? known : orders[key] = new Order(position);
        mapper.Cells.Start(row);
        order.Note(mapper.Cells, mapper.Plan);
        return order;
    }

    private RowMapper MapperFor(Header header, Record record)
    {
        if (header == last.Header)
        {
            return last.Mapper!;
        }

        if (!mappers.TryGetValue(header, out var mapper))
        {
            if (mappers.Count == MostHeaders)
            {
                mappers.Clear();
            }

            mappers[header] = mapper = new RowMapper(planFor(header, record), header, hasher, limits);
        }

        last = (header, mapper);
        return mapper;
    }
}
