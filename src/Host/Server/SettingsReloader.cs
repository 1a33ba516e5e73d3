using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace LiveInsight.Host;

/// <summary>
/// Keeps the modules in step with the stored settings by building them again. No module has to watch for changes, and
/// a setting made in the browser is checked and used by the same code as one from the file.
/// </summary>
internal sealed class SettingsReloader(RunningServer server, Composer composer, IServiceProvider process)
    : IRunningSettings, IDisposable
{
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(30);
    private static readonly TimeSpan CheckEvery = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    private readonly SemaphoreSlim turn = new(1);
    private readonly IStoredSettings stored = process.GetRequiredService<IStoredSettings>();
    private readonly TopicWatch changes = new(process.GetRequiredService<IChangeFeed>(), StoredSetting.Topic);
    private readonly TaskCompletionSource failed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private IReadOnlyList<StoredSetting> wanted = [];

    public IReadOnlyDictionary<string, string> LeftOut { get; private set; } = new Dictionary<string, string>();

    /// <summary>Faults when the modules were stopped and cannot be started again with any settings.</summary>
    public Task Failure => failed.Task;

    public async Task StartAsync()
    {
        await StartWithWhatWorksAsync(stored.Load());
        server.Resume();
    }

    /// <summary>
    /// Takes up what other workers change, until cancelled. No change starts or is under way after that.
    /// </summary>
    public async Task FollowAsync(CancellationToken cancel)
    {
        try
        {
            while (true)
            {
                await changes.WaitAsync(CheckEvery, TimeProvider.System, cancel);
                while (!await TryCatchUpAsync(cancel))
                {
                    await Task.Delay(RetryAfter, TimeProvider.System, cancel);
                }
            }
        }
        finally
        {
            await turn.WaitAsync(CancellationToken.None);
        }
    }

    public async Task ChangeAsync(HttpContext http, IReadOnlyDictionary<string, string?> changes, Action commit)
    {
        http.Features.Get<Admission.Pass>()?.Dispose();
        using var patience = new CancellationTokenSource(LongestWait);
        try
        {
            await turn.WaitAsync(patience.Token);
            try
            {
                await TryOutAsync(changes, commit, patience.Token);
            }
            finally
            {
                turn.Release();
            }
        }
        catch (OperationCanceledException) when (patience.IsCancellationRequested)
        {
            throw new RefusalException(
                "Nothing was changed: an import or a long query is running. Save again when it has ended.");
        }
        finally
        {
            http.RequestServices = server.Services;
        }
    }

    public void Dispose() => turn.Dispose();

    private async Task TryOutAsync(IReadOnlyDictionary<string, string?> edits, Action commit, CancellationToken cancel)
    {
        var kept = stored.Load().Where(setting => !edits.ContainsKey(setting.Name)).ToList();
        var added = edits.Where(edit => edit.Value is not null).Select(edit => new StoredSetting(edit.Key, edit.Value!))
            .ToList();
        var stillLeftOut = LeftOut.Where(setting => !edits.ContainsKey(setting.Key)).ToDictionary();
        List<StoredSetting> used = [.. kept.Where(setting => !stillLeftOut.ContainsKey(setting.Name)), .. added];

        // Most mistakes show here, before anything is stopped.
        composer.Compose(new ServiceCollection(), used, process);
        await server.PauseAsync(cancel);
        try
        {
            await RestartAsync(used);
            commit();
            wanted = [.. kept.Concat(added).OrderBy(setting => setting.Name, StringComparer.Ordinal)];
            LeftOut = stillLeftOut;
            ReportLeftOut();
        }
        catch
        {
            await RecoverAsync(wanted);
            throw;
        }
        finally
        {
            server.Resume();
        }
    }

    private async Task<bool> TryCatchUpAsync(CancellationToken cancel)
    {
        await turn.WaitAsync(cancel);
        try
        {
            if (stored.Load() is var latest && !latest.SequenceEqual(wanted))
            {
                await server.PauseAsync(cancel);
                await RecoverAsync(latest);
                server.Resume();
            }

            return true;
        }
        catch (StoreUnavailableException)
        {
            return false;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>A server that is running does not give up because its store is away for a while.</summary>
    private async Task RecoverAsync(IReadOnlyList<StoredSetting> settings)
    {
        var started = TimeProvider.System.GetTimestamp();
        while (true)
        {
            try
            {
                await StartWithWhatWorksAsync(settings);
                return;
            }
            catch (StoreUnavailableException) when (TimeProvider.System.GetElapsedTime(started) < LongestWait)
            {
                await Task.Delay(RetryAfter, TimeProvider.System);
            }
            catch (Exception error)
            {
                failed.TrySetException(error);
                return;
            }
        }
    }

    private async Task StartWithWhatWorksAsync(IReadOnlyList<StoredSetting> settings)
    {
        LeftOut = await UsableSettings.FindAsync(settings, RestartAsync);
        wanted = settings;
        ReportLeftOut();
    }

    private async Task RestartAsync(IReadOnlyList<StoredSetting> settings)
    {
        await server.StopModulesAsync();

        // A source that was removed must not leave its last trouble behind.
        process.GetRequiredService<StatusBoard>().Clear();
        await server.StartModulesAsync(server.Build(services =>
            composer.Compose(services.AddSingleton<IRunningSettings>(this), settings, process)));
    }

    private void ReportLeftOut()
    {
        foreach (var (name, cause) in LeftOut)
        {
            process.GetRequiredService<StatusBoard>()
                .Report($"setting {name}", Condition.Degraded, $"It is not in use. {cause}");
        }
    }
}
