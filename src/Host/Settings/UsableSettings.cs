namespace LiveInsight.Host;

/// <summary>
/// A stored setting can go bad: its folder is removed, or the file now contradicts it. It can only be mended in the
/// browser, so it must not keep the server from starting.
/// </summary>
internal static class UsableSettings
{
    /// <summary>Starts with as many of the settings as work. Gives the others by name, each with the cause.</summary>
    public static async Task<IReadOnlyDictionary<string, string>> FindAsync(
        IReadOnlyList<StoredSetting> all, Func<IReadOnlyList<StoredSetting>, Task> start)
    {
        async Task<string?> TryAsync(IReadOnlyList<StoredSetting> settings)
        {
            try
            {
                await start(settings);
                return null;
            }
            catch (RefusalException error) when (error is not (CannotListenException or StoreUnavailableException))
            {
                return error.Message;
            }
        }

        // Leaving out what asks for sign-ins would open the server to everyone.
        List<StoredSetting> used = [.. all.Where(setting => setting.Path[0] == "access")];
        List<StoredSetting> rest = [.. all.Except(used)];
        var causes = new Dictionary<string, string>();
        if (rest.Count > 0 && await TryAsync(all) is null)
        {
            return causes;
        }

        // One may need another, as an e-mail destination needs the mail server, so repeat until none is added.
        for (var before = -1; used.Count > before;)
        {
            before = used.Count;
            causes.Clear();
            foreach (var setting in rest.Except(used).ToList())
            {
                if (await TryAsync([.. used, setting]) is { } cause)
                {
                    causes[setting.Name] = cause;
                }
                else
                {
                    used.Add(setting);
                }
            }
        }

        await start(used);
        return causes;
    }
}
