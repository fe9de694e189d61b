using System.Text;

namespace Tandem.Jobs;

internal sealed record OutboundRequest(
    string Method,
    Uri Url,
    IReadOnlyDictionary<string, string> Headers,
    string? Body = null
)
{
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

    /// <summary>The URL for messages and traces: without the user, query and fragment, and with a webhook's secret path masked.</summary>
    public string SafeUrl =>
        Redactor.Redact(
            Url.GetComponents(
                UriComponents.SchemeAndServer | (IsPathSecret ? 0 : UriComponents.Path),
                UriFormat.UriEscaped
            )
        );

    /// <summary>A failure of this call. Its operation names the server, so that each target has its own error pattern.</summary>
    public TandemException Failure(ErrorCode code, string what, Exception? cause = null) =>
        new TandemException(code, $"{Method} {SafeUrl} {what}", cause).WithOperation($"call {Url.Authority}");

    /// <summary>Builds a request from parts that have passed <see cref="Check"/>.</summary>
    public static OutboundRequest From(string method, string url, IReadOnlyDictionary<string, string>? headers)
    {
        var target = new Uri(url.Trim());
        var all = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        if (target.UserInfo != "")
        {
            all["Authorization"] =
                $"Basic {Convert.ToBase64String(Encoding.UTF8.GetBytes(Uri.UnescapeDataString(target.UserInfo.Contains(':') ? target.UserInfo : target.UserInfo + ":")))}";
        }

        foreach (var (name, value) in headers ?? new Dictionary<string, string>())
        {
            all[name] = value.Trim();
        }

        return new(method.Trim().ToUpperInvariant(), target, all);
    }

    public static bool IsHttp(Uri url) => url.Scheme is "http" or "https";

    public static void Check(
        string? method,
        string url,
        IReadOnlyDictionary<string, string>? headers,
        FieldErrors errors
    )
    {
        errors.Add(
            "url",
            !Uri.TryCreate(url.Trim(), UriKind.Absolute, out var target) || !IsHttp(target)
                    ? "Must be an absolute http or https URL."
                : url.Contains(Redactor.Mask, StringComparison.Ordinal) ? MaskedInput.Problem
                : null
        );
        errors.Add(
            "method",
            method is null || Methods.Contains(method.Trim(), StringComparer.OrdinalIgnoreCase)
                ? null
                : $"Must be one of {string.Join(", ", Methods)}."
        );
        foreach (var (name, value) in headers ?? new Dictionary<string, string>())
        {
            errors
                .Under("headers")
                .Add(
                    StorableText.Clip(name, 80),
                    name switch
                    {
                        _ when name == ""
                                || !name.All(c => char.IsAsciiLetterOrDigit(c) || "!#$%&'*+-.^_`|~".Contains(c)) =>
                            "Is not a valid header name.",
                        _ when TransportHeaders.Contains(name, StringComparer.OrdinalIgnoreCase) =>
                            "Is set by the HTTP client.",
                        _ when value.Trim().Any(c => char.IsControl(c) && c != '\t') =>
                            "Must not contain line breaks or other control characters.",
                        _ => value == Redactor.Mask ? MaskedInput.Problem : null,
                    }
                );
        }
    }
}
