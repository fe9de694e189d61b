namespace Tandem.Jobs;

// The request of an HTTP poll. Select is a path into the reply.
internal sealed record HttpSource(
    string Url,
    string? Method = null,
    Dictionary<string, string>? Headers = null,
    string? Select = null
) : ISelfChecking
{
    public void Check(FieldErrors errors)
    {
        OutboundRequest.Check(Method, Url, Headers, errors);
        errors.Add("select", DocumentPath.FindError(Select));
    }
}
