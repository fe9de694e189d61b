namespace Tandem.Migrations;

internal enum MigrationsOnStart
{
    Apply,
    Verify,
}
