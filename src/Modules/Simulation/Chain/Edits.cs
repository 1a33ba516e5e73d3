namespace LiveInsight.Simulation.Chain;

/// <summary>
/// Transactions that change after they were made: web orders that lose a line or are cancelled, and voids at a till.
/// </summary>
internal sealed class Edits
{
    private const double Shortened = 0.06, Cancelled = 0.015, Voided = 0.003, VoidedByLax = 0.02;

    private readonly PriorityQueue<(Ticket Version, IEnumerable<TicketLine> Removed), DateTimeOffset> waiting = new();

    /// <summary>Gives the ticket to write now. If it is going to change, its next version waits here.</summary>
    public Ticket Plan(Ticket ticket, Dice dice)
    {
        var isOnline = ticket.Branch.IsOnline;
        var isVoid = dice.Chance(isOnline ? Cancelled : ticket.Seller == Staff.Lax ? VoidedByLax : Voided);
        var isShortened = isOnline && ticket.Lines.Count > 1 && dice.Chance(Shortened);
        if (ticket.IsReturn || !(isVoid || isShortened))
        {
            return ticket;
        }

        var changesAt = ticket.Time.AddMinutes(isOnline ? 10 + dice.Below(80) : 1 + dice.Below(3));
        var next = ticket with
        {
            UpdatedAt = changesAt,
            IsVoid = isVoid,
            Lines = isVoid ? ticket.Lines : [.. ticket.Lines.SkipLast(1)],
        };
        waiting.Enqueue((next, isVoid ? ticket.Lines : ticket.Lines.TakeLast(1)), changesAt);
        return ticket with { UpdatedAt = ticket.Time };
    }

    /// <summary>The versions that were made before an instant, each with the lines that go back on the shelf.</summary>
    public IEnumerable<(Ticket Version, IEnumerable<TicketLine> Removed)> Due(DateTimeOffset time)
    {
        while (waiting.TryPeek(out _, out var changesAt) && changesAt < time)
        {
            yield return waiting.Dequeue();
        }
    }
}
