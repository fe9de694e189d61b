namespace Tandem.Jobs;

/// <summary>A poll in this node's code or settings.</summary>
internal sealed record DeclaredPoll(string Id, PollDefinition Definition, PollFunction? Function)
{
    /// <summary>A closure that needs arguments runs only through its bindings.</summary>
    public bool RunsUnbound => Function?.Arguments.All(parameter => parameter.HasDefaultValue) != false;
}
