namespace Tandem.Host;

/// <summary>What an action gives its caller besides the state.</summary>
public sealed record ActionOutput(object? Result = null)
{
    /// <summary>A path, or an http or https URL.</summary>
    public string? Redirect
    {
        get;
        init
        {
            if (value is not null && !IsPathOrHttpUrl(value))
            {
                throw new ArgumentException("A redirect must be a path, or an http or https URL.");
            }

            field = value;
        }
    }

    private static bool IsPathOrHttpUrl(string target)
    {
        if (target.Any(char.IsControl))
        {
            return false;
        }

        // Any http base will do: a path takes on its scheme, and a whole URL keeps its own.
        return Uri.TryCreate(new Uri("http://localhost"), target, out var url) && OutboundRequest.IsHttp(url);
    }
}
