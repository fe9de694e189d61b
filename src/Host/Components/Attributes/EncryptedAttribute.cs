namespace Tandem.Host;

/// <summary>The same, and also encrypts it in the database.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class EncryptedAttribute : ServerOnlyAttribute;
