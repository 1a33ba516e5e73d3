using LiveInsight.Contracts;

namespace LiveInsight.Alerts;

/// <summary>A subscriber's name, and which messages it gets.</summary>
/// <param name="TakesEverything">Offers too, without naming them.</param>
internal sealed record Route(string Name, SubscriberSettings Settings, bool TakesEverything = false)
{
    public bool Admits(Letter letter, ReferenceSnapshot reference) =>
        TakesEverything || (letter.Message is OfferTriggered ? Names(letter.Rule) : AdmitsAlert(letter, reference));

    private bool AdmitsAlert(Letter letter, ReferenceSnapshot reference) =>
        (Settings.Rules.Count == 0 || Names(letter.Rule))
            && letter.Severity >= Settings.Severity
            && (Settings.Resolved || letter.Message is not AlertResolved)
            && (Settings.Stores.Count == 0
                || reference.Spellings(Settings.Stores).Contains(NameKey.Of(SaleLine.Store, letter.Store)));

    private bool Names(string rule) => Settings.Rules.Contains(rule, StringComparer.OrdinalIgnoreCase);
}
