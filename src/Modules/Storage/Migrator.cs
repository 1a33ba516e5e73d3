namespace LiveInsight.Storage;

/// <summary>Brings every module's tables up to date, in one transaction.</summary>
internal static class Migrator
{
    public static readonly Migrations StoreTables = new("storage", new Migration("""
        CREATE TABLE topics (topic TEXT, revision BIGINT);
        CREATE TABLE state (name TEXT, content TEXT);
        CREATE TABLE names (name_key BIGINT, name TEXT)
        """)
    {
        Indexes = ["state (name)", "names (name_key)"],
    });

    public static RefusalException FromNewerVersion() =>
        new("This data was written by a newer LiveInsight, and is left as it is. Upgrade LiveInsight to open it.");

    /// <summary>Gives the number of steps run.</summary>
    public static int Run(SqlSession store, IEnumerable<Migrations> modules)
    {
        store.Execute("CREATE TABLE IF NOT EXISTS migrations (module TEXT, step BIGINT)");
        var done =
            store.Query("SELECT module, max(step) FROM migrations GROUP BY 1", row => (row.Text(0)!, (int)row.Whole(1)))
            .ToDictionary();
        var known = modules.ToDictionary(module => module.Module, module => module.Steps);
        if (done.Any(module => module.Value > (known.GetValueOrDefault(module.Key)?.Length ?? 0)))
        {
            throw FromNewerVersion();
        }

        var run = 0;
        foreach (var (module, steps) in known)
        {
            for (var step = done.GetValueOrDefault(module); step < steps.Length; step++, run++)
            {
                store.Apply(steps[step]);
                store.Execute("INSERT INTO migrations VALUES ($1, $2)", module, step + 1L);
            }
        }

        foreach (var table in modules.SelectMany(module => module.Declared))
        {
            store.AddMissingColumns(table);
        }

        return run;
    }
}
