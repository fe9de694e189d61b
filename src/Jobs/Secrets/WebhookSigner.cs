using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;

namespace Tandem.Jobs;

/// <summary>Adds the headers of the Standard Webhooks scheme.</summary>
internal static class WebhookSigner
{
    private const string Prefix = "whsec_";
    private const int MinKeyBytes = 16;

    public static string? FindSecretError(string? secret)
    {
        if (secret is null || (Base64.IsValid(KeyOf(secret), out var keyBytes) && keyBytes >= MinKeyBytes))
        {
            return null;
        }

        return "Must be at least 16 bytes in base64, with or without whsec_ in front. `openssl rand -base64 32` makes one.";
    }

    /// <summary>Keeps a <c>webhook-id</c> that is there already, and signs only if there is a secret.</summary>
    public static void AddHeaders(
        Dictionary<string, string> headers,
        string messageId,
        byte[]? body,
        string? secret,
        DateTimeOffset now
    )
    {
        headers.TryAdd("webhook-id", messageId);
        headers["webhook-timestamp"] = Numbers.Format(now.ToUnixTimeSeconds());
        if (secret is not null)
        {
            byte[] signed =
            [
                .. Encoding.UTF8.GetBytes($"{headers["webhook-id"]}.{headers["webhook-timestamp"]}."),
                .. body ?? [],
            ];
            var signature = HMACSHA256.HashData(Convert.FromBase64String(KeyOf(secret)), signed);
            headers["webhook-signature"] = $"v1,{Convert.ToBase64String(signature)}";
        }
    }

    private static string KeyOf(string secret)
    {
        var trimmed = secret.Trim();
        return trimmed.StartsWith(Prefix, StringComparison.Ordinal) ? trimmed[Prefix.Length..] : trimmed;
    }
}
