namespace Tandem.Host;

/// <summary>
/// Tandem's permissions, and the grants that give them. A grant is <c>admin</c>, <c>area:verb</c>, or
/// <c>area:verb:pattern</c> for only the names that match the pattern.
/// </summary>
internal static class Permissions
{
    public const string Admin = "admin";
    public const string StateRead = "state:read";
    public const string StateWrite = "state:write";
    public const string EventsRead = "events:read";
    public const string EventsWrite = "events:write";
    public const string JobsRead = "jobs:read";
    public const string JobsWrite = "jobs:write";
    public const string PollsRead = "polls:read";
    public const string PollsWrite = "polls:write";
    public const string ErrorsRead = "errors:read";
    public const string ErrorsWrite = "errors:write";
    public const string ErrorsIngest = "errors:ingest";
    public const string MetricsRead = "metrics:read";

    private const string AnyName = "*";

    public static readonly string[] BuiltIn =
    [
        Admin,
        StateRead,
        StateWrite,
        EventsRead,
        EventsWrite,
        JobsRead,
        JobsWrite,
        PollsRead,
        PollsWrite,
        ErrorsRead,
        ErrorsWrite,
        ErrorsIngest,
        MetricsRead,
    ];

    /// <summary>The permission in lower case, and the pattern that narrows it.</summary>
    public static (string Permission, string Pattern) Split(string grant)
    {
        var trimmed = grant.Trim();
        var parts = trimmed.Split(':', 3);
        if (parts.Length < 3)
        {
            return (trimmed.ToLowerInvariant(), AnyName);
        }

        return ($"{parts[0]}:{parts[1]}".ToLowerInvariant(), parts[2]);
    }

    /// <summary>
    /// A grant as it is stored: the permission in lower case, and no pattern if it matches every name.
    /// </summary>
    public static string Normalize(string grant)
    {
        var (permission, pattern) = Split(grant);
        return pattern == AnyName ? permission : $"{permission}:{pattern}";
    }

    public static void Check(string grant, IEnumerable<string> knownPermissions, FieldErrors errors)
    {
        var (permission, pattern) = Split(grant);
        if (!knownPermissions.Contains(permission, StringComparer.OrdinalIgnoreCase))
        {
            var suggestions = Spelling.Suggest(permission, knownPermissions);
            errors.Add("", $"'{StorableText.Truncate(permission, 80)}' is not a permission.", suggestions);
        }

        if ((Names.FindPatternError(pattern) ?? SubjectPatterns.FindError(pattern)) is { } error)
        {
            errors.Add("", $"The pattern after '{permission}' is not valid. {error}");
        }
    }
}
