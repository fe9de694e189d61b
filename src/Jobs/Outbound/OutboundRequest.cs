using System.Text;
using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>A call for the <see cref="OutboundClient"/> to make.</summary>
internal sealed record OutboundRequest(
    string Method,
    Uri Url,
    IReadOnlyDictionary<string, string> Headers,
    byte[]? Body = null
)
{
    private const int MaxShownHeaderNameLength = 80;
    private const int MinMaskedLength = 6;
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

    /// <summary>True follows every redirect, and false none. The default follows those that lose nothing of the request.</summary>
    public bool? FollowsRedirects { get; init; }

    /// <summary>The secrets that are not in the URL or a header: those in the body, and the one that signs it.</summary>
    public IEnumerable<string> OtherSecrets { get; init; } = [];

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

    /// <summary>The same request with a body, as <see cref="RequestContent.From"/> makes it.</summary>
    public OutboundRequest WithBody(JsonElement? body, string? text = null)
    {
        if (RequestContent.From(body, text, Headers.GetValueOrDefault("Content-Type")) is not { } content)
        {
            return this;
        }

        var headers = new Dictionary<string, string>(Headers, StringComparer.OrdinalIgnoreCase)
        {
            ["Content-Type"] = content.ContentType,
        };
        return this with
        {
            Headers = headers,
            Body = content.Bytes,
            OtherSecrets = body is { } json ? SecretsIn(json) : [],
        };
    }

    /// <summary>Masks this request's own credentials in a text, since a target may quote them in its reply.</summary>
    public string MaskCredentialsIn(string text)
    {
        var inQuery = Url
            .Query.TrimStart('?')
            .Split('&')
            .Select(pair => pair.Split('=', 2))
            .Where(pair => pair.Length == 2 && SecretNames.IsSecret(pair[0]))
            .Select(pair => pair[1]);
        var inHeaders = Headers
            .Where(header => SecretNames.IsSecret(header.Key))
            .Select(header => header.Value.Split(' ')[^1]);
        foreach (
            var secret in inQuery
                .Concat(inHeaders)
                .Concat(OtherSecrets)
                .Where(secret => secret.Length >= MinMaskedLength)
        )
        {
            text = text.Replace(secret, Redactor.Mask, StringComparison.Ordinal);
        }

        return text;
    }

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

    private static IEnumerable<string> SecretsIn(JsonElement json, string name = "") =>
        json.ValueKind switch
        {
            JsonValueKind.Object => json.EnumerateObject().SelectMany(member => SecretsIn(member.Value, member.Name)),
            JsonValueKind.Array => json.EnumerateArray().SelectMany(item => SecretsIn(item, name)),
            JsonValueKind.String when SecretNames.IsSecret(name) => [json.GetString()!],
            _ => [],
        };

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
