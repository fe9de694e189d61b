using System.Diagnostics.Metrics;
using System.Net;

namespace Tandem.Host;

/// <summary>
/// Logs security events under their names in the OWASP Logging Vocabulary, in the category <c>Tandem.Security</c>.
/// </summary>
internal sealed partial class SecurityLog(ILoggerFactory loggers, LogThrottle throttle, IMeterFactory meters)
{
    public const string SignInFailed = "authn_login_fail";
    public const string SignedIn = "authn_login_success";
    public const string KeyCreated = "authn_token_created";
    public const string KeyRevoked = "authn_token_revoked";

    private const int MaxResourceLength = 300;

    private static readonly Dictionary<ErrorCode, string> EventNamesByCode = new()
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

    /// <summary>Logs a failed request, if its code stands for a security event.</summary>
    public void LogRefusal(HttpContext context, ErrorCode code)
    {
        if (EventNamesByCode.TryGetValue(code, out var eventName))
        {
            LogRefusal(context, eventName);
        }
    }

    /// <summary>
    /// Logs a refusal. Anyone can cause any number of them, so they are throttled by event and address.
    /// </summary>
    public void LogRefusal(HttpContext context, string eventName)
    {
        Count(eventName);
        if (throttle.TryAdmit($"{eventName} {context.Connection.RemoteIpAddress}", out var heldBack))
        {
            var callerId = context.Features.Get<Caller>()?.Id ?? "unknown";
            Write(LogLevel.Warning, context, eventName, callerId, heldBack);
        }
    }

    /// <summary>What succeeded belongs to the audit trail, so it is never throttled.</summary>
    public void LogSuccess(HttpContext context, string eventName, string subject)
    {
        Count(eventName);
        Write(LogLevel.Information, context, eventName, subject, heldBack: 0);
    }

    private void Count(string eventName) => _events.Add(1, new KeyValuePair<string, object?>("event", eventName));

    private void Write(LogLevel level, HttpContext context, string eventName, string subject, int heldBack)
    {
        if (!_logger.IsEnabled(level))
        {
            return;
        }

        // Both come from the caller, who must not be able to forge a line of the log.
        var request = Redactor.Redact($"{context.Request.Method} {context.Request.Path.Value}");
        var safeResource = StorableText.ToSingleLine(StorableText.Truncate(request, MaxResourceLength));
        var safeSubject = StorableText.ToSingleLine(subject);
        LogEvent(_logger, level, eventName, safeSubject, safeResource, context.Connection.RemoteIpAddress, heldBack);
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
