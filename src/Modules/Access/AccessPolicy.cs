using System.Net;
using Microsoft.Extensions.Logging;

namespace LiveInsight.Access;

/// <summary>Whether this server asks for keys, and those that its settings give.</summary>
internal sealed class AccessPolicy
{
    private const int ShortestKey = 16;

    private readonly GeneralSettings general;
    private readonly TlsSettings tls;
    private readonly ILogger<AccessPolicy> log;

    public AccessPolicy(AccessSettings settings, TlsSettings tls, GeneralSettings general, ILogger<AccessPolicy> log)
    {
        (this.general, this.tls, this.log) = (general, tls, log);
        (string Name, string? Secret, Role Role)[] given =
        [
            ("access.admin_key", settings.AdminKey, Role.Admin),
            ("access.read_key", settings.ReadKey, Role.Read),
            ("access.ingest_key", settings.IngestKey, Role.Ingest),
        ];
        ConfiguredKeys = [.. given.Where(key => key.Secret is not null)
            .Select(key => Configured(key.Name, key.Secret!.Trim(), key.Role))];
        if (ConfiguredKeys.GroupBy(key => key.Hash).FirstOrDefault(same => same.Count() > 1) is { } shared)
        {
            throw new UsageException(
                $"{string.Join(" and ", shared.Select(key => key.Name))} are the same. "
                + $"Give each role a key of its own.");
        }

        RequiresKey = settings.RequireKey || ConfiguredKeys.Count > 0 || !IsLoopback(general.Bind);
    }

    public bool RequiresKey { get; }

    public IReadOnlyList<Key> ConfiguredKeys { get; }

    /// <summary>Browsers keep names under <c>localhost</c> on this machine, whatever the DNS says.</summary>
    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.EndsWith(".localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public void CheckBeforeListening(Func<bool> hasKeys)
    {
        if (RequiresKey && !hasKeys())
        {
            var cause = IsLoopback(general.Bind)
                ? "access.require_key is set"
                : $"Other machines can reach {general.Bind}, so a key is required";
            throw new RefusalException(
                $"{cause}, and there is none. "
                + "Make one with 'liveinsight keys add NAME --role admin', or set LIVEINSIGHT_ACCESS__ADMIN_KEY.");
        }

        if (!IsLoopback(general.Bind) && !tls.IsSet)
        {
            log.LogWarning(
                "Keys and figures cross the network unencrypted. Set tls.certificate, "
                + "unless a proxy in front does that.");
        }
    }

    private static Key Configured(string name, string secret, Role role) => secret.Length >= ShortestKey
        ? new Key(name, role, null, Secrets.Hash(secret)) { IsConfigured = true }
        : throw new UsageException(
            $"{name} is too short. Give at least {ShortestKey} random characters, "
            + $"such as from 'openssl rand -hex 24'.");
}
