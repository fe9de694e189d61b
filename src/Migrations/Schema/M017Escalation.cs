using FluentMigrator;

namespace Tandem.Migrations;

[Migration(17, "Alerts that escalate, finer fingerprints, and the search for error events")]
internal sealed class M017Escalation : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Sql(
            """
            ALTER TABLE tandem.error_pattern
                ADD COLUMN alerted_count bigint NOT NULL DEFAULT 0,
                ADD COLUMN alerted_users integer NOT NULL DEFAULT 0,
                ADD COLUMN flooded_at timestamptz,
                DROP CONSTRAINT error_pattern_alert_check,
                ADD CONSTRAINT error_pattern_alert_check
                    CHECK (alert IN ('new', 'regressed', 'spiking', 'escalating', 'flood'));
            COMMENT ON COLUMN tandem.error_pattern.alerted_count IS 'Its count in the last digest that had it, or 0';
            UPDATE tandem.error_pattern SET alerted_count = count, alerted_users = cardinality(users) WHERE severity >= 3;

            ALTER TABLE tandem.error_fingerprint ADD COLUMN is_legacy boolean NOT NULL DEFAULT true;
            COMMENT ON COLUMN tandem.error_fingerprint.is_legacy IS 'Stored by release 0.1.0, which told fewer failures apart';

            ALTER TABLE tandem.error_event
                ADD COLUMN code text COLLATE "C",
                ADD COLUMN environment text COLLATE "C",
                ADD COLUMN job_id bigint;
            COMMENT ON COLUMN tandem.error_event.code IS 'NULL until it is counted, and if release 0.1.0 counted it';
            CREATE INDEX idx_error_event_newest ON tandem.error_event (number) WHERE pattern_id IS NOT NULL;
            CREATE INDEX idx_error_event_job ON tandem.error_event (job_id) WHERE job_id IS NOT NULL;
            CREATE INDEX idx_error_event_legacy ON tandem.error_event (number) WHERE pattern_id IS NOT NULL AND code IS NULL;
            """
        );
}
