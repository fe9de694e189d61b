using System.Text.Json.Nodes;
using Microsoft.Extensions.Caching.Memory;

namespace Tandem.Jobs;

/// <summary>Takes an event through the app's filters and enrichers. One that fails or hangs is only logged, and leaves the event as it was.</summary>
internal sealed class ErrorRefiner : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan UserLifetime = TimeSpan.FromMinutes(5);

    private readonly MemoryCache _users = new(new MemoryCacheOptions { SizeLimit = 2000 });
    private readonly ErrorStep[] _steps;
    private readonly IServiceScopeFactory _scopes;
    private readonly ErrorHandler _errors;

    public ErrorRefiner(
        IEnumerable<ErrorStep> steps,
        IEnumerable<ErrorUserContext> users,
        IServiceScopeFactory scopes,
        ErrorHandler errors
    )
    {
        _steps = [.. users.TakeLast(1).Select(user => new ErrorStep(one => DescribeUserAsync(one, user))), .. steps];
        _scopes = scopes;
        _errors = errors;
    }

    /// <summary>Null if a filter drops it.</summary>
    public async ValueTask<CountedEvent?> RefineAsync(CountedEvent counted)
    {
        foreach (var step in _steps)
        {
            try
            {
                if (await Task.Run(() => RunAsync(step, counted.Report)).WaitAsync(Patience) is not { } report)
                {
                    return null;
                }

                counted = counted with { Report = report, IsRewritten = true };
            }
            catch (Exception exception)
            {
                _errors.Log(_errors.Describe(exception, new("error filter or enricher", "background")));
            }
        }

        return counted;
    }

    public void Dispose() => _users.Dispose();

    private async Task<ErrorReport?> RunAsync(ErrorStep step, ErrorReport report)
    {
        using var quiet = OperationScope.Begin(isErrorPipeline: true);
        await using var scope = _scopes.CreateAsyncScope();
        var one = new ErrorEvent(report, scope.ServiceProvider);
        return !await step.Run(one)
            ? null
            : report with
            {
                Severity = Enum.IsDefined(one.Severity) ? one.Severity : report.Severity,
                Fingerprint = one.Fingerprint?.SelectArray(part => SafeValues.Text(part ?? "")),
                Context = (JsonObject)SafeValues.Json(TandemJson.ToElement(one.Context), 64 * 1024)!,
            };
    }

    // A lookup that fails is remembered too, so that a storm does not repeat it.
    private async Task<bool> DescribeUserAsync(ErrorEvent one, ErrorUserContext source)
    {
        if (one.User is { } user)
        {
            if (!_users.TryGetValue((one.Service, user), out string? json))
            {
                var options = new MemoryCacheEntryOptions { Size = 1, AbsoluteExpirationRelativeToNow = UserLifetime };
                _users.Set<string?>((one.Service, user), null, options);
                json = _users.Set(
                    (one.Service, user),
                    TandemJson.Write(SafeValues.Serialize(await source.Load(user, one.Services))),
                    options
                );
            }

            one.Context["profile"] = json is null ? null : TandemJson.Node(json);
        }

        return true;
    }
}
