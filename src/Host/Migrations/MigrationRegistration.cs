namespace Tandem.Host;

/// <summary>One of the app's migrations, or its version table or conventions.</summary>
internal sealed record MigrationRegistration(Type Type);
