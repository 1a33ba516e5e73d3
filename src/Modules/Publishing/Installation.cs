namespace LiveInsight.Publishing;

/// <summary>Names this store in what it publishes, so that two stores never write over each other.</summary>
internal static class Installation
{
    private const string Entry = "publishing.installation";

    public static string Of(IStore store) => store.Read(reader => reader.GetState(Entry)) ?? store.Write(writer =>
    {
        var id = writer.GetState(Entry) ?? Guid.NewGuid().ToString("N");
        writer.SetState(Entry, id);
        return id;
    });
}
