namespace LiveInsight.Setup;

/// <summary>
/// A setting or section that the browser may read and replace as a whole. In names and fields, <c>*</c> stands for any
/// entry. What is not listed here cannot be reached from a browser at all.
/// </summary>
/// <param name="Title">For the list of changes.</param>
/// <param name="Fields">Its plain fields. The empty name is a value that is no section.</param>
internal sealed record Editable(string Pattern, string Title, params string[] Fields)
{
    private static readonly string[] Reading = ["layout", "date_order", "timezone", "kind"];

    public static readonly Editable[] All =
    [
        new("timezone", "Time zone", ""),
        new("currency", "Currency", ""),
        new("calendar", "Calendar", "day_starts", "week_starts", "fiscal"),
        new("access/require_key", "Ask for a sign-in", ""),
        new("sources/files", "Watched folders", [.. Reading.Select(field => $"*/{field}")]) { Folders = ["*/path"] },

        // No query: a browser could run any SQL with a login that it cannot read.
        new("sources/sql/*", "Database", ["table", "cursor", "key", "interval", "check_deletes", .. Reading])
        {
            Secrets = ["url"],
            Check = DatabaseAddress.Check,
        },
        new("sources/webhooks/*", "Webhook", "vendor", "url", "set/store") { Secrets = ["secret", "access_token"] },
        new("kafka", "Kafka",
            "brokers", "group", "topics/*/layout", "properties/security_protocol", "properties/sasl_mechanism",
            "properties/sasl_username")
        {
            Secrets = ["schema_registry", "properties/sasl_password"],
            Destination = ["brokers", "properties/security_protocol", "properties/sasl_mechanism"],
        },
        new("alerts/rules/*", "Alert", "enabled", "warning", "critical", "sigmas", "hysteresis", "for", "cool_down"),
        new("alerts/smtp", "Mail server", "host", "port", "security", "user", "from")
        {
            Secrets = ["password"],
            Destination = ["host", "port", "security"],
        },
        new("alerts/subscribers/*", "Alert destination",
            "email", "rules", "severity", "stores", "resolved", "template")
        {
            Secrets = ["webhook", "secret"],
            Sensitive = ["template"],
        },
        new("reports/*", "Report", "view", "at", "on", "every", "enabled", "to/*/stores")
        {
            Secrets = ["to/*/webhook", "to/*/secret"],
        },
        new("mall/venues/*", "Venue",
            "areas/*/store", "areas/*/limit", "sensors/*/name", "sensors/*/area", "sensors/*/latitude",
            "sensors/*/longitude")
        {
            Documents = ["floor_plan"],
        },
        new("backups", "Daily backup", "keep", "at") { Folders = ["folder"] },
    ];

    /// <summary>Fields that can be written and never read back.</summary>
    public string[] Secrets { get; init; } = [];

    /// <summary>
    /// Fields that say where the secrets are sent. Changing one would reveal them, so they must be given again.
    /// </summary>
    public string[] Destination { get; init; } = [];

    /// <summary>Fields that name a path, which must lie in the <see cref="AllowedFolders"/>.</summary>
    public string[] Folders { get; init; } = [];

    /// <summary>Fields that hold either a file's name or its JSON. A browser may give only the JSON.</summary>
    public string[] Documents { get; init; } = [];

    /// <summary>Plain fields that are not shown when the file sets them, since it may have put a key in them.</summary>
    public string[] Sensitive { get; init; } = [];

    /// <summary>Refuses a secret that would let a browser do more than it should.</summary>
    public Action<string>? Check { get; init; }

    public static Editable? Find(string name) => Array.Find(All, setting => Matches(setting.Pattern, name));

    public static bool Matches(string pattern, string name) =>
        (pattern.Split('/'), name.Split('/')) is var (wanted, given)
        && wanted.Length == given.Length
        && wanted.Zip(given).All(step => step.First == step.Second || (step.First == "*" && step.Second.Length > 0));

    public bool IsSecret(string field) => Secrets.Any(pattern => Matches(pattern, field));

    public bool IsFolder(string field) => Folders.Any(pattern => Matches(pattern, field));

    public bool IsPlain(string field) =>
        Fields.Concat(Documents).Any(pattern => Matches(pattern, field)) || IsFolder(field);

    /// <summary>Whether this is an entry or a section on the way to some field, which may be given empty.</summary>
    public bool LeadsToField(string field)
    {
        var depth = field.Split('/').Length;
        return field.Length == 0 || Fields.Concat(Secrets).Concat(Folders)
            .Select(pattern => pattern.Split('/'))
            .Any(steps => steps.Length > depth && Matches(string.Join('/', steps[..depth]), field));
    }

    public string TitleOf(string name) => Pattern.EndsWith('*') ? $"{Title} {name.Split('/')[^1]}" : Title;
}
