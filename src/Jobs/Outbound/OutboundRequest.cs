using System.Text;

namespace Tandem.Jobs;

/// <summary>A call for the <see cref="OutboundClient"/> to make.</summary>
internal sealed record OutboundRequest(
    string Method,
    Uri Url,
    IReadOnlyDictionary<string, string> Headers,
    string? Body = null
)
{
    private const int MaxShownHeaderNameLength = 80;
    private const string HeaderNameSymbols = "!#$%&'*+-.^_`|~";

    private static readonly string[] Methods = ["GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"];
    private static readonly string[] TransportHeaders =
    [
        "Content-Length",
        "Transfer-Encoding",
        "Connection",
        "Upgrade",
    ];

    /// <summary>Replaces <c>Tandem:Outbound:Timeout</c> for this call.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The whole path is a secret, whether or not it looks like one.</summary>
    public bool IsPathSecret { get; init; }

    /// <summary>
    /// The URL for messages and traces: without the user, query and fragment, and with a webhook's secret path masked.
    /// </summary>
    public string SafeUrl
    {
        get
        {
            var parts = IsPathSecret
                ? UriComponents.SchemeAndServer
                : UriComponents.SchemeAndServer | UriComponents.Path;
            return Redactor.Redact(Url.GetComponents(parts, UriFormat.UriEscaped));
        }
    }

    /// <summary>
    /// A failure of this call, whose message is the method, the URL and then <paramref name="what"/>. Its operation
    /// names the server, so that each target has its own error pattern.
    /// </summary>
    public TandemException Failure(ErrorCode code, string what, Exception? cause = null) =>
        new TandemException(code, $"{Method} {SafeUrl} {what}", cause).WithOperation($"call {Url.Authority}");

    /// <summary>Builds a request from parts that have passed <see cref="Check"/>.</summary>
    public static OutboundRequest From(string method, string url, IReadOnlyDictionary<string, string>? headers)
    {
        var target = new Uri(url.Trim());
        var allHeaders = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        if (target.UserInfo != "")
        {
            allHeaders["Authorization"] = BasicAuthorization(target.UserInfo);
        }

        foreach (var (name, value) in headers ?? new Dictionary<string, string>())
        {
            allHeaders[name] = value.Trim();
        }

        return new OutboundRequest(method.Trim().ToUpperInvariant(), target, allHeaders);
    }

    public static bool IsHttp(Uri url) => url.Scheme is "http" or "https";

    public static void Check(
        string? method,
        string url,
        IReadOnlyDictionary<string, string>? headers,
        FieldErrors errors
    )
    {
        errors.Add("url", FindUrlError(url));
        if (method is not null && !Methods.Contains(method.Trim(), StringComparer.OrdinalIgnoreCase))
        {
            errors.Add("method", $"Must be one of {string.Join(", ", Methods)}.");
        }

        foreach (var (name, value) in headers ?? new Dictionary<string, string>())
        {
            var field = StorableText.Truncate(name, MaxShownHeaderNameLength);
            errors.Under("headers").Add(field, FindHeaderError(name, value));
        }
    }

    private static string BasicAuthorization(string userInfo)
    {
        var userAndPassword = Uri.UnescapeDataString(userInfo.Contains(':') ? userInfo : userInfo + ":");
        return $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(userAndPassword))}";
    }

    private static string? FindUrlError(string url)
    {
        if (!Uri.TryCreate(url.Trim(), UriKind.Absolute, out var target) || !IsHttp(target))
        {
            return "Must be an absolute http or https URL.";
        }

        return url.Contains(Redactor.Mask, StringComparison.Ordinal) ? MaskedInput.UnmatchedMaskMessage : null;
    }

    private static string? FindHeaderError(string name, string value)
    {
        if (name == "" || !name.All(c => char.IsAsciiLetterOrDigit(c) || HeaderNameSymbols.Contains(c)))
        {
            return "Is not a valid header name.";
        }

        if (TransportHeaders.Contains(name, StringComparer.OrdinalIgnoreCase))
        {
            return "Is set by the HTTP client.";
        }

        if (value.Trim().Any(c => char.IsControl(c) && c != '\t'))
        {
            return "Must not contain line breaks or other control characters.";
        }

        return value == Redactor.Mask ? MaskedInput.UnmatchedMaskMessage : null;
    }
}
