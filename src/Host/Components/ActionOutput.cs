namespace Tandem.Host;

/// <summary>What an action gives its caller besides the state.</summary>
public sealed record ActionOutput(object? Result = null)
{
    /// <summary>A path, or an http or https URL.</summary>
    public string? Redirect
    {
        get;
        init =>
            field =
                value is null
                || (
                    !value.Any(char.IsControl)
                    && Uri.TryCreate(new("http://localhost"), value, out var url)
                    && OutboundRequest.IsHttp(url)
                )
                    ? value
                    : throw new ArgumentException("A redirect must be a path, or an http or https URL.");
    }
}
