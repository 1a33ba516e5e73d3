using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Ingestion;

/// <summary>
/// Keeps a reading for each header in the store, so that next week's export is read as this week's was.
/// </summary>
internal sealed class ReadingMemory(IServiceProvider services, Layouts layouts, TimeProvider clock)
{
    public static readonly Migrations Tables =
        new("ingestion", new Migration("CREATE TABLE readings (id TEXT, content TEXT)"));

    // Asked for only when it is needed, as files are also read where there is no store.
    private IStore? Store => services.GetService<IStore>();

    /// <summary>The latest first.</summary>
    public IReadOnlyList<RememberedReading> All() =>
        [.. Store!.Read(reader => reader.Query("SELECT content FROM readings", Parse))
            .OrderByDescending(reading => reading.SavedAt)];

    public RememberedReading? Recall(Header header) => header.IsMissing ? null : Find(Recollection.IdOf(header));

    /// <summary>Notes how a table is being loaded, if that is news.</summary>
    public void Remember(Plan plan, string file)
    {
        if (Store is not null && !plan.Header.IsMissing
            && Recollection.Of(plan, Path.GetFileName(file), clock.GetUtcNow()) is { } reading
            && (plan.Earlier is not { } earlier
                || Text(earlier.Reading with { File = reading.File, SavedAt = reading.SavedAt }) != Text(reading)))
        {
            Save(reading);
        }
    }

    /// <summary>Replaces a reading's corrections. What is already loaded stays as it is.</summary>
    public RememberedReading Correct(string id, ReadingChoices corrections)
    {
        var reading = Required(id) with
        {
            Corrections = new(corrections.Map ?? [], corrections.Set ?? []),
            SavedAt = clock.GetUtcNow()
        };
        var (map, set) = reading.Corrections;
        if (set.Keys.FirstOrDefault(rule => !Recollection.Rules.Contains(rule)) is { } other)
        {
            throw new UsageException(Nearest.Unknown("rule", other, Recollection.Rules));
        }

        Instructions.From(layouts.Own.Translate(map), set, null);
        foreach (var columns in map.Values.Where(columns => columns.Length > 0))
        {
            ColumnSums.Find(new Header(reading.Columns), columns, "", out var missing);
            if (missing is not null)
            {
                throw new UsageException(Nearest.Unknown("column", missing, reading.Columns));
            }
        }

        Save(reading);
        return reading;
    }

    public RememberedReading Forget(string id)
    {
        var reading = Required(id);
        Store!.Write(writer => writer.Execute("DELETE FROM readings WHERE id = $1", id));
        return reading;
    }

    private static RememberedReading Parse(IRow row) =>
        JsonSerializer.Deserialize<RememberedReading>(row.Text(0)!, ResultFormats.Json)!;

    private static string Text(RememberedReading reading) => JsonSerializer.Serialize(reading, ResultFormats.Json);

    private RememberedReading? Find(string id) =>
        Store?.Read(reader => reader.Query("SELECT content FROM readings WHERE id = $1", Parse, id)).FirstOrDefault();

    private RememberedReading Required(string id) =>
        Find(id) ?? throw new NotFoundException(
            $"No reading is remembered as '{Words.Shown(id)}'. 'liveinsight readings' lists them.");

    private void Save(RememberedReading reading) => Store!.Write(writer =>
    {
        writer.Execute("DELETE FROM readings WHERE id = $1", reading.Id);
        writer.Execute("INSERT INTO readings VALUES ($1, $2)", reading.Id, Text(reading));
    });
}
