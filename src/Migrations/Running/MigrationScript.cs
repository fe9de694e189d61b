namespace Tandem.Migrations;

/// <summary>A pending migration and its SQL, as <c>migrate sql</c> prints it.</summary>
internal sealed record MigrationScript(MigrationStatus Migration, string Sql);
