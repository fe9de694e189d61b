using FluentMigrator;

namespace Tandem.Migrations;

[Migration(18, "The search for jobs, and changes to all that match")]
internal sealed class M018JobSearch : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Sql(
            """
            ALTER TABLE tandem.job ADD COLUMN tags text[] COLLATE "C", ADD COLUMN trace_id text COLLATE "C";
            CREATE INDEX idx_job_tags ON tandem.job USING gin (tags) WHERE tags IS NOT NULL;
            CREATE INDEX idx_job_trace ON tandem.job (trace_id) WHERE trace_id IS NOT NULL;
            CREATE INDEX idx_job_unique_key ON tandem.job (unique_key) WHERE unique_key IS NOT NULL;

            CREATE TABLE tandem.job_error (
                pattern_id bigint NOT NULL REFERENCES tandem.error_pattern ON DELETE CASCADE,
                job_id     bigint NOT NULL,
                PRIMARY KEY (pattern_id, job_id)
            );
            COMMENT ON TABLE tandem.job_error IS 'All the jobs that a pattern has hit, whereas its events are only samples';
            CREATE INDEX idx_job_error_job ON tandem.job_error (job_id);
            INSERT INTO tandem.job_error
            SELECT DISTINCT pattern.id, job.id
            FROM tandem.error_pattern AS pattern
            JOIN tandem.error_event ON pattern_id = pattern.id
            JOIN tandem.job ON job.id = substring(report FROM '"job":[{]"id":"([0-9]{1,18})"')::bigint
            WHERE component = 'job';

            CREATE TABLE tandem.job_sweep (
                job_id  bigint PRIMARY KEY,
                matches bigint[] NOT NULL,
                taken   integer NOT NULL DEFAULT 0,
                changed integer NOT NULL DEFAULT 0
            );
            COMMENT ON TABLE tandem.job_sweep IS 'How far a job has come that retries, cancels or deletes other jobs';
            """
        );
}
