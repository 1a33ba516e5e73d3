namespace LiveInsight.Access;

internal enum Role
{
    Ingest,
    Read,
    Admin,
}

/// <param name="Stores">Null for all.</param>
internal sealed record Key(string Name, Role Role, IReadOnlyList<string>? Stores, string Hash)
{
    /// <summary>A person chose it, so it may be guessable.</summary>
    public bool IsConfigured { get; init; }

    public string RoleName => Role.ToString().ToLowerInvariant();

    public bool Allows(Permission permission) =>
        (permission, Role) is (Permission.None, _) or (_, Role.Admin) or (Permission.Read, Role.Read)
            or (Permission.Ingest, Role.Ingest);
}
