namespace LiveInsight.Mall;

/// <summary>The table <c>traces</c>, as columns.</summary>
internal static class TraceRows
{
    private static readonly ColumnList List = new();

    public static readonly Column Day = List.Whole("local_day"), Offset = List.Whole("utc_offset");
    public static readonly Column Clock = List.Whole("time_zone"), Device = List.Whole("device");
    public static readonly Column[] Places = [.. Place.Columns.Select(column => List.Whole(column.Name))];
    public static readonly Column IsWeak = List.Whole("is_weak"), First = List.Whole("first_at"),
        Last = List.Whole("last_at");
    public static readonly Column Readings = List.Whole("readings"), IsRandomised = List.Whole("is_random_mac");
    public static readonly Column IsSession = List.Whole("is_session"), Revision = List.Whole("revision");
    public static readonly Column Ticks = List.Whole("ticks"), Rssi = List.Exact("rssi", ColumnTraits.Optional);
    public static readonly Column IsPlaced = List.Whole("is_placed");

    public static readonly TableSchema Schema = new("traces", List.All);

    /// <summary>Adds a placed trace that begins with a reading.</summary>
    public static int Begin(ColumnBatch rows, in Reading reading, Place place, bool isWeak)
    {
        var (row, time) = (rows.AddRows(), reading.Time);
        (rows[Day, row], rows[Offset, row], rows[Clock, row], rows[First, row]) =
            (time.Day, time.Offset, time.TimeZone, time.At);
        (rows[Device, row], rows[IsRandomised, row]) = (reading.Device, reading.IsRandomised ? 1 : 0);
        (rows[IsWeak, row], rows[IsPlaced, row]) = (isWeak ? 1 : 0, 1);
        for (var index = 0; index < Places.Length; index++)
        {
            rows[Places[index], row] = place[index];
        }

        return row;
    }

    public static Trace Read(ColumnBatch rows, int row) => new()
    {
        Place = new Place(rows[Places[0], row], rows[Places[1], row], rows[Places[2], row], rows[Places[3], row]),
        First = new Moment(rows[First, row], rows[Offset, row], rows[Clock, row]),
        Last = rows[Last, row],
        Readings = rows[Readings, row],
        Ticks = rows[Ticks, row],
        Rssi = rows[Rssi, row],
        IsRandomised = rows[IsRandomised, row] == 1,
        IsWeak = rows[IsWeak, row] == 1,
        IsSession = rows[IsSession, row] == 1,
        IsPlaced = rows[IsPlaced, row] == 1,
    };
}
