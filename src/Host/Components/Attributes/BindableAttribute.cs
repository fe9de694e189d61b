namespace Tandem.Host;

/// <summary>Lets callers patch a property of the state.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Parameter)]
public sealed class BindableAttribute : Attribute;
