namespace Tandem.Host;

/// <summary>Keeps a property out of replies and streams, and also encrypts it in the database.</summary>
[AttributeUsage(AttributeTargets.Property | AttributeTargets.Field | AttributeTargets.Parameter)]
public sealed class EncryptedAttribute : ServerOnlyAttribute;
