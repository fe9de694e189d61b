using System.Globalization;

namespace Tandem.Host;

/// <summary>Keeps the result of an action that only reads in each node's memory. The action takes no lock, and runs in a scope of its own that is never committed.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class CachedAttribute : ComponentMiddlewareAttribute
{
    private TimeSpan _fresh;
    private TimeSpan _stale;

    /// <summary>For a lifetime such as <c>30s</c>.</summary>
    public CachedAttribute(string lifetime)
    {
        Lifetime = lifetime;
        Priority = -100;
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
        var live = call.Live = await call.Services.GetRequiredService<ComponentKeeper>().ReadAsync(call.Instance);
        var flags = call.Services.GetService<FeatureFlags>();
        var key = Hashes.Short(
            call.Instance.Definition.Values.Write(
                (object?[])
                    [
                        call.Instance.Key,
                        call.Action,
                        live.State,
                        call.Arguments,
                        VaryBy.HasFlag(VaryBy.User) ? call.Instance.Caller?.Id : null,
                        VaryBy.HasFlag(VaryBy.Locale)
                            ? $"{CultureInfo.CurrentCulture} {CultureInfo.CurrentUICulture} {call.Instance.Http?.Request.Headers.AcceptLanguage}"
                            : null,
                        Flags.SelectArray(flag =>
                            flags?.IsOn(flag, call)
                            ?? call.Services.GetRequiredService<IConfiguration>()
                                .GetValue<bool>($"FeatureManagement:{flag}")
                        ),
                    ]
            )
        );
        var tags = Tags.SelectArray(tag =>
            ActionCache.TagOf(
                call.Arguments.Aggregate(tag, (text, argument) =>
                    text.Replace(
                        $"{{{argument.Key}}}",
                        Convert.ToString(argument.Value, CultureInfo.InvariantCulture),
                        StringComparison.Ordinal
                    )
                )
            )
        );
        return await call.Services.GetRequiredService<ActionCache>().GetAsync(key, tags, _fresh, _stale, call);
    }

    internal override void Prepare(bool isOnAction)
    {
        _fresh =
            Durations.Parse(Lifetime) is { Ticks: > 0 } lifetime && Priority == -100
                ? lifetime
                : throw new FormatException("a cache needs a lifetime above 0, and keeps its priority.");
        _stale = StaleFor is null ? default : Durations.Parse(StaleFor);
    }
}
