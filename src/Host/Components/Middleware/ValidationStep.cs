namespace Tandem.Host;

/// <summary>
/// Validates an action's arguments, and fails the call with all that binding and validation have found.
/// </summary>
internal sealed class ValidationStep : ComponentMiddlewareAttribute
{
    public static readonly ValidationStep Instance = new() { Priority = MiddlewarePriority.Validation };

    public override async Task<ActionOutput> InvokeAsync(ActionCall call, Func<Task<ActionOutput>> next)
    {
        await call.Definition.Method!.ValidateAsync(call.Arguments, call.Instance, call.Services, call.Errors);
        call.Errors.ThrowIfAny();
        return await next();
    }
}
