namespace LiveInsight.Core;

/// <summary>What a person does with alerts.</summary>
internal interface IAlertDesk
{
    /// <summary>
    /// Open ones first, the critical and then the newest at the top. The filters name dimensions of the <c>alerts</c> dataset.
    /// </summary>
    ResultTable List(IReadOnlyList<Filter> where, int limit);

    /// <summary>Says that someone is dealing with it. Gives its row.</summary>
    ResultTable Acknowledge(long id, Caller caller);

    /// <summary>Closes it by hand. Gives its row.</summary>
    ResultTable Resolve(long id, Caller caller);

    /// <summary>Each rule in plain words, with its limits as tuned.</summary>
    /// <param name="days">Also counts the alerts that each would have raised in the last so many days of sales.</param>
    ResultTable Rules(int? days = null, CancellationToken cancel = default);

    /// <summary>The messages that a subscriber kept refusing, newest first.</summary>
    ResultTable Undelivered(int limit);
}
