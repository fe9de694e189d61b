namespace Tandem.LoadTests;

/// <summary>What a client does on a site: a lone request, which wrk can send too, or a step of several.</summary>
internal sealed record Work(Func<Site, Task<bool>> RunAsync, Request? Request = null)
{
    public static Work Of(string method, string path, string? body = null)
    {
        var request = new Request(method, path, body);
        return new(async site => await site.TrySendAsync(request) is not null, request);
    }
}
