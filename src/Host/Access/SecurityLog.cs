using System.Diagnostics.Metrics;
using System.Net;

namespace Tandem.Host;

/// <summary>Logs security events under their names in the OWASP Logging Vocabulary, in the category <c>Tandem.Security</c>.</summary>
internal sealed partial class SecurityLog(ILoggerFactory loggers, LogThrottle throttle, IMeterFactory meters)
{
    public const string SignInFailed = "authn_login_fail";
    public const string SignedIn = "authn_login_success";
    public const string KeyCreated = "authn_token_created";
    public const string KeyRevoked = "authn_token_revoked";

    private static readonly Dictionary<ErrorCode, string> ByCode = new()
    {
        [ErrorCodes.CredentialsInvalid] = SignInFailed,
        [ErrorCodes.CredentialsMissing] = "authz_fail",
        [ErrorCodes.Forbidden] = "authz_fail",
        [ErrorCodes.CrossSiteRequest] = "malicious_csrf",
        [ErrorCodes.RateLimited] = "excess_rate_limit_exceeded",
    };

    private readonly ILogger _logger = loggers.CreateLogger("Tandem.Security");
    private readonly Counter<long> _events = meters
        .Create("Tandem")
        .CreateCounter<long>("tandem.security_events", description: "Sign-ins, refusals and changes of keys.");

    /// <summary>Does nothing for a failure that is no security event.</summary>
    public void Refused(HttpContext context, ErrorCode code)
    {
        if (ByCode.TryGetValue(code, out var name))
        {
            Refused(context, name);
        }
    }

    public void Refused(HttpContext context, string name)
    {
        _events.Add(1, new KeyValuePair<string, object?>("event", name));
        if (throttle.Admit($"{name} {context.Connection.RemoteIpAddress}", out var heldBack))
        {
            Write(LogLevel.Warning, context, name, context.Features.Get<Caller>()?.Id ?? "unknown", heldBack);
        }
    }

    /// <summary>What succeeded belongs to the audit trail, so it is never throttled.</summary>
    public void Note(HttpContext context, string name, string subject)
    {
        _events.Add(1, new KeyValuePair<string, object?>("event", name));
        Write(LogLevel.Information, context, name, subject, 0);
    }

    private void Write(LogLevel level, HttpContext context, string name, string subject, int heldBack)
    {
        if (_logger.IsEnabled(level))
        {
            var resource = StorableText.OneLine(
                StorableText.Clip(Redactor.Redact($"{context.Request.Method} {context.Request.Path.Value}"), 300)
            );
            var who = StorableText.OneLine(subject);
            LogEvent(_logger, level, name, who, resource, context.Connection.RemoteIpAddress, heldBack);
        }
    }

    [LoggerMessage(
        EventId = 2,
        Message = "{Event}:{Subject},{Resource} from {Address} ({HeldBack} like it not logged)"
    )]
    private static partial void LogEvent(
        ILogger logger,
        LogLevel level,
        string @event,
        string subject,
        string resource,
        IPAddress? address,
        int heldBack
    );
}
