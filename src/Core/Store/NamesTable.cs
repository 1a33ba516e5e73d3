namespace LiveInsight.Core;

/// <summary>The text behind every <see cref="NameKey"/>.</summary>
internal static class NamesTable
{
    private static readonly ColumnList List = new();

    public static readonly Column Key = List.Whole("name_key");
    public static readonly Column Text = List.Text("name");

    public static readonly TableSchema Schema = new("names", List.All);

    /// <summary>Gives how many of them there were.</summary>
    public static long ForgetNames(this IStoreWriter store, params ReadOnlySpan<long> keys) =>
        store.Execute($"DELETE FROM names WHERE {store.IsIn(Key, keys)}");

    /// <summary>A subquery of the keys whose names contain a text.</summary>
    /// <param name="lowerCaseSql">That text, as an SQL expression in lower case.</param>
    public static string KeysContainingSql(string lowerCaseSql) =>
        $"(SELECT name_key FROM names WHERE strpos(lower(name), {lowerCaseSql}) > 0)";
}
