namespace Tandem.Host;

internal sealed record MigrationHealth(int Applied, int Pending, int Edited);
