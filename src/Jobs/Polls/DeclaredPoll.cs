namespace Tandem.Jobs;

/// <summary>A poll in this node's code or settings. An HTTP or SQL poll has no function.</summary>
internal sealed record DeclaredPoll(string Id, PollDefinition Definition, PollFunction? Function)
{
    /// <summary>False for a closure that needs arguments, which runs only through its bindings.</summary>
    public bool RunsUnbound => Function is null || Function.Arguments.All(parameter => parameter.HasDefaultValue);
}
