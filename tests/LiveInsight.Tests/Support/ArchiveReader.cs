using System.Text.Json;
using DuckDB.NET.Data;

namespace LiveInsight.Tests.Support;

/// <summary>Reads archived files with DuckDB, which shares no code with what wrote them.</summary>
internal static class ArchiveReader
{
    // Starting DuckDB costs more than any of these queries, and tests ask again and again.
    private static readonly Lazy<DuckDBConnection> Database = new(() =>
    {
        var first = new DuckDBConnection("DataSource=:memory:;threads=1;enable_external_file_cache=false");
        first.Open();
        return first;
    });

    /// <summary>
    /// Runs SQL on <c>files</c>: the Parquet files below a folder, such as <c>archive/sales</c>. No files give no rows.
    /// </summary>
    /// <param name="retries">
    /// DuckDB opens a file twice, and fails if it was replaced in between, as after <c>undo</c>.
    /// </param>
    public static List<JsonElement> Query(string folder, string sql = "FROM files", int retries = 5)
    {
        using var connection = Database.Value.Duplicate();
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText =
            $"WITH files AS (FROM read_parquet('{folder}/**/*.parquet', "
            + $"union_by_name = true)) SELECT to_json(result)::TEXT FROM ({sql}) AS result";
        var rows = new List<JsonElement>();
        try
        {
            using var reader = command.ExecuteReader();
            while (reader.Read())
            {
                rows.Add(JsonElement.Parse(reader.GetString(0)));
            }
        }
        catch (DuckDBException error)
            when (error.Message.Contains("No files found") || error.Message.Contains("No such file"))
        {
            // Nothing is written yet, or a file was deleted after it was listed.
            return [];
        }
        catch (DuckDBException) when (retries > 0)
        {
            return Query(folder, sql, retries - 1);
        }

        return rows;
    }

    /// <summary>The number of archived sale lines, and their exact total.</summary>
    public static (long Lines, decimal Revenue) Sales(string archive) =>
        Query(Path.Combine(archive, "sales"),
            "SELECT count(*) AS lines, sum(amount)::TEXT AS revenue FROM files") is [var totals]
            ? ((long)totals.Number("lines"),
                decimal.Parse(totals.Text("revenue")!, System.Globalization.CultureInfo.InvariantCulture))
            : default;

    /// <summary>The rows of the JSON Lines files below a folder.</summary>
    public static List<JsonElement> JsonLines(string folder)
    {
        try
        {
            return [.. Directory.EnumerateFiles(folder, "*.jsonl", SearchOption.AllDirectories)
                .SelectMany(File.ReadAllLines)
                .Select(line => JsonElement.Parse(line))];
        }
        catch (Exception error) when (error is DirectoryNotFoundException or FileNotFoundException)
        {
            return [];
        }
    }
}
