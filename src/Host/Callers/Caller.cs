using System.Reflection;
using System.Security.Claims;

namespace Tandem.Host;

/// <summary>Who sent a request, and what they may do.</summary>
internal sealed class Caller : IBindableFromHttpContext<Caller>
{
    private static readonly string[] AllNames = ["*"];

    private readonly Dictionary<string, string[]> _patternsByPermission;
    private readonly bool _isAdmin;

    public Caller(string id, Credential credential, IEnumerable<string> grants)
    {
        Id = id;
        Credential = credential;
        _patternsByPermission = grants
            .Select(Permissions.Split)
            .GroupBy(grant => grant.Permission, grant => grant.Pattern)
            .ToDictionary(group => group.Key, group => group.ToArray(), StringComparer.OrdinalIgnoreCase);
        _isAdmin = _patternsByPermission.ContainsKey(Permissions.Admin);
    }

    /// <summary>Stable for one key or user, and never a secret.</summary>
    public string Id { get; }

    /// <summary>What the app knows the caller by: a user's <c>sub</c>, and otherwise the id.</summary>
    public string Subject
    {
        get => field ?? Id;
        init;
    }

    public Credential Credential { get; }

    /// <summary>
    /// The hash of the API key that the caller used, by which a long request learns that it has been revoked.
    /// </summary>
    public string? KeyHash { get; init; }

    /// <summary>The limit of the caller's API key, if it has one.</summary>
    public RateLimit? RateLimit { get; init; }

    /// <summary>What stands for <c>{sub}</c> in a user's grants.</summary>
    public string? SpelledSubject { get; init; }

    /// <summary>The hash of the stream ticket that the caller used.</summary>
    public string? TicketHash { get; init; }

    public IEnumerable<string> Grants =>
        _patternsByPermission
            .SelectMany(permission =>
                permission.Value.Select(pattern => pattern == "*" ? permission.Key : $"{permission.Key}:{pattern}")
            )
            .Distinct();

    /// <summary>The user of a JWT or of the app's own sign-in.</summary>
    public ClaimsPrincipal? User { get; init; }

    /// <summary>When that user's token or session ends.</summary>
    public DateTimeOffset? ExpiresAt { get; init; }

    /// <summary>Anonymous, and known by a cookie.</summary>
    public bool IsVisitor { get; init; }

    /// <summary>Anonymous and without a visitor's cookie, so that only an address tells them from others.</summary>
    public bool IsUnidentified => Credential == Credential.None && !IsVisitor;

    public bool UsesBearer => Credential == Credential.Bearer;

    public bool HasAnyGrant => _patternsByPermission.Count > 0;

    /// <summary>
    /// What limits are counted under. For a visitor it is the address, since a cookie is easily dropped.
    /// </summary>
    public string RateLimitKey(HttpContext? context) =>
        Credential == Credential.None ? $"address:{context?.Connection.RemoteIpAddress}" : Id;

    public static Caller Of(HttpContext context) => context.Features.Get<Caller>()!;

    public static ValueTask<Caller?> BindAsync(HttpContext context, ParameterInfo parameter) => new(Of(context));

    /// <summary>The patterns of the names that the caller has the permission for; empty if none.</summary>
    public string[] PatternsOf(string permission) =>
        _isAdmin ? AllNames : _patternsByPermission.GetValueOrDefault(permission, []);

    /// <param name="permission">What is needed.</param>
    /// <param name="name">What it is needed for. Null asks whether the caller has it for anything.</param>
    public bool Has(string permission, string? name = null) =>
        _isAdmin || Array.Exists(PatternsOf(permission), pattern => name is null || Names.Matches(pattern, name));

    /// <summary>
    /// The error to throw if the caller lacks one of the grants that the app asks for, or null. A narrower grant does
    /// not count: the app's code does not see its pattern, and so could not enforce it.
    /// </summary>
    public TandemException? FindMissingGrantError(string[] grants)
    {
        foreach (var grant in grants)
        {
            var (permission, pattern) = Permissions.Split(grant);
            if (!Has(permission, pattern))
            {
                return PermissionDenied(grant, subject: null);
            }
        }

        return null;
    }

    /// <summary>Throws unless the caller <see cref="Has"/> the permission.</summary>
    public void Require(string permission, string? name = null)
    {
        if (Has(permission, name))
        {
            return;
        }

        var subject = name is null ? null : $"'{StorableText.Truncate(name, Names.MaxLength)}'";
        throw PermissionDenied(permission, subject);
    }

    /// <summary>The error for a missing permission: 401 for an anonymous caller, and 403 for any other.</summary>
    /// <param name="permission">What the caller lacks.</param>
    /// <param name="subject">What it is needed for, in words that the caller may see.</param>
    public TandemException PermissionDenied(string permission, string? subject)
    {
        if (Credential == Credential.None)
        {
            return Unauthenticated();
        }

        var message = subject is null
            ? $"This needs the permission {permission}."
            : $"This needs the permission {permission} for {subject}.";
        return new TandemException(ErrorCodes.Forbidden, message).WithData("permission", permission);
    }

    public static TandemException Unauthenticated() =>
        new(ErrorCodes.CredentialsMissing, "This needs credentials. Send an API key or a JWT as a bearer token.");
}
