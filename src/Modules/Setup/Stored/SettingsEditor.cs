using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Http;

namespace LiveInsight.Setup;

/// <summary>Holds a browser's change to what is <see cref="Editable"/>, has the server try it, and stores it.</summary>
internal sealed class SettingsEditor(
    IStore store, SettingsStore settings, SettingsTree tree, AllowedFolders folders, ChangeLog log, IKeys keys,
    IRunningSettings running)
{
    private const int MostSettings = 1_000;

    /// <param name="changes">The new value of each setting, by name; null removes it.</param>
    public Task SaveAsync(HttpContext http, JsonObject changes)
    {
        var (stored, caller) = (settings.All(), Caller.Of(http));
        var edits =
            changes.Select(change => Prepare(change.Key, change.Value, stored)).Where(edit => edit.IsNeeded).ToList();
        if (edits.Count == 0)
        {
            return Task.CompletedTask;
        }

        if (stored.Count + edits.Count(edit => edit.Before is null) > MostSettings)
        {
            throw new UsageException(
                $"At most {MostSettings} settings are stored. Remove some, or use the settings file.");
        }

        edits.ForEach(CreateFolders);
        return running.ChangeAsync(
            http,
            edits.ToDictionary(edit => edit.Name, edit => edit.After?.WithSecrets()),
            commit: () => store.Write(writer => edits.ForEach(edit =>
            {
                SettingsStore.Put(writer, edit.Name, edit.After);
                log.Record(writer, caller, edit.Kind.TitleOf(edit.Name), edit.Describe());
            })));
    }

    private static void CreateFolders(Edit edit)
    {
        foreach (var (_, path) in Fields.Of(edit.After?.Shown).Where(field => edit.Kind.IsFolder(field.Key)))
        {
            try
            {
                // This also refuses a file. A browser could otherwise have a backup, with its secrets, read as sales.
                Directory.CreateDirectory(path.ToString());
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                throw new RefusalException(
                    $"The folder {path} cannot be made. "
                    + "Check that it is no file, and that LiveInsight may write there.",
                    error);
            }
        }
    }

    private static string SecretOf(string field, JsonNode given, JsonNode whole, SavedSetting? before, Editable kind)
    {
        var label = field.Split('/')[^1].Replace('_', ' ');
        if (!Fields.IsHidden(given))
        {
            var secret = given.GetValueKind() == JsonValueKind.String && given.ToString() is { Length: > 0 } text
                ? text
                : throw new UsageException($"The {label} must be text.");
            kind.Check?.Invoke(secret);
            return secret;
        }

        if (before?.Secrets.GetValueOrDefault(field) is not { } kept)
        {
            throw new UsageException($"Enter the {label}.");
        }

        var (old, now) = (Fields.Of(before.Shown), Fields.Of(whole));
        var goesElsewhere = kind.Destination.Any(name =>
            !JsonNode.DeepEquals(old.GetValueOrDefault(name), now.GetValueOrDefault(name)));
        return goesElsewhere ? throw new UsageException($"The server has changed, so enter the {label} again.") : kept;
    }

    private Edit Prepare(string name, JsonNode? value, List<SavedSetting> stored)
    {
        var kind = Editable.Find(name)
            ?? throw new UsageException($"'{name}' cannot be changed in the browser. Set it in the settings file.");
        Fields.CheckName(name.Split('/')[^1]);
        var before = stored.Find(saved => saved.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        name = before?.Name ?? name;
        if (value is null)
        {
            return new Edit(name, kind, before, After: null, IsNeeded: before is not null);
        }

        if (tree.Given(name.Split('/')) is { } given)
        {
            throw new RefusalException(
                $"{kind.TitleOf(name)} is set by {SettingsView.OriginOf(given)}. Change it there.");
        }

        var secrets = new Dictionary<string, string>();
        var shown = Fields.Map(value, (field, content) =>
        {
            if (kind.IsSecret(field))
            {
                secrets[field] = SecretOf(field, content, value, before, kind);
                return Fields.Hidden;
            }

            CheckField(name, kind, field, content);
            return content;
        });
        var after = new SavedSetting(name, shown!, secrets);
        CheckWayBackIn(after);
        var isSame = before?.WithSecrets() == after.WithSecrets();
        return new Edit(name, kind, before, after, IsNeeded: !isSame || running.LeftOut.ContainsKey(name));
    }

    private void CheckField(string name, Editable kind, string field, JsonNode content)
    {
        var isEmpty = content is JsonObject { Count: 0 } or JsonArray { Count: 0 };
        if (!kind.IsPlain(field) && !(isEmpty && kind.LeadsToField(field)))
        {
            throw new UsageException(
                $"'{$"{name}/{field}".TrimEnd('/')}' cannot be changed in the browser. Set it in the settings file.");
        }

        if (kind.IsFolder(field))
        {
            folders.Check(content.ToString());
        }

        if (kind.Documents.Contains(field) && !content.ToString().StartsWith('{'))
        {
            throw new UsageException($"{field} must be the file's content, which starts with '{{', and not its name.");
        }
    }

    private void CheckWayBackIn(SavedSetting after)
    {
        if (after.Name == "access/require_key" && !keys.HasAdmin)
        {
            throw new RefusalException("Nobody could then open these pages. Add a sign-in with the role admin first.");
        }
    }

    private sealed record Edit(string Name, Editable Kind, SavedSetting? Before, SavedSetting? After, bool IsNeeded)
    {
        public string Describe()
        {
            if (After is null)
            {
                return "removed";
            }

            bool IsNew(string field) =>
                After!.Secrets.GetValueOrDefault(field) != Before?.Secrets.GetValueOrDefault(field);

            var secrets = After.Secrets.Keys.Union(Fields.Of(Before?.Shown).Keys.Where(Kind.IsSecret))
                .ToDictionary(field => field, IsNew);
            return ChangeLog.Difference(Before?.Shown, After.Shown, secrets) is { Length: > 0 } detail
                ? detail
                : "saved again";
        }
    }
}
