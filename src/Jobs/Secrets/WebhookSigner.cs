using System.Buffers.Text;
using StandardWebhooks;

namespace Tandem.Jobs;

/// <summary>Adds the headers of the Standard Webhooks scheme.</summary>
internal static class WebhookSigner
{
    private const string Prefix = "whsec_";

    public static string? SecretProblem(string? secret) =>
        secret is null || (Base64.IsValid(KeyOf(secret), out var bytes) && bytes >= 16)
            ? null
            : "Must be at least 16 bytes in base64, with or without whsec_ in front. `openssl rand -base64 32` makes one.";

    public static void AddHeaders(
        Dictionary<string, string> headers,
        string messageId,
        string? body,
        string? secret,
        DateTimeOffset now
    )
    {
        headers.TryAdd("webhook-id", messageId);
        headers["webhook-timestamp"] = Numbers.Text(now.ToUnixTimeSeconds());
        if (secret is not null)
        {
            headers["webhook-signature"] = new StandardWebhook(Convert.FromBase64String(KeyOf(secret))).Sign(
                headers["webhook-id"],
                now,
                body ?? ""
            );
        }
    }

    private static string KeyOf(string secret) =>
        secret.Trim() is var trimmed && trimmed.StartsWith(Prefix, StringComparison.Ordinal)
            ? trimmed[Prefix.Length..]
            : trimmed;
}
