namespace Tandem.Host;

/// <summary>A grant is <c>admin</c>, <c>area:verb</c>, or <c>area:verb:pattern</c>.</summary>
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
    public static (string Permission, string Pattern) Split(string grant) =>
        grant.Trim().Split(':', 3) is [var area, var verb, var pattern]
            ? ($"{area}:{verb}".ToLowerInvariant(), pattern)
            : (grant.Trim().ToLowerInvariant(), "*");

    public static string Normalize(string grant) =>
        Split(grant) is (var permission, not "*" and var pattern) ? $"{permission}:{pattern}" : Split(grant).Permission;

    public static void Check(string grant, IEnumerable<string> known, FieldErrors errors)
    {
        var (permission, pattern) = Split(grant);
        if (!known.Contains(permission, StringComparer.OrdinalIgnoreCase))
        {
            errors.Add(
                "",
                $"'{StorableText.Clip(permission, 80)}' is not a permission.",
                Spelling.Nearest(permission, known)
            );
        }

        errors.Add(
            "",
            Names.PatternProblem(pattern) is { } problem
                ? $"The pattern after '{permission}' is not valid. {problem}"
                : null
        );
    }
}
