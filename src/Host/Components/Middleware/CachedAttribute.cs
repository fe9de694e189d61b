using System.Globalization;

namespace Tandem.Host;

/// <summary>
/// Keeps the result of an action that only reads in each node's memory. The action takes no lock, and runs in a scope
/// of its own that is never committed.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CachedAttribute : ComponentMiddlewareAttribute
{
    private TimeSpan _freshFor;
    private TimeSpan _staleFor;

    /// <summary>For a lifetime such as <c>30s</c>.</summary>
    public CachedAttribute(string lifetime)
    {
        Lifetime = lifetime;
        Priority = MiddlewarePriority.Caching;
    }

    /// <summary>How long a result is fresh.</summary>
    public string Lifetime { get; }

    /// <summary>For how long after that it is still served, while a new one is fetched.</summary>
    public string? StaleFor { get; set; }

    /// <summary>For <see cref="IComponents.InvalidateCache"/>. <c>{name}</c> stands for that argument.</summary>
    public string[] Tags { get; set; } = [];

    /// <summary>The default is <see cref="VaryBy.User"/>.</summary>
    public VaryBy VaryBy { get; set; } = VaryBy.User;

    /// <summary>Feature flags that the result depends on. See <see cref="TandemBuilder.UseFeatureFlags"/>.</summary>
    public string[] Flags { get; set; } = [];

    /// <inheritdoc/>
    public override async Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        call.Live = await call.Services.GetRequiredService<ComponentRepository>().GetOrMountAsync(call.Instance);

        var key = KeyOf(call, call.Live.State);
        var tags = Tags.SelectArray(tag => ActionCache.TagOf(FillPlaceholders(tag, call.Arguments)));
        return await call.Services.GetRequiredService<ActionCache>().GetAsync(key, tags, _freshFor, _staleFor, call);
    }

    internal override void Prepare(bool isOnAction)
    {
        // The cache never calls the next step, so with a higher priority it would skip validation and rate limits.
        var lifetime = Durations.Parse(Lifetime);
        if (lifetime <= TimeSpan.Zero || Priority != MiddlewarePriority.Caching)
        {
            throw new FormatException("a cache needs a lifetime above 0, and keeps its priority.");
        }

        _freshFor = lifetime;
        _staleFor = StaleFor is null ? TimeSpan.Zero : Durations.Parse(StaleFor);
    }

    private static string FillPlaceholders(string tag, IDictionary<string, object?> arguments)
    {
        foreach (var (name, value) in arguments)
        {
            var text = Convert.ToString(value, CultureInfo.InvariantCulture);
            tag = tag.Replace("{" + name + "}", text, StringComparison.Ordinal);
        }

        return tag;
    }

    private static string LocaleOf(ActionCall call)
    {
        var acceptLanguage = call.Instance.Http?.Request.Headers.AcceptLanguage;
        return $"{CultureInfo.CurrentCulture} {CultureInfo.CurrentUICulture} {acceptLanguage}";
    }

    private static bool IsFlagOn(string flag, ActionCall call)
    {
        if (call.Services.GetService<FeatureFlags>() is { } flags)
        {
            return flags.IsOn(flag, call);
        }

        return call.Services.GetRequiredService<IConfiguration>().GetValue<bool>($"FeatureManagement:{flag}");
    }

    /// <summary>A hash of everything that the result may depend on.</summary>
    private string KeyOf(ActionCall call, object state)
    {
        object?[] parts =
        [
            call.Instance.Key,
            call.Action,
            state,
            call.Arguments,
            VaryBy.HasFlag(VaryBy.User) ? call.Instance.Caller?.Id : null,
            VaryBy.HasFlag(VaryBy.Locale) ? LocaleOf(call) : null,
            Flags.SelectArray(flag => IsFlagOn(flag, call)),
        ];
        return Hashes.ShortSha256(call.Instance.Definition.Values.Write(parts));
    }
}
