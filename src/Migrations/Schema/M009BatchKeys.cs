using FluentMigrator;

namespace Tandem.Migrations;

[Migration(9, "Unique keys of batches")]
internal sealed class M009BatchKeys : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Sql(
            """
            CREATE TABLE tandem.batch_unique (
                key      text COLLATE "C" PRIMARY KEY,
                batch_id bigint NOT NULL UNIQUE REFERENCES tandem.job_batch ON DELETE CASCADE
            );
            COMMENT ON TABLE tandem.batch_unique IS 'The last batch with each unique key, which holds the key until it has finished';
            """
        );
}
