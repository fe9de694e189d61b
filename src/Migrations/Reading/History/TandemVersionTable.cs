using FluentMigrator.Runner.VersionTableInfo;

namespace Tandem.Migrations;

/// <summary>Where Tandem's own migrations are tracked, apart from an app's <c>VersionInfo</c>.</summary>
internal sealed class TandemVersionTable : IVersionTableMetaData
{
    // An owned schema would be dropped together with the version table.
    public bool OwnsSchema => false;

    public string SchemaName => "tandem";

    public string TableName => "schema_version";

    public string ColumnName => "version";

    public string DescriptionColumnName => "description";

    public string UniqueIndexName => "uk_schema_version";

    public string AppliedOnColumnName => "applied_on";

    public bool CreateWithPrimaryKey => false;
}
