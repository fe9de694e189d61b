using FluentMigrator;

namespace Tandem.Migrations;

[Migration(16, "Rate limits of API keys, and stream tickets")]
internal sealed class M016Callers : ForwardOnlyMigration
{
    public override void Up() =>
        Execute.Sql(
            """
            ALTER TABLE tandem.api_key ADD COLUMN rate_limit integer, ADD COLUMN rate_period interval;

            CREATE TABLE tandem.stream_ticket (
                hash            text COLLATE "C" PRIMARY KEY,
                caller          bytea NOT NULL,
                opens_until     timestamptz NOT NULL,
                reconnect_until timestamptz NOT NULL
            );
            COMMENT ON COLUMN tandem.stream_ticket.caller IS 'Who asked for the ticket, encrypted';
            COMMENT ON COLUMN tandem.stream_ticket.reconnect_until IS 'Moves on while a stream of the ticket is open';
            """
        );
}
