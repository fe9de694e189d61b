using System.Text.Json.Nodes;
using Microsoft.Extensions.Caching.Memory;

namespace Tandem.Jobs;

/// <summary>
/// Takes an event through the app's filters and enrichers. One that fails or hangs is only logged, and leaves the event
/// as it was.
/// </summary>
internal sealed class ErrorRefiner : IDisposable
{
    private const int MaxCachedProfiles = 2000;
    private const int MaxContextLength = 64 * 1024;

    private static readonly TimeSpan StepTimeout = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan ProfileLifetime = TimeSpan.FromMinutes(5);

    private readonly MemoryCache _profiles = new(new MemoryCacheOptions { SizeLimit = MaxCachedProfiles });
    private readonly List<ErrorStep> _steps = [];
    private readonly IServiceScopeFactory _scopes;
    private readonly ErrorHandler _errors;

    public ErrorRefiner(
        IEnumerable<ErrorStep> steps,
        IEnumerable<ErrorUserContext> userContexts,
        IServiceScopeFactory scopes,
        ErrorHandler errors
    )
    {
        _scopes = scopes;
        _errors = errors;

        // The user's profile is added first, so that the app's steps can read it.
        if (userContexts.LastOrDefault() is { } userContext)
        {
            _steps.Add(new ErrorStep(error => AddProfileAsync(error, userContext)));
        }

        _steps.AddRange(steps);
    }

    /// <summary>Returns null if a filter drops the event.</summary>
    public async ValueTask<CountedEvent?> RefineAsync(CountedEvent counted)
    {
        foreach (var step in _steps)
        {
            try
            {
                // On another thread, so that the timeout also holds for a step that blocks.
                var report = await Task.Run(() => RunStepAsync(step, counted.Report)).WaitAsync(StepTimeout);
                if (report is null)
                {
                    return null;
                }

                counted = counted with { Report = report, IsRewritten = true };
            }
            catch (Exception exception)
            {
                _errors.Log(_errors.Describe(exception, new ErrorOrigin("error filter or enricher", "background")));
            }
        }

        return counted;
    }

    public void Dispose() => _profiles.Dispose();

    private async Task<ErrorReport?> RunStepAsync(ErrorStep step, ErrorReport report)
    {
        using var operation = OperationScope.Begin(isErrorPipeline: true);
        await using var scope = _scopes.CreateAsyncScope();
        var error = new ErrorEvent(report, scope.ServiceProvider);
        if (!await step.Run(error))
        {
            return null;
        }

        // The step may have added secrets, so its changes are masked again.
        return report with
        {
            Severity = Enum.IsDefined(error.Severity) ? error.Severity : report.Severity,
            Fingerprint = error.Fingerprint?.SelectArray(part => SafeValues.Text(part ?? "")),
            Context = (JsonObject)SafeValues.Json(TandemJson.ToElement(error.Context), MaxContextLength)!,
        };
    }

    // A step that keeps every event.
    private async Task<bool> AddProfileAsync(ErrorEvent error, ErrorUserContext userContext)
    {
        if (error.User is not { } user)
        {
            return true;
        }

        var key = (error.Service, user);
        if (!_profiles.TryGetValue(key, out string? json))
        {
            // The null stays if the lookup fails or hangs, so that a storm of errors does not repeat it.
            var options = new MemoryCacheEntryOptions { Size = 1, AbsoluteExpirationRelativeToNow = ProfileLifetime };
            _profiles.Set<string?>(key, null, options);

            var profile = await userContext.Load(user, error.Services);
            json = TandemJson.Write(SafeValues.Serialize(profile));
            _profiles.Set(key, json, options);
        }

        error.Context["profile"] = json is null ? null : TandemJson.ParseNode(json);
        return true;
    }
}
