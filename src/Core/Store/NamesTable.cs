namespace LiveInsight.Core;

/// <summary>The text behind every <see cref="NameKey"/>.</summary>
internal static class NamesTable
{
    private static readonly ColumnList List = new();

    public static readonly Column Key = List.Whole("name_key");
    public static readonly Column Text = List.Text("name");

    public static readonly TableSchema Schema = new("names", List.All);
}
