using System.Globalization;

namespace LiveInsight.Trade;

/// <summary>
/// Words a change: "Down 4,210 on last year. Harbour is 3,100 of that, mostly Bakery: fewer baskets, at the same
/// spend."
/// </summary>
internal sealed class Sentence(string? currency, decimal change, IReadOnlyList<LeftOutStore> absences)
{
    private readonly List<Filter> path = [];

    public List<Phrase> Phrases { get; } = [];

    /// <summary>The one that moved most in the direction of the whole.</summary>
    public Mover? Largest(IEnumerable<Mover> movers) => movers
        .Where(mover => change != 0 && Math.Sign(mover.Change) == Math.Sign(change))
        .OrderByDescending(mover => Math.Abs(mover.Change))
        .ThenBy(mover => mover.Value, StringComparer.Ordinal)
        .FirstOrDefault();

    /// <summary>The largest move against the whole, when it is larger than the whole.</summary>
    public Mover? Counterweight(IEnumerable<Mover> movers) => movers
        .Where(mover => mover.Change * Math.Sign(change) < -Math.Abs(change))
        .OrderByDescending(mover => Math.Abs(mover.Change))
        .ThenBy(mover => mover.Value, StringComparer.Ordinal)
        .FirstOrDefault();

    public void Contrast(Mover leader, Mover opposite)
    {
        foreach (var (joint, mover) in new[] { (" ", leader), (", while ", opposite) })
        {
            path.Clear();
            Say(joint);
            Introduce(mover);
            Say(mover.Change > 0 ? " is up " : " is down ");
            Amount(mover.Change);
        }

        Say(".");
    }

    public void Open(Comparison period)
    {
        if (change == 0)
        {
            Say($"Level with {period.Against}");
        }
        else
        {
            Say(change > 0 ? "Up " : "Down ");
            Amount(change);
            Say($" on {period.Against}");
        }

        Say(period.Weeks is var (weeks, _) ? $", taken as {weeks} weeks too" : "");
    }

    /// <summary>Whether it is a store that did not trade through both periods, which is cause enough.</summary>
    public bool IsExplained(Mover mover) => RemarkOn(mover).Length > 0;

    public void Lead(Mover leader)
    {
        Say(" ");
        Introduce(leader);
        var isAllOrMore = Math.Abs(leader.Change) > Math.Abs(change);
        Say(isAllOrMore ? $" alone is {(change > 0 ? "up" : "down")} " : " is ");
        Amount(leader.Change);
        Say(isAllOrMore ? "" : " of that");
    }

    public void Narrow(Mover part, Mover whole)
    {
        var isMost = Math.Abs(part.Change) * 2 > Math.Abs(whole.Change);
        Say(path.Count > 1 ? ", above all " : isMost ? ", mostly " : ", led by ");
        Link(part);
    }

    public void Close(string? baskets) => Say(baskets is null ? "." : $": {baskets}.");

    private string RemarkOn(Mover mover) =>
        absences.FirstOrDefault(each => mover.Dimension == "store" && (each.Store ?? "") == mover.Value)?.Reason switch
        {
            Absence.Opened => ", which is new,",
            Absence.Closed => ", which has closed,",
            Absence.Paused => ", which was shut for a time,",
            _ => "",
        };

    private void Introduce(Mover mover)
    {
        Link(mover);
        Say(RemarkOn(mover));
    }

    private void Say(string text)
    {
        if (text.Length > 0)
        {
            Phrases.Add(new Phrase(text));
        }
    }

    private void Amount(decimal amount)
    {
        var size = Math.Abs(amount);
        var text = size.ToString(size >= 100 ? "N0" : "N2", CultureInfo.InvariantCulture);
        Phrases.Add(new Phrase(currency is null ? text : $"{text} {currency}", size));
    }

    private void Link(Mover mover)
    {
        path.Add(new Filter(mover.Dimension, [mover.Value]));
        Phrases.Add(new Phrase(mover.Name, Where: [.. path]));
    }
}
