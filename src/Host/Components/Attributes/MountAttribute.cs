namespace Tandem.Host;

/// <summary>Marks the public method that makes a new instance's state. Its parameters are the initial data.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class MountAttribute : Attribute
{
    /// <summary>Lets REST callers give the initial data. Otherwise only the app's code and pages can.</summary>
    public bool OpenToRest { get; set; }
}
