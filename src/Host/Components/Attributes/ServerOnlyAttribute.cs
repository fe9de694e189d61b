namespace Tandem.Host;

/// <summary>Keeps a property, at any depth of a state or a result, out of replies and streams.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public class ServerOnlyAttribute : Attribute;
