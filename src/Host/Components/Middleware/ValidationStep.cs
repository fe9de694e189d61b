namespace Tandem.Host;

internal sealed class ValidationStep : ComponentMiddlewareAttribute
{
    public static readonly ValidationStep Instance = new() { Priority = 100 };

    public override async Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        await call.Definition.Method!.ValidateAsync(call.Arguments, call.Instance, call.Services, call.Errors);
        call.Errors.ThrowIfAny();
        return await next();
    }
}
