using System.Runtime.CompilerServices;

namespace LiveInsight.Ingestion;

/// <summary>
/// Reads a row's fields as a plan says. The first cell that cannot be read leaves its <see cref="Problem"/>.
/// </summary>
internal sealed class Cells
{
    private readonly Plan plan;
    private readonly int[] columns = new int[Fields.All.Length];
    private readonly string?[] constants = new string?[Fields.All.Length];
    private readonly DecimalMark[] marks = new DecimalMark[Fields.All.Length];
    private readonly bool[] isNegated = new bool[Fields.All.Length];
    private readonly bool[] inCents = new bool[Fields.All.Length];
    private readonly (int Column, int Sign, DecimalMark Mark)[]?[] addends =
        new (int, int, DecimalMark)[]?[Fields.All.Length];
    private readonly char[] lastTime = new char[40];
    private readonly bool hasBusinessDate;
    private int lastTimeLength = -1;
    private Moment lastMoment;
    private (string Name, Zone? Zone) lastZone = ("", null);
    private string? currency;

    /// <param name="header">The plan's, or one with some of its columns.</param>
    public Cells(Plan plan, Header header)
    {
        this.plan = plan;
        hasBusinessDate = plan.ColumnOf(Field.Date) is >= 0 and var date
            && Words.IsBusinessDate(plan.Header.Keys[date]);
        Array.Fill(columns, -1);
        Array.Fill(marks, DecimalMark.Point);
        int Place(int column) =>
            header == plan.Header || header.IsMissing ? column : header.IndexOf(plan.Header.Names[column]);
        DecimalMark MarkOf(int column) => plan.DecimalMarks.GetValueOrDefault(column, DecimalMark.LikelyPoint);
        foreach (var (field, source) in plan.Sources)
        {
            columns[(int)field] = Place(source.Column);
            marks[(int)field] = MarkOf(source.Column);
            isNegated[(int)field] = source.Sign < 0;
            addends[(int)field] = source.Addends.Count == 0 && source.Sign > 0
                ? null
                : [.. source.Addends.Select(addend => (Place(addend.Column), addend.Sign, MarkOf(addend.Column)))];
            inCents[(int)field] = source.Marks.HasFlag(Marks.Cents);
        }

        foreach (var (field, value) in plan.Constants)
        {
            constants[(int)field] = value;
        }
    }

    public Row Row { get; private set; } = new();

    public string? Problem { get; private set; }

    /// <summary>The currency that a number of this row showed.</summary>
    public string? Currency => currency;

