namespace Tandem.Host;

/// <summary>Raises the request events. While nobody handles them, a request pays for one look at the list of handlers.</summary>
internal sealed class RequestEvents(IServiceProvider services) : IStartupFilter
{
    public Action<IApplicationBuilder> Configure(Action<IApplicationBuilder> next) =>
        app =>
        {
            var bus = services.GetRequiredService<EventBus>();
            var time = services.GetRequiredService<TimeProvider>();
            app.Use(rest =>
                context =>
                    bus.HasHandlers<RequestStarting>() || bus.HasHandlers<RequestFinished>()
                        ? ObserveAsync(context, rest, bus, time)
                        : rest(context)
            );
            next(app);
        };

    private static async Task ObserveAsync(HttpContext context, RequestDelegate rest, EventBus bus, TimeProvider time)
    {
        var started = time.GetTimestamp();
        await bus.RaiseAsync(new RequestStarting(context));
        try
        {
            await rest(context);
        }
        catch (Exception exception)
        {
            await bus.RaiseAsync(new RequestFinished(context, time.GetElapsedTime(started), exception));
            throw;
        }

        await bus.RaiseAsync(new RequestFinished(context, time.GetElapsedTime(started), null));
    }
}
