namespace LiveInsight.Pipeline;

internal static class RejectEntry
{
    private static readonly ColumnList List = new();

    public static readonly Column Number = List.Whole("reject");
    public static readonly Column Delivery = List.Whole("delivery");
    public static readonly Column ReceivedAt = List.Whole("received_at");
    public static readonly Column Source = List.Text("source");
    public static readonly Column Place = List.Text("place");
    public static readonly Column Reason = List.Text("reason");
    public static readonly Column Content = List.Text("content");

    public static readonly TableSchema Schema = new("rejects", List.All);
}
