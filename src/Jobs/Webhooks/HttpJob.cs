using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>The arguments of a job that sends one HTTP request, such as a webhook. This is a stored format.</summary>
[Job("http", OpenToRest = true)]
internal sealed record HttpJob(
    string Url,
    string? Method = null,
    Dictionary<string, string>? Headers = null,
    JsonElement? Body = null,
    string? Secret = null
) : ISelfChecking
{
    public void Check(FieldErrors errors)
    {
        OutboundRequest.Check(Method, Url, Headers, errors);
        errors.Add("secret", WebhookSigner.FindSecretError(Secret));
    }
}
