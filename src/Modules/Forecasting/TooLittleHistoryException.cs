namespace LiveInsight.Forecasting;

/// <summary>There is nothing yet to learn from. That is no fault of the server's.</summary>
internal sealed class TooLittleHistoryException(string message) : RefusalException(message);