    public ReadOnlySpan<char> this[Field field]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => columns[(int)field] is >= 0 and var column ? Row[column] : constants[(int)field];
    }

    /// <summary>The cell of one of the columns that a field has after its first.</summary>
    public ReadOnlySpan<char> Further(Field field, int index) => Row[addends[(int)field]![index].Column];

    public void Start(Row row)
    {
        Row = row;
        Problem = null;
        currency = null;
    }

    public void Fail(string problem) => Problem ??= problem;

    public void Fail(Field field, string complaint) =>
        Fail($"{plan.NameOf(field)} is '{Words.Shown(this[field])}', {complaint}");

    /// <summary>Scaled, or <see cref="Column.Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Number(Field field)
    {
        var first = this[field] is { IsEmpty: false } cell
            ? Number(field, cell, columns[(int)field], marks[(int)field])
            : Column.Missing;
        return addends[(int)field] is null ? first : WithAddends(field, first);
    }

    public bool? Flag(Field field)
    {
        var flag = Words.FlagOf(this[field]);
        if (flag is null && !Words.IsBlankValue(this[field]))
        {
            Fail(field, "which is neither true nor false.");
        }

        return flag;
    }

    public Zone? Zone()
    {
        var name = this[Field.TimeZone];
        if (Words.IsBlankValue(name))
        {
            return null;
        }

        lastZone = name.SequenceEqual(lastZone.Name) ? lastZone : (name.ToString(), ZoneNames.Find(name.ToString()));
        if (lastZone.Zone is null && !ZoneNames.TryAbbreviation(Letters.Key(name), out _))
        {
            Fail(Field.TimeZone, "which is not a time zone. Use a name such as Europe/Madrid.");
        }

        return lastZone.Zone;
    }

    /// <summary>Null when the row has none.</summary>
    public Moment? Time()
    {
        var cell = DateText(Field.Time);
        if (columns[(int)Field.Date] >= 0 || constants[(int)Field.Date] is not null)
        {
            return DateAndClock(DateText(Field.Date), cell);
        }

        // The lines of a receipt share their time.
        if (cell.Length == lastTimeLength && cell.SequenceEqual(lastTime.AsSpan(0, lastTimeLength)))
        {
            return lastMoment;
        }

        var moment = Words.IsBlankValue(cell) ? null : Resolve(Field.Time, TimeParser.Parse(cell));
        if (moment is not null && cell.TryCopyTo(lastTime))
        {
            (lastTimeLength, lastMoment) = (cell.Length, moment.Value);
        }

        return moment;
    }

    /// <summary>
    /// Microseconds, or <see cref="Column.Missing"/>. It only orders versions, so a time with no offset is taken as
    /// written.
    /// </summary>
    public long UpdatedAt() => Words.IsBlankValue(this[Field.UpdatedAt])
        ? Column.Missing
        : Resolve(Field.UpdatedAt, TimeParser.Parse(this[Field.UpdatedAt]))?.Micros ?? Column.Missing;

    /// <summary>The mapped cells, for a reject. People and devices are left out.</summary>
    public string Describe() => string.Join("; ", plan.Sources.Keys
        .Where(field => field is not (Field.Device or Field.Customer or Field.Seller or Field.Sensor or Field.Loyalty)
            && !this[field].IsEmpty)
        .Select(field => $"{plan.NameOf(field)}={Shown(field)}"));

    private string Shown(Field field) =>
        Words.Shown(field == Field.Payment ? Words.WithoutCardDigits(this[field]) : this[field]);

    private long WithAddends(Field field, long sum)
    {
        foreach (var (column, sign, mark) in addends[(int)field]!)
        {
            if (Row[column] is { IsEmpty: false } cell
                && Number(field, cell, column, mark) is not Column.Missing and var value)
            {
                sum = checked((sum == Column.Missing ? 0 : sum) + (sign * value));
            }
        }

        return isNegated[(int)field] && sum != Column.Missing ? -sum : sum;
    }

    /// <summary>A year, a month and a day that stand apart are put together.</summary>
    private ReadOnlySpan<char> DateText(Field field) =>
        addends[(int)field] is { } parts && !this[field].IsEmpty ? Joined(field, parts) : this[field];

    private string Joined(Field field, (int Column, int Sign, DecimalMark Mark)[] parts) =>
        string.Join(' ', parts.Select(part => NameKey.Tidy(Row[part.Column]).ToString())
            .Prepend(NameKey.Tidy(this[field]).ToString()));

    private long Number(Field field, ReadOnlySpan<char> cell, int column, DecimalMark columnMark)
    {
        var mark = Row.IsNumber(column) ? DecimalMark.Point : columnMark;
        if (NumberText.TryRead(cell, mark, out var value, ref currency))
        {
            return inCents[(int)field] ? value / 100 : value;
        }

        if (!Words.IsBlankValue(cell) && !(Words.IsError(cell) && IsRedundant(field)))
        {
            Fail($"{plan.NameOf(field)} is '{Words.Shown(cell)}', " + NumberText.Parse(cell) switch
            {
                null => "which is not a number. Write it as 1234.50.",
                { } number when number.Under(mark) is not null =>
                    "which has more than twelve digits before the point. Check it.",
                { IsAmbiguous: true } => "which could have decimals or thousands. Set decimal_mark to point or comma.",
                _ => $"but its column has decimal {(mark == DecimalMark.Comma ? "commas" : "points")}. Write it like "
                    + "the others.",
            });
        }

        return Column.Missing;
    }

    /// <summary>Of quantity, price and amount, a line can do without one: the other two give its revenue.</summary>
    private bool IsRedundant(Field field) =>
        field is Field.Quantity or Field.UnitPrice or Field.Amount && addends[(int)field] is null
        && plan.Has(Field.Quantity) && plan.Has(Field.UnitPrice) && plan.Has(Field.Amount);

    private Moment? DateAndClock(ReadOnlySpan<char> dateCell, ReadOnlySpan<char> clockCell)
    {
        var clock = TimeParser.ParseClock(clockCell);
        if (clock is { HasDate: true, Day: not <= 0 })
        {
            return Resolve(Field.Time, clock);
        }

        if (Words.IsBlankValue(dateCell) && Words.IsBlankValue(clockCell))
        {
            return null;
        }

        if (clock is null && !Words.IsBlankValue(clockCell))
        {
            Fail(Field.Time, "which is not a time of day. Write it as 14:30.");
        }

        var date = TimeParser.Parse(dateCell);
        if (date is not { } day || clock is not { } time)
        {
            return Resolve(Field.Date, date);
        }

        var moment = Resolve(Field.Date, day with { Clock = time.Clock, Offset = time.Offset, Zone = time.Zone });
        return hasBusinessDate && moment is { IsWallClock: true } local ? local with { IsBusinessDate = true } : moment;
    }

    private Moment? Resolve(Field field, TimeText? text)
    {
        if (text is { } time && time.DayUnder(plan.DayOrder) is { } day)
        {
            time.Offset ??= time.Clock is null ? null : plan.Offset;
            var micros =
                (day * EventTime.MicrosPerDay) + (time.Clock ?? 0) - ((time.Offset ?? 0) * EventTime.MicrosPerSecond);
            return new Moment(micros, time.Offset is null, time.Zone)
            {
                Offset = time.Offset ?? 0,
                IsDateOnly = time.Clock is null,
            };
        }

        Fail(field, text?.Numbers is null ? "which is not a date. Write it as 2025-03-01 14:30."
            : plan.DayOrder == DayOrder.Unsettled
                ? "which could be day first or month first. Pass --date-order dmy or --date-order mdy."
            : $"which is no date in the order {Fields.Spell(plan.DayOrder)}. Check it, and --date-order.");
        return null;
    }
}

internal readonly record struct Moment(long Micros, bool IsWallClock, Zone? Zone)
{
    /// <summary>Seconds ahead of UTC, as it was written.</summary>
    public int Offset { get; init; }

    public bool IsDateOnly { get; init; }

    public bool IsBusinessDate { get; init; }
}
