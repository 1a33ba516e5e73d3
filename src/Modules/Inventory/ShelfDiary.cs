namespace LiveInsight.Inventory;

/// <summary>
/// Notes one item's sales day by day, and when it was out of stock. Stock does not change on days when nothing happens,
/// so such days were out if the level before them was none, or if the count after them finds none. Entries come by
/// rising day.
/// </summary>
internal sealed class ShelfDiary(StockItem item, DayRange range)
{
    private readonly StockDays days = Empty((int)(range.Last - range.First + 1));

    // The day that entries are being taken for, and the one with entries before it; -1 for none.
    private int today = -1, previous = -1;
    private long soldToday;
    private bool wasEmpty = item.IsCounted && item.OnHand <= 0;
    private bool isFoundEmpty, isRestocked;

    private bool IsEmpty => item.IsCounted && item.OnHand <= 0;

    public void TakeCount(in StockEntry entry)
    {
        TurnTo(entry.Day);
        item.Take(entry.Count!.Value);
        (isFoundEmpty, isRestocked) = entry.IsSale ? (isFoundEmpty, true) : (IsEmpty, isRestocked || !IsEmpty);
    }

    public void TakeMove(in StockEntry entry)
    {
        if ((entry.Moved == 0 && entry.Sold == 0) || entry.IsNotGoods)
        {
            return;
        }

        TurnTo(entry.Day);
        item.Move(entry);
        isRestocked |= entry.Moved > 0;
        soldToday += entry.Sold;
        if (today < days.Units.Length)
        {
            days.Units[today] += (float)entry.Sold / Exact.Scale;
            days.Revenue[today] += (float)entry.Amount / Exact.Scale;
        }
    }

    public StockDays Finish()
    {
        CloseDay();
        if (wasEmpty)
        {
            Mark(previous + 1, int.MaxValue, Availability.Out);
        }

        return days;
    }

    private static StockDays Empty(int count) => new(new float[count], new float[count], new Availability[count]);

    private void TurnTo(long day)
    {
        if (day - range.First != today)
        {
            CloseDay();
            today = (int)(day - range.First);
        }
    }

    private void CloseDay()
    {
        if (today < 0)
        {
            return;
        }

        // Selling what the books do not have shows that a delivery was not recorded, and not that the shelf was empty.
        var hasSold = soldToday > 0;
        var areBooksWrong = wasEmpty && hasSold && !isRestocked;
        var wasOutMeanwhile = (wasEmpty && !areBooksWrong) || (isFoundEmpty && (!hasSold || isRestocked));
        if (wasOutMeanwhile)
        {
            Mark(previous + 1, today, Availability.Out);
        }

        if (IsEmpty && !hasSold)
        {
            Mark(today, today + 1, Availability.Out);
        }
        else if (item.IsCounted && item.OnHand == 0)
        {
            Mark(today, today + 1, Availability.SoldOut);
        }

        (previous, wasEmpty, isFoundEmpty, isRestocked, soldToday) = (today, IsEmpty, false, false, 0);
    }

    /// <summary>Days after the range have no place to be marked in.</summary>
    private void Mark(int first, int end, Availability state) =>
        days.Shelf.AsSpan(Math.Min(first, days.Shelf.Length)..Math.Min(end, days.Shelf.Length)).Fill(state);
}
