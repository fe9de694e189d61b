namespace Tandem.Host;

/// <summary>Issues and revokes API keys for a request's caller, and logs that. The REST API and the console share it.</summary>
internal static class KeyAdministration
{
    /// <summary>Tandem's permissions, and those that the app's components and routes ask for.</summary>
    public static string[] KnownPermissions(IEnumerable<Endpoint> endpoints, IServiceProvider services)
    {
        var ofComponents = services.GetRequiredService<IDeclaredAccess>().Permissions;
        var ofRoutes = endpoints
            .SelectMany(endpoint => endpoint.Metadata.GetMetadata<PipelineRoute>()?.Grants ?? [])
            .Select(grant => Permissions.Split(grant).Permission);
        return [.. Permissions.BuiltIn.Union(ofComponents).Union(ofRoutes)];
    }

    public static async Task<IssuedKey> IssueAsync(NewKey request, HttpContext context)
    {
        var services = context.RequestServices;
        var work = services.GetRequiredService<UnitOfWork>();
        var endpoints = services.GetRequiredService<EndpointDataSource>().Endpoints;
        var issued = await ApiKeys.IssueAsync(work, request, KnownPermissions(endpoints, services));

        LogKeyChange(context, SecurityLog.KeyCreated, issued.Id);
        context.Response.Headers.CacheControl = "no-store";
        return issued;
    }

    public static async Task RevokeAsync(string id, HttpContext context)
    {
        await ApiKeys.RevokeAsync(context.RequestServices.GetRequiredService<UnitOfWork>(), id);
        LogKeyChange(context, SecurityLog.KeyRevoked, id);
    }

    private static void LogKeyChange(HttpContext context, string eventName, string keyId)
    {
        var securityLog = context.RequestServices.GetRequiredService<SecurityLog>();
        securityLog.LogSuccess(context, eventName, subject: $"{Caller.Of(context).Id},key:{keyId}");
    }
}
