namespace Tandem.Host;

/// <summary>A validation rule by name, as a schema lists it. A string converts to one.</summary>
/// <param name="Name">Such as <c>required</c>, <c>min</c>, or the name of one of the app's own.</param>
/// <param name="Options">The rule's one value, such as 18, or an object of options.</param>
/// <param name="Message">Takes the place of the rule's own message.</param>
public sealed record Rule(string Name, object? Options = null, string? Message = null)
{
    /// <summary>The rule of this name, without options.</summary>
    public static implicit operator Rule(string name) => new(name);
}
