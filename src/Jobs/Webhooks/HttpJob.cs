using System.Text.Json;

namespace Tandem.Jobs;

/// <summary>The arguments of a job that sends one HTTP request, such as a webhook. This is a stored format.</summary>
[Job("http", OpenToRest = true)]
internal sealed record HttpJob(
    string Url,
    string? Method = null,
    Dictionary<string, string>? Headers = null,
    JsonElement? Body = null,
    string? Secret = null,
    string? BodyText = null,
    bool? FollowRedirects = null
) : ISelfChecking
{
    public void Check(FieldErrors errors)
    {
        OutboundRequest.Check(Method, Url, Headers, errors);
        if (Body is not null && BodyText is not null)
        {
            errors.Add("bodyText", "Give body or bodyText, not both.");
        }

        errors.Add(BodyText is null ? "body" : "bodyText", RequestContent.FindError(Body, BodyText, Headers));
        errors.Add("secret", WebhookSigner.FindSecretError(Secret));
    }
}
