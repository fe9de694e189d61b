namespace Tandem.Host;

/// <summary>
/// Raises the request events. While nobody handles them, a request pays for one look at the list of handlers.
/// </summary>
internal sealed class RequestEvents(IServiceProvider services) : IStartupFilter
{
    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            var bus = services.GetRequiredService<EventBus>();
            var time = services.GetRequiredService<TimeProvider>();
            app.Use(rest => context => HasHandlers(bus) ? ObserveAsync(context, rest, bus, time) : rest(context));
            next(app);
        };

    private static bool HasHandlers(EventBus bus) =>
        bus.HasHandlers<RequestStarting>() || bus.HasHandlers<RequestFinished>();

    private static async Task ObserveAsync(HttpContext context, RequestDelegate next, EventBus bus, TimeProvider time)
    {
        var started = time.GetTimestamp();
        await bus.RaiseAsync(new RequestStarting(context));
        try
        {
            await next(context);
        }
        catch (Exception exception)
        {
            await bus.RaiseAsync(new RequestFinished(context, time.GetElapsedTime(started), exception));
            throw;
        }

        await bus.RaiseAsync(new RequestFinished(context, time.GetElapsedTime(started), Exception: null));
    }
}
