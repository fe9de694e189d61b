-- Written by scripts/freeze-release.sh at 2026-12-24 09:57:47
SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
CREATE SCHEMA hangfire;
CREATE SCHEMA tandem;
CREATE FUNCTION tandem.fence(holds boolean) RETURNS void
    LANGUAGE plpgsql
    AS $$
BEGIN
    IF holds IS NOT TRUE THEN
        RAISE EXCEPTION 'the row has changed since it was read' USING ERRCODE = 'TD001';
    END IF;
END $$;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE hangfire.aggregatedcounter (
    id bigint NOT NULL,
    key text NOT NULL,
    value bigint NOT NULL,
    expireat timestamp with time zone
);
CREATE SEQUENCE hangfire.aggregatedcounter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.aggregatedcounter_id_seq OWNED BY hangfire.aggregatedcounter.id;
CREATE TABLE hangfire.counter (
    id bigint NOT NULL,
    key text NOT NULL,
    value bigint NOT NULL,
    expireat timestamp with time zone
);
CREATE SEQUENCE hangfire.counter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.counter_id_seq OWNED BY hangfire.counter.id;
CREATE TABLE hangfire.hash (
    id bigint NOT NULL,
    key text NOT NULL,
    field text NOT NULL,
    value text,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.hash_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.hash_id_seq OWNED BY hangfire.hash.id;
CREATE TABLE hangfire.job (
    id bigint NOT NULL,
    stateid bigint,
    statename text,
    invocationdata jsonb NOT NULL,
    arguments jsonb NOT NULL,
    createdat timestamp with time zone NOT NULL,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.job_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.job_id_seq OWNED BY hangfire.job.id;
CREATE TABLE hangfire.jobparameter (
    id bigint NOT NULL,
    jobid bigint NOT NULL,
    name text NOT NULL,
    value text,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.jobparameter_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.jobparameter_id_seq OWNED BY hangfire.jobparameter.id;
CREATE TABLE hangfire.jobqueue (
    id bigint NOT NULL,
    jobid bigint NOT NULL,
    queue text NOT NULL,
    fetchedat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.jobqueue_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.jobqueue_id_seq OWNED BY hangfire.jobqueue.id;
CREATE TABLE hangfire.list (
    id bigint NOT NULL,
    key text NOT NULL,
    value text,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.list_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.list_id_seq OWNED BY hangfire.list.id;
CREATE TABLE hangfire.lock (
    resource text NOT NULL,
    updatecount integer DEFAULT 0 NOT NULL,
    acquired timestamp with time zone
);
CREATE TABLE hangfire.schema (
    version integer NOT NULL
);
CREATE TABLE hangfire.server (
    id text NOT NULL,
    data jsonb,
    lastheartbeat timestamp with time zone NOT NULL,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE TABLE hangfire.set (
    id bigint NOT NULL,
    key text NOT NULL,
    score double precision NOT NULL,
    value text NOT NULL,
    expireat timestamp with time zone,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.set_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.set_id_seq OWNED BY hangfire.set.id;
CREATE TABLE hangfire.state (
    id bigint NOT NULL,
    jobid bigint NOT NULL,
    name text NOT NULL,
    reason text,
    createdat timestamp with time zone NOT NULL,
    data jsonb,
    updatecount integer DEFAULT 0 NOT NULL
);
CREATE SEQUENCE hangfire.state_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE hangfire.state_id_seq OWNED BY hangfire.state.id;
CREATE TABLE public."VersionInfo" (
    "Version" bigint NOT NULL,
    "AppliedOn" timestamp without time zone,
    "Description" character varying(1024)
);
CREATE TABLE public.products (
    id bigint NOT NULL,
    name text NOT NULL,
    size integer NOT NULL,
    created_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    updated_at timestamp with time zone DEFAULT CURRENT_TIMESTAMP NOT NULL
);
ALTER TABLE public.products ALTER COLUMN id ADD GENERATED BY DEFAULT AS IDENTITY (
    SEQUENCE NAME public.products_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.activity (
    began_at timestamp with time zone NOT NULL,
    requests bigint NOT NULL,
    jobs bigint NOT NULL,
    failures bigint NOT NULL,
    wait_ms double precision NOT NULL
);
COMMENT ON TABLE tandem.activity IS 'All nodes together, by the half minute';
CREATE TABLE tandem.api_key (
    id bigint NOT NULL,
    name text NOT NULL,
    hash bytea NOT NULL,
    permissions text[] NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    revoked_at timestamp with time zone
);
ALTER TABLE tandem.api_key ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tandem.api_key_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.boundary_reset (
    pattern text NOT NULL,
    token uuid NOT NULL,
    requested_at timestamp with time zone NOT NULL
);
CREATE TABLE tandem.error_event (
    id uuid NOT NULL,
    number bigint NOT NULL,
    pattern_id bigint,
    stored_at timestamp with time zone DEFAULT now() NOT NULL,
    occurred_at timestamp with time zone NOT NULL,
    severity integer,
    trace_id text COLLATE pg_catalog."C",
    visit text COLLATE pg_catalog."C",
    user_id text COLLATE pg_catalog."C",
    report text NOT NULL
)
WITH (toast_tuple_target='4000');
COMMENT ON COLUMN tandem.error_event.pattern_id IS 'NULL until it is counted. No foreign key, which would cost a lookup per event';
ALTER TABLE tandem.error_event ALTER COLUMN number ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tandem.error_event_number_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.error_fingerprint (
    fingerprint text NOT NULL COLLATE pg_catalog."C",
    pattern_id bigint NOT NULL,
    is_learned boolean DEFAULT false NOT NULL
);
COMMENT ON COLUMN tandem.error_fingerprint.is_learned IS 'Its masked word has been seen to vary, so any word there matches';
CREATE TABLE tandem.error_hour (
    pattern_id bigint NOT NULL,
    hour timestamp with time zone NOT NULL,
    count bigint NOT NULL
);
CREATE TABLE tandem.error_inbox (
    single boolean DEFAULT true NOT NULL,
    dropped bigint DEFAULT 0 NOT NULL,
    alerted_at timestamp with time zone DEFAULT '1970-01-01 00:00:00+00'::timestamp with time zone NOT NULL,
    CONSTRAINT error_inbox_single_check CHECK (single)
);
CREATE TABLE tandem.error_pattern (
    id bigint NOT NULL,
    title text NOT NULL,
    type text NOT NULL,
    code text NOT NULL,
    sql_state text,
    severity integer NOT NULL,
    service text NOT NULL,
    operation text,
    component text,
    status text DEFAULT 'open'::text NOT NULL,
    status_by text,
    status_at timestamp with time zone,
    note text,
    regressions integer DEFAULT 0 NOT NULL,
    count bigint DEFAULT 0 NOT NULL,
    samples bigint DEFAULT 0 NOT NULL,
    first_seen timestamp with time zone NOT NULL,
    last_seen timestamp with time zone NOT NULL,
    users text[] DEFAULT '{}'::text[] NOT NULL,
    addresses text[] DEFAULT '{}'::text[] NOT NULL,
    alert text,
    spiked_at timestamp with time zone,
    CONSTRAINT error_pattern_alert_check CHECK ((alert = ANY (ARRAY['new'::text, 'regressed'::text, 'spiking'::text]))),
    CONSTRAINT error_pattern_status_check CHECK ((status = ANY (ARRAY['open'::text, 'acknowledged'::text, 'resolved'::text, 'muted'::text])))
)
WITH (fillfactor='70');
COMMENT ON COLUMN tandem.error_pattern.alert IS 'What the next digest has to say of it';
ALTER TABLE tandem.error_pattern ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tandem.error_pattern_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.error_seen (
    id uuid NOT NULL,
    seen_at timestamp with time zone DEFAULT now() NOT NULL
);
COMMENT ON TABLE tandem.error_seen IS 'Ids that senders chose, which outlive their samples so that a repeat counts once';
CREATE TABLE tandem.error_slot (
    slot text NOT NULL COLLATE pg_catalog."C",
    pattern_id bigint NOT NULL,
    testifies boolean NOT NULL
);
COMMENT ON TABLE tandem.error_slot IS 'The fingerprints that a pattern would have with one more word masked';
COMMENT ON COLUMN tandem.error_slot.testifies IS 'Whether its word there is a sign that the slot varies';
CREATE TABLE tandem.idempotency (
    scope bytea NOT NULL,
    request bytea NOT NULL,
    reply bytea NOT NULL,
    expires_at timestamp with time zone NOT NULL
);
CREATE TABLE tandem.job (
    id bigint NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    queue text NOT NULL COLLATE pg_catalog."C",
    priority integer NOT NULL,
    unique_key text COLLATE pg_catalog."C",
    concurrency_key text COLLATE pg_catalog."C",
    batch_id bigint,
    sealed_args text,
    progress text
);
CREATE TABLE tandem.job_batch (
    id bigint NOT NULL,
    then_job_id bigint,
    pruned_succeeded integer DEFAULT 0 NOT NULL,
    pruned_failed integer DEFAULT 0 NOT NULL,
    pruned_cancelled integer DEFAULT 0 NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL
);
ALTER TABLE tandem.job_batch ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tandem.job_batch_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.job_dependency (
    parent_id bigint NOT NULL,
    child_id bigint NOT NULL,
    unchecked boolean DEFAULT true NOT NULL
);
CREATE TABLE tandem.job_queue (
    job_id bigint NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C",
    rank bigint NOT NULL,
    concurrency_key text COLLATE pg_catalog."C",
    admitted boolean NOT NULL,
    run_at timestamp with time zone,
    claim uuid,
    lease_until timestamp with time zone,
    crashes integer DEFAULT 0 NOT NULL,
    CONSTRAINT job_queue_check CHECK ((admitted OR (concurrency_key IS NOT NULL))),
    CONSTRAINT job_queue_check1 CHECK (((claim IS NULL) = (lease_until IS NULL)))
)
WITH (autovacuum_vacuum_scale_factor='0.01', autovacuum_vacuum_cost_delay='0', vacuum_truncate='false', vacuum_index_cleanup='on');
COMMENT ON COLUMN tandem.job_queue.admitted IS 'Whether the job holds a slot of its concurrency key, or needs none';
CREATE TABLE tandem.job_unique (
    key text NOT NULL COLLATE pg_catalog."C",
    job_id bigint NOT NULL
);
CREATE TABLE tandem.key_change (
    id bigint NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C",
    concurrency_key text NOT NULL COLLATE pg_catalog."C"
);
COMMENT ON TABLE tandem.key_change IS 'Concurrency keys that may have a free slot and a job for it';
ALTER TABLE tandem.key_change ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tandem.key_change_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.key_ring (
    id bigint NOT NULL,
    xml text NOT NULL
);
ALTER TABLE tandem.key_ring ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tandem.key_ring_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.lock (
    resource text NOT NULL COLLATE pg_catalog."C",
    owner uuid NOT NULL,
    lease_until timestamp with time zone NOT NULL
);
CREATE TABLE tandem.log (
    "position" bigint NOT NULL,
    id bigint NOT NULL,
    occurred_at timestamp with time zone NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    data text
);
CREATE TABLE tandem.log_horizon (
    single boolean DEFAULT true NOT NULL,
    epoch text DEFAULT "left"((gen_random_uuid())::text, 8) NOT NULL,
    events_pruned bigint DEFAULT 0 NOT NULL,
    values_pruned bigint DEFAULT 0 NOT NULL,
    CONSTRAINT log_horizon_single_check CHECK (single)
);
COMMENT ON COLUMN tandem.log_horizon.epoch IS 'Part of every cursor, so that one from another database is known as such';
CREATE TABLE tandem.log_inbox (
    id bigint NOT NULL,
    occurred_at timestamp with time zone DEFAULT statement_timestamp() NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    name text NOT NULL COLLATE pg_catalog."C",
    data text
)
WITH (vacuum_truncate='false', vacuum_index_cleanup='on');
COMMENT ON TABLE tandem.log_inbox IS 'Entries that move to the log after their commit, so that positions become visible in order';
ALTER TABLE tandem.log_inbox ALTER COLUMN id ADD GENERATED ALWAYS AS IDENTITY (
    SEQUENCE NAME tandem.log_inbox_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1
);
CREATE TABLE tandem.migration_checksum (
    scope text NOT NULL,
    version bigint NOT NULL,
    checksum text NOT NULL
);
CREATE TABLE tandem.node (
    name text NOT NULL,
    report text NOT NULL,
    reported_at timestamp with time zone NOT NULL
);
CREATE TABLE tandem.poll (
    id text NOT NULL COLLATE pg_catalog."C",
    code text COLLATE pg_catalog."C",
    definition text NOT NULL,
    sealed_definition text,
    source text NOT NULL,
    revision bigint DEFAULT 1 NOT NULL,
    period interval NOT NULL,
    enabled boolean NOT NULL,
    declared_enabled boolean NOT NULL,
    owner text,
    creator text,
    watched_until timestamp with time zone,
    anchor timestamp with time zone DEFAULT now() NOT NULL,
    next_run_at timestamp with time zone DEFAULT now(),
    due_at timestamp with time zone,
    claim uuid,
    job_id bigint,
    runs_direct boolean DEFAULT false NOT NULL,
    asked bigint DEFAULT 0 NOT NULL,
    answered bigint DEFAULT 0 NOT NULL,
    value_hash text,
    validators text,
    last_run_at timestamp with time zone,
    last_success_at timestamp with time zone,
    last_error text,
    runs bigint DEFAULT 0 NOT NULL,
    failures bigint DEFAULT 0 NOT NULL,
    consecutive_failures integer DEFAULT 0 NOT NULL,
    slow_runs bigint DEFAULT 0 NOT NULL,
    total_ms double precision DEFAULT 0 NOT NULL,
    last_ms double precision,
    last_lateness_ms double precision
)
WITH (fillfactor='70', vacuum_truncate='false', vacuum_index_cleanup='on');
COMMENT ON COLUMN tandem.poll.code IS 'The declaration that a node needs to run it; NULL for a poll from REST';
COMMENT ON COLUMN tandem.poll.watched_until IS 'Set for bindings, which run only until then';
COMMENT ON COLUMN tandem.poll.next_run_at IS 'While claimed, the end of the lease; NULL while disabled or unwatched';
COMMENT ON COLUMN tandem.poll.asked IS 'Counts the requests to run now; answered follows it';
CREATE SEQUENCE tandem.poll_version
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
CREATE TABLE tandem.poll_value (
    id text NOT NULL COLLATE pg_catalog."C",
    version bigint DEFAULT nextval('tandem.poll_version'::regclass) NOT NULL,
    value text NOT NULL
);
CREATE TABLE tandem.queue (
    name text NOT NULL COLLATE pg_catalog."C",
    paused boolean DEFAULT false NOT NULL,
    concurrency integer,
    per_key_concurrency integer DEFAULT 1 NOT NULL,
    rate_limit integer,
    rate_period interval,
    CONSTRAINT queue_check CHECK (((rate_limit IS NULL) = (rate_period IS NULL))),
    CONSTRAINT queue_concurrency_check CHECK ((concurrency > 0)),
    CONSTRAINT queue_per_key_concurrency_check CHECK ((per_key_concurrency > 0)),
    CONSTRAINT queue_rate_limit_check CHECK ((rate_limit > 0))
);
CREATE TABLE tandem.queue_start (
    queue text NOT NULL COLLATE pg_catalog."C",
    started_at timestamp with time zone NOT NULL,
    jobs integer NOT NULL
);
CREATE UNLOGGED TABLE tandem.rate_window (
    key text NOT NULL COLLATE pg_catalog."C",
    calls bigint NOT NULL,
    ends_at timestamp with time zone NOT NULL
);
CREATE TABLE tandem.schedule (
    id text NOT NULL COLLATE pg_catalog."C",
    definition text NOT NULL,
    sealed_definition text,
    timing text NOT NULL,
    queue text NOT NULL COLLATE pg_catalog."C",
    is_declared boolean NOT NULL,
    declared_paused boolean NOT NULL,
    paused boolean NOT NULL,
    next_run_at timestamp with time zone NOT NULL,
    last_run_at timestamp with time zone,
    last_job_id bigint,
    skipped bigint DEFAULT 0 NOT NULL,
    last_skipped_at timestamp with time zone
);
CREATE TABLE tandem.schema_version (
    version bigint NOT NULL,
    applied_on timestamp without time zone,
    description character varying(1024)
);
CREATE TABLE tandem.state (
    key text NOT NULL COLLATE pg_catalog."C",
    version bigint NOT NULL,
    history_from bigint DEFAULT 1 NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    value text,
    CONSTRAINT state_version_check CHECK ((version >= 0))
)
WITH (fillfactor='80');
COMMENT ON COLUMN tandem.state.expires_at IS 'When the value goes; for a deleted document, when its history goes';
COMMENT ON COLUMN tandem.state.value IS 'NULL once deleted: the row stays so that versions never repeat';
CREATE TABLE tandem.state_history (
    key text NOT NULL COLLATE pg_catalog."C",
    version bigint NOT NULL,
    updated_at timestamp with time zone NOT NULL,
    value text
);
CREATE TABLE tandem.state_rule (
    pattern text NOT NULL COLLATE pg_catalog."C",
    definition text NOT NULL
);
CREATE TABLE tandem.state_rule_revision (
    single boolean DEFAULT true NOT NULL,
    revision bigint NOT NULL,
    CONSTRAINT state_rule_revision_single_check CHECK (single)
);
CREATE TABLE tandem.subscription (
    id text NOT NULL COLLATE pg_catalog."C",
    definition text NOT NULL,
    sealed_definition text,
    "position" bigint NOT NULL
);
CREATE TABLE tandem.upload (
    id uuid DEFAULT gen_random_uuid() NOT NULL,
    instance text NOT NULL,
    uploader text NOT NULL,
    payer text NOT NULL,
    length bigint NOT NULL,
    received bigint DEFAULT 0 NOT NULL,
    metadata text,
    file_name text NOT NULL,
    content_type text,
    status text DEFAULT 'receiving'::text NOT NULL,
    expires_at timestamp with time zone NOT NULL,
    CONSTRAINT upload_check CHECK ((received <= length)),
    CONSTRAINT upload_status_check CHECK ((status = ANY (ARRAY['receiving'::text, 'quarantined'::text, 'clean'::text, 'rejected'::text])))
);
COMMENT ON COLUMN tandem.upload.payer IS 'Whose quota it counts against';
CREATE TABLE tandem.upload_chunk (
    upload_id uuid NOT NULL,
    start bigint NOT NULL,
    data bytea NOT NULL
);
ALTER TABLE ONLY tandem.upload_chunk ALTER COLUMN data SET STORAGE EXTERNAL;
ALTER TABLE ONLY hangfire.aggregatedcounter ALTER COLUMN id SET DEFAULT nextval('hangfire.aggregatedcounter_id_seq'::regclass);
ALTER TABLE ONLY hangfire.counter ALTER COLUMN id SET DEFAULT nextval('hangfire.counter_id_seq'::regclass);
ALTER TABLE ONLY hangfire.hash ALTER COLUMN id SET DEFAULT nextval('hangfire.hash_id_seq'::regclass);
ALTER TABLE ONLY hangfire.job ALTER COLUMN id SET DEFAULT nextval('hangfire.job_id_seq'::regclass);
ALTER TABLE ONLY hangfire.jobparameter ALTER COLUMN id SET DEFAULT nextval('hangfire.jobparameter_id_seq'::regclass);
ALTER TABLE ONLY hangfire.jobqueue ALTER COLUMN id SET DEFAULT nextval('hangfire.jobqueue_id_seq'::regclass);
ALTER TABLE ONLY hangfire.list ALTER COLUMN id SET DEFAULT nextval('hangfire.list_id_seq'::regclass);
ALTER TABLE ONLY hangfire.set ALTER COLUMN id SET DEFAULT nextval('hangfire.set_id_seq'::regclass);
ALTER TABLE ONLY hangfire.state ALTER COLUMN id SET DEFAULT nextval('hangfire.state_id_seq'::regclass);
INSERT INTO hangfire.counter VALUES (1, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:27.205826+00');
INSERT INTO hangfire.counter VALUES (2, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:27.205835+00');
INSERT INTO hangfire.counter VALUES (3, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (4, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:27.216583+00');
INSERT INTO hangfire.counter VALUES (5, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:27.216586+00');
INSERT INTO hangfire.counter VALUES (6, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (7, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:28.622755+00');
INSERT INTO hangfire.counter VALUES (8, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:28.622757+00');
INSERT INTO hangfire.counter VALUES (9, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (10, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:28.897923+00');
INSERT INTO hangfire.counter VALUES (11, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:28.897925+00');
INSERT INTO hangfire.counter VALUES (12, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (13, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:29.328343+00');
INSERT INTO hangfire.counter VALUES (14, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:29.328345+00');
INSERT INTO hangfire.counter VALUES (15, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (16, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:30.059741+00');
INSERT INTO hangfire.counter VALUES (17, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:30.059743+00');
INSERT INTO hangfire.counter VALUES (18, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (19, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:30.133938+00');
INSERT INTO hangfire.counter VALUES (20, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:30.13394+00');
INSERT INTO hangfire.counter VALUES (21, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (22, 'stats:failed:2026-12-24', 1, '2027-01-24 09:57:30.437733+00');
INSERT INTO hangfire.counter VALUES (23, 'stats:failed:2026-12-24-09', 1, '2026-12-25 09:57:30.437735+00');
INSERT INTO hangfire.counter VALUES (24, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:30.511843+00');
INSERT INTO hangfire.counter VALUES (25, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:30.511845+00');
INSERT INTO hangfire.counter VALUES (26, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (27, 'stats:deleted:2026-12-24', 1, '2027-01-24 09:57:30.524397+00');
INSERT INTO hangfire.counter VALUES (28, 'stats:deleted:2026-12-24-09', 1, '2026-12-25 09:57:30.524399+00');
INSERT INTO hangfire.counter VALUES (29, 'stats:deleted', 1, NULL);
INSERT INTO hangfire.counter VALUES (30, 'stats:failed:2026-12-24', 1, '2027-01-24 09:57:30.965905+00');
INSERT INTO hangfire.counter VALUES (31, 'stats:failed:2026-12-24-09', 1, '2026-12-25 09:57:30.965907+00');
INSERT INTO hangfire.counter VALUES (32, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:30.984462+00');
INSERT INTO hangfire.counter VALUES (33, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:30.984464+00');
INSERT INTO hangfire.counter VALUES (34, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (35, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:31.109067+00');
INSERT INTO hangfire.counter VALUES (36, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:31.109069+00');
INSERT INTO hangfire.counter VALUES (37, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (38, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:31.374506+00');
INSERT INTO hangfire.counter VALUES (39, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:31.374508+00');
INSERT INTO hangfire.counter VALUES (40, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (41, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:31.818878+00');
INSERT INTO hangfire.counter VALUES (42, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:31.81888+00');
INSERT INTO hangfire.counter VALUES (43, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (44, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:31.88931+00');
INSERT INTO hangfire.counter VALUES (45, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:31.889312+00');
INSERT INTO hangfire.counter VALUES (46, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (47, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:31.963624+00');
INSERT INTO hangfire.counter VALUES (48, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:31.963626+00');
INSERT INTO hangfire.counter VALUES (49, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (50, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:32.034635+00');
INSERT INTO hangfire.counter VALUES (51, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:32.034637+00');
INSERT INTO hangfire.counter VALUES (52, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (53, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:32.125869+00');
INSERT INTO hangfire.counter VALUES (54, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:32.125871+00');
INSERT INTO hangfire.counter VALUES (55, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (56, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:32.766901+00');
INSERT INTO hangfire.counter VALUES (57, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:32.766903+00');
INSERT INTO hangfire.counter VALUES (58, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (59, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:32.917621+00');
INSERT INTO hangfire.counter VALUES (60, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:32.917623+00');
INSERT INTO hangfire.counter VALUES (61, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (62, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:32.95404+00');
INSERT INTO hangfire.counter VALUES (63, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:32.954042+00');
INSERT INTO hangfire.counter VALUES (64, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (65, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:33.470609+00');
INSERT INTO hangfire.counter VALUES (66, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:33.47061+00');
INSERT INTO hangfire.counter VALUES (67, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (68, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:33.481827+00');
INSERT INTO hangfire.counter VALUES (69, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:33.481828+00');
INSERT INTO hangfire.counter VALUES (70, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (71, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:57:35.239723+00');
INSERT INTO hangfire.counter VALUES (72, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:57:35.239725+00');
INSERT INTO hangfire.counter VALUES (73, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.job VALUES (2, 7, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"stock\\\",\\\"claim\\\":\\\"6e44661a-763f-43cd-8588-126e814d34a5\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:25.609209+00', '2026-12-24 10:02:27.201586+00', 2);
INSERT INTO hangfire.job VALUES (1, 8, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"config.answer\\\",\\\"claim\\\":\\\"7131a709-b45a-4fbd-b31c-a070f9dd0ac2\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:25.609209+00', '2026-12-24 10:02:27.21537+00', 2);
INSERT INTO hangfire.job VALUES (4, 14, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:28.041125+00', '2026-12-24 10:07:28.619605+00', 2);
INSERT INTO hangfire.job VALUES (7, 20, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:28.715866+00', '2026-12-24 10:07:28.890914+00', 2);
INSERT INTO hangfire.job VALUES (9, 23, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:29.266338+00', '2026-12-24 10:07:29.327321+00', 2);
INSERT INTO hangfire.job VALUES (11, 31, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:29.970684+00', '2026-12-24 10:07:30.056878+00', 2);
INSERT INTO hangfire.job VALUES (16, 42, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-c5e5fd43e11b901f1c676e0a4b617ffb-41bc8972c9ef2372-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:30.84675+00', NULL, 0);
INSERT INTO hangfire.job VALUES (20, 53, 'Awaiting', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-5c30688febd8882443f7b4fc010196a4-a98f7cd48eea8522-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:30.949595+00', NULL, 0);
INSERT INTO hangfire.job VALUES (3, 54, 'Failed', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"config.declared\\\",\\\"claim\\\":\\\"33d1f3b7-37f4-4229-b8ff-9370aa46cb67\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:25.609209+00', '2026-12-24 10:02:30.965503+00', 8);
INSERT INTO hangfire.job VALUES (25, 62, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/ordered\\\",\\\"body\\\":1}\"", "\"{\\\"trace\\\":\\\"00-3660120065c5daf90e6467c75770ce4a-c35a66d9107c42a2-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.17797+00', NULL, 0);
INSERT INTO hangfire.job VALUES (26, 63, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/ordered\\\",\\\"body\\\":2}\"", "\"{\\\"trace\\\":\\\"00-3660120065c5daf90e6467c75770ce4a-c35a66d9107c42a2-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.17797+00', NULL, 0);
INSERT INTO hangfire.job VALUES (27, 64, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/ordered\\\",\\\"body\\\":3}\"", "\"{\\\"trace\\\":\\\"00-3660120065c5daf90e6467c75770ce4a-c35a66d9107c42a2-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.17797+00', NULL, 0);
INSERT INTO hangfire.job VALUES (28, 65, 'Awaiting', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-3660120065c5daf90e6467c75770ce4a-c35a66d9107c42a2-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.184392+00', NULL, 0);
INSERT INTO hangfire.job VALUES (30, 73, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:31.28799+00', '2026-12-24 10:07:31.373534+00', 2);
INSERT INTO hangfire.job VALUES (43, 109, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem:scan-upload\"", "\"{\\\"id\\\":\\\"6ea587a5-7e24-4713-aa0e-d3c43e510898\\\"}\"", "\"{\\\"trace\\\":\\\"00-a6c16daef793df6e73d5d77e03ad3c60-ada9e49f5a101927-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:34.876905+00', NULL, 0);
INSERT INTO hangfire.job VALUES (46, 119, 'Processing', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"pack\"", "\"{\\\"name\\\":\\\"running\\\"}\"", "\"{\\\"trace\\\":\\\"00-24ee808802a4436874ad5e53471ab24e-be0619c157093bcc-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:36.557595+00', NULL, 1);
INSERT INTO hangfire.job VALUES (47, 120, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"pending\\\",\\\"claim\\\":\\\"980c717d-2799-46d2-80dd-68e35e7a6c68\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:36.643498+00', NULL, 0);
INSERT INTO hangfire.job VALUES (12, 33, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-fb8f100a196384d156eb034c9b80d410-0795d9dae72dd405-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:29.975214+00', '2026-12-25 09:57:30.133538+00', 2);
INSERT INTO hangfire.job VALUES (13, 36, 'Failed', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"pack\"", "\"{\\\"name\\\":\\\"failed\\\"}\"", "\"{\\\"retry\\\":{\\\"maxAttempts\\\":1},\\\"trace\\\":\\\"00-ca64cb06119edbabf13e50997243e74e-cde667646a88cd2e-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:30.386032+00', '2027-01-23 09:57:30.437242+00', 2);
INSERT INTO hangfire.job VALUES (14, 40, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:30.446074+00', '2026-12-24 10:07:30.511366+00', 2);
INSERT INTO hangfire.job VALUES (15, 41, 'Deleted', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-81e9a76e45cf509b7a12f1dce6dabfb8-97df126b7b9c5a42-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:30.465948+00', '2026-12-25 09:57:30.516718+00', 2);
INSERT INTO hangfire.job VALUES (17, 44, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-7f2ecb60e547ff3b46ef334ae3eed39b-ec344e654e169365-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:30.868651+00', NULL, 0);
INSERT INTO hangfire.job VALUES (18, 49, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-78237fd1f3b50a89c7a3f6dfe3ad43f3-9113f1749e8787ce-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:30.897112+00', NULL, 0);
INSERT INTO hangfire.job VALUES (19, 55, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:30.920283+00', '2026-12-24 10:07:30.984144+00', 2);
INSERT INTO hangfire.job VALUES (21, 56, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-300d186f6cd0b6c5ee29bbc14e9a3ad3-0b6f2f8f1f982cf4-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.013022+00', NULL, 0);
INSERT INTO hangfire.job VALUES (23, 58, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/sealed?token=[redacted]\\\",\\\"headers\\\":{\\\"authorization\\\":\\\"[redacted]\\\"}}\"", "\"{\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-236429237d502d85b7cd260aaf67d74c-bd12be5aa0c0e865-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.054835+00', NULL, 0);
INSERT INTO hangfire.job VALUES (24, 60, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/signed\\\",\\\"secret\\\":\\\"[redacted]\\\",\\\"body\\\":{\\\"max_tokens\\\":\\\"[redacted]\\\"}}\"", "\"{\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-60af301ee77bbc812d60ece502d00116-c664933a38a420ef-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.091186+00', NULL, 0);
INSERT INTO hangfire.job VALUES (22, 61, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:31.051275+00', '2026-12-24 10:07:31.108717+00', 2);
INSERT INTO hangfire.job VALUES (31, 72, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-fb9df889b44ea6afdc29e4526c23b7db-21e44fbdbf0aff05-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.306689+00', NULL, 0);
INSERT INTO hangfire.job VALUES (45, 117, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:36.498884+00', NULL, 0);
INSERT INTO hangfire.job VALUES (29, 69, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/down/retrying\\\"}\"", "\"{\\\"timeout\\\":\\\"20s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"fixed\\\",\\\"maxAttempts\\\":2,\\\"delay\\\":\\\"5m\\\"},\\\"trace\\\":\\\"00-02ee6f2d99d76004cd0bd240b72a3f29-52bd38d7a8bb9764-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:31.23178+00', NULL, 2);
INSERT INTO hangfire.job VALUES (32, 76, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"plain\\\",\\\"claim\\\":\\\"cb1bceaa-ee46-496b-82a3-92bb14858e88\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:31.72079+00', '2026-12-24 10:02:31.818415+00', 2);
INSERT INTO hangfire.job VALUES (33, 79, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"query\\\",\\\"claim\\\":\\\"49e1264a-7b9f-4166-b5c7-74ba7bfc05cd\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:31.865481+00', '2026-12-24 10:02:31.888944+00', 2);
INSERT INTO hangfire.job VALUES (34, 82, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"sealed\\\",\\\"claim\\\":\\\"636e9aea-ba6a-43de-a384-9b52533d9214\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:31.944511+00', '2026-12-24 10:02:31.963254+00', 2);
INSERT INTO hangfire.job VALUES (35, 85, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"config.declared\\\",\\\"claim\\\":\\\"3fd53c9b-3052-4e7b-9168-2328e44c4945\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:32.008327+00', '2026-12-24 10:02:32.034256+00', 2);
INSERT INTO hangfire.job VALUES (36, 88, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"stock\\\",\\\"claim\\\":\\\"9f4afa6e-4995-4c5f-8a99-7d4700be72f9\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:32.099271+00', '2026-12-24 10:02:32.125507+00', 2);
INSERT INTO hangfire.job VALUES (38, 99, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"closure.quote.be2c9bfbf2337ccc999d6186\\\",\\\"claim\\\":\\\"eae1db8a-d461-4a7e-9d0e-3938d63ef5a3\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:32.775584+00', '2026-12-24 10:02:32.917149+00', 2);
INSERT INTO hangfire.job VALUES (44, 116, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:35.056561+00', '2026-12-24 10:07:35.239237+00', 2);
INSERT INTO hangfire.job VALUES (37, 93, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"closure.quote.4d4a2c6110f2174df345c55a\\\",\\\"claim\\\":\\\"b9f7051e-0c8d-4341-8a67-09b7b23409ef\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:57:32.685511+00', '2026-12-24 10:02:32.766495+00', 2);
INSERT INTO hangfire.job VALUES (41, 106, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":{\\\"id\\\":\\\"72\\\",\\\"name\\\":\\\"invoice:sent\\\",\\\"data\\\":{\\\"total\\\":100},\\\"occurredAt\\\":\\\"2026-12-24T09:57:33.34841Z\\\"}}\"", "\"{\\\"isSealed\\\":true}\"", null]', '2026-12-24 09:57:33.431143+00', '2026-12-25 09:57:33.470187+00', 2);
INSERT INTO hangfire.job VALUES (40, 107, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/events/large?token=[redacted]\\\",\\\"headers\\\":{\\\"authorization\\\":\\\"[redacted]\\\"},\\\"body\\\":{\\\"id\\\":\\\"72\\\",\\\"name\\\":\\\"invoice:sent\\\",\\\"data\\\":{\\\"total\\\":100},\\\"occurredAt\\\":\\\"2026-12-24T09:57:33.34841Z\\\"}}\"", "\"{\\\"isSealed\\\":true}\"", null]', '2026-12-24 09:57:33.431143+00', '2026-12-25 09:57:33.481432+00', 2);
INSERT INTO hangfire.job VALUES (39, 101, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:57:32.903148+00', '2026-12-24 10:07:32.953611+00', 2);
INSERT INTO hangfire.job VALUES (10, 113, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.alert\"", "\"{\\\"channel\\\":\\\"webhook\\\",\\\"total\\\":11,\\\"patterns\\\":[{\\\"id\\\":\\\"8\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Lost server paris\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"learned\\\",\\\"count\\\":3},{\\\"id\\\":\\\"2\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"GET http://127.0.0.1:18473/down/declared answered 500.\\\",\\\"code\\\":\\\"HTTP008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"Shop\\\",\\\"count\\\":2},{\\\"id\\\":\\\"13\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Out of space\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"merged\\\",\\\"count\\\":2},{\\\"id\\\":\\\"1\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"No reply from pay-3 in 5000 ms\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"numbers\\\",\\\"count\\\":1},{\\\"id\\\":\\\"3\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Column ''total'' does not exist\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"quoted\\\",\\\"count\\\":1},{\\\"id\\\":\\\"4\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"The token bucket is empty\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"wording\\\",\\\"count\\\":1},{\\\"id\\\":\\\"5\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Login refused for Host=db;Password=[redacted]\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"secret\\\",\\\"count\\\":1},{\\\"id\\\":\\\"6\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Refused Authorization: [redacted]\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"bearer\\\",\\\"count\\\":1},{\\\"id\\\":\\\"7\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Cannot open postgres://app:[redacted]@db/shop\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"url\\\",\\\"count\\\":1},{\\\"id\\\":\\\"11\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"One wording\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"custom\\\",\\\"count\\\":1},{\\\"id\\\":\\\"15\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"No tea is left in warehouse 7.\\\",\\\"code\\\":\\\"SHOP001\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"Shop\\\",\\\"count\\\":1}]}\"", "\"{}\"", null]', '2026-12-24 09:57:29.76285+00', NULL, 11);
INSERT INTO hangfire.job VALUES (42, 108, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem:event-handler\"", "\"{\\\"handler\\\":\\\"Handlers.Bill\\\",\\\"name\\\":\\\"order:placed\\\",\\\"type\\\":\\\"order:placed\\\",\\\"data\\\":{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2}},\\\"chain\\\":[\\\"order:placed\\\"]}\"", "\"{\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-d05165bbb5eecd6d0ddeb5991c6fd9a1-08165c77ecd389ed-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:57:33.579337+00', NULL, 0);
INSERT INTO hangfire.job VALUES (49, 122, 'Scheduled', '{"Type": "Shop.Handlers, Shop, Version=0.1.0.0, Culture=neutral, PublicKeyToken=null", "Method": "Add", "Arguments": "[\"3\",\"4\"]", "ParameterTypes": "[\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\",\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\"]"}', '["3", "4"]', '2026-12-24 09:57:45.634152+00', NULL, 1);
INSERT INTO hangfire.job VALUES (48, 121, 'Enqueued', '{"Type": "Shop.Handlers, Shop, Version=0.1.0.0, Culture=neutral, PublicKeyToken=null", "Method": "Add", "Arguments": "[\"1\",\"2\"]", "ParameterTypes": "[\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\",\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\"]"}', '["1", "2"]', '2026-12-24 09:57:45.323371+00', NULL, 2);
INSERT INTO hangfire.job VALUES (50, 123, 'Awaiting', '{"Type": "Shop.Handlers, Shop, Version=0.1.0.0, Culture=neutral, PublicKeyToken=null", "Method": "Add", "Arguments": "[\"5\",\"6\"]", "ParameterTypes": "[\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\",\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\"]"}', '["5", "6"]', '2026-12-24 09:57:45.658827+00', NULL, 1);
INSERT INTO hangfire.jobparameter VALUES (1, 3, 'RetryCount', '2', 0);
INSERT INTO hangfire.jobparameter VALUES (3, 29, 'RetryCount', '1', 0);
INSERT INTO hangfire.jobparameter VALUES (2, 10, 'RetryCount', '4', 0);
INSERT INTO hangfire.jobparameter VALUES (4, 48, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (5, 48, 'CurrentUICulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (6, 49, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (7, 49, 'CurrentUICulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (8, 50, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (9, 50, 'CurrentUICulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (10, 48, 'Continuations', '[{"JobId":"50","Options":1}]', 0);
INSERT INTO hangfire.schema VALUES (23);
INSERT INTO hangfire.server VALUES ('host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f', '{"Queues": ["*"], "StartedAt": "2026-12-24T09:57:24.7542639Z", "WorkerCount": 8}', '2026-12-24 09:57:25.097462+00', 0);
INSERT INTO hangfire.set VALUES (5, 'awaiting', 1798106250.948741, '20', NULL, 0);
INSERT INTO hangfire.set VALUES (6, 'awaiting', 1798106251.152213, '28', NULL, 0);
INSERT INTO hangfire.set VALUES (7, 'retries', 0, '29', NULL, 0);
INSERT INTO hangfire.set VALUES (9, 'retries', 0, '10', NULL, 0);
INSERT INTO hangfire.set VALUES (10, 'schedule', 1798106267, '49', NULL, 0);
INSERT INTO hangfire.set VALUES (11, 'awaiting', 1798106265, '50', NULL, 0);
INSERT INTO hangfire.state VALUES (1, 1, 'Enqueued', NULL, '2026-12-24 09:57:25.609209+00', '{"Queue": "polls", "EnqueuedAt": "1798106245609"}', 0);
INSERT INTO hangfire.state VALUES (2, 2, 'Enqueued', NULL, '2026-12-24 09:57:25.609209+00', '{"Queue": "polls", "EnqueuedAt": "1798106245609"}', 0);
INSERT INTO hangfire.state VALUES (3, 3, 'Enqueued', NULL, '2026-12-24 09:57:25.609209+00', '{"Queue": "polls", "EnqueuedAt": "1798106245609"}', 0);
INSERT INTO hangfire.state VALUES (4, 1, 'Processing', NULL, '2026-12-24 09:57:26.148792+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "0c2ba18d-2978-40d0-8d80-cb87b2f5cabc", "StartedAt": "2026-12-24T09:57:25.7083727Z"}', 0);
INSERT INTO hangfire.state VALUES (5, 3, 'Processing', NULL, '2026-12-24 09:57:26.182427+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "de361179-b5a6-4685-91c3-bad5bc956b89", "StartedAt": "2026-12-24T09:57:25.7094908Z"}', 0);
INSERT INTO hangfire.state VALUES (6, 2, 'Processing', NULL, '2026-12-24 09:57:26.182427+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "34cbb062-045c-49e3-acbb-b1008edcac39", "StartedAt": "2026-12-24T09:57:25.7094361Z"}', 0);
INSERT INTO hangfire.state VALUES (7, 2, 'Succeeded', NULL, '2026-12-24 09:57:27.201586+00', '{"Latency": "574", "SucceededAt": "2026-12-24T09:57:27.0620461Z", "PerformanceDuration": "877"}', 0);
INSERT INTO hangfire.state VALUES (8, 1, 'Succeeded', NULL, '2026-12-24 09:57:27.21537+00', '{"Latency": "559", "SucceededAt": "2026-12-24T09:57:27.0368008Z", "PerformanceDuration": "867"}', 0);
INSERT INTO hangfire.state VALUES (9, 3, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:27.821628+00', '{"ErrorId": "01a2a77b-f150-735f-9e4f-3326e81eb4b4", "FailedAt": "2026-12-24T09:57:27.7581132Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42", "ExceptionMessage": "GET http://127.0.0.1:18473/down/declared answered 500."}', 0);
INSERT INTO hangfire.state VALUES (10, 3, 'Scheduled', 'Retry attempt 1 of 2 after HTTP008', '2026-12-24 09:57:27.821628+00', '{"EnqueueAt": "2026-12-24T09:57:28.4355229Z", "ScheduledAt": "2026-12-24T09:57:27.7606767Z"}', 0);
INSERT INTO hangfire.state VALUES (11, 4, 'Enqueued', NULL, '2026-12-24 09:57:28.041125+00', '{"Queue": "errors", "EnqueuedAt": "1798106248041"}', 0);
INSERT INTO hangfire.state VALUES (12, 4, 'Processing', NULL, '2026-12-24 09:57:28.097561+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "834f6dfb-415b-47eb-8928-c0b3b0583534", "StartedAt": "2026-12-24T09:57:28.0774754Z"}', 0);
INSERT INTO hangfire.state VALUES (13, 3, 'Enqueued', 'Its time has come', '2026-12-24 09:57:28.603551+00', '{"Queue": "polls", "EnqueuedAt": "2026-12-24T09:57:28.5877724Z"}', 0);
INSERT INTO hangfire.state VALUES (14, 4, 'Succeeded', NULL, '2026-12-24 09:57:28.619605+00', '{"Result": "{\"events\":7,\"patterns\":7}", "Latency": "57", "SucceededAt": "2026-12-24T09:57:28.5700093Z", "PerformanceDuration": "471"}', 0);
INSERT INTO hangfire.state VALUES (15, 3, 'Processing', NULL, '2026-12-24 09:57:28.650029+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "5117640a-95ab-4620-9dd9-1389a1540aae", "StartedAt": "2026-12-24T09:57:28.6457544Z"}', 0);
INSERT INTO hangfire.state VALUES (16, 7, 'Enqueued', NULL, '2026-12-24 09:57:28.715866+00', '{"Queue": "errors", "EnqueuedAt": "1798106248716"}', 0);
INSERT INTO hangfire.state VALUES (17, 3, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:28.736383+00', '{"ErrorId": "01a2a77b-f60b-70da-a31f-b6f499203982", "FailedAt": "2026-12-24T09:57:28.7279443Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42", "ExceptionMessage": "GET http://127.0.0.1:18473/down/declared answered 500."}', 0);
INSERT INTO hangfire.state VALUES (18, 3, 'Scheduled', 'Retry attempt 2 of 2 after HTTP008', '2026-12-24 09:57:28.736383+00', '{"EnqueueAt": "2026-12-24T09:57:30.7228870Z", "ScheduledAt": "2026-12-24T09:57:28.7284619Z"}', 0);
INSERT INTO hangfire.state VALUES (19, 7, 'Processing', NULL, '2026-12-24 09:57:28.756324+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "9b709680-4555-415e-8507-984fcece1634", "StartedAt": "2026-12-24T09:57:28.7381030Z"}', 0);
INSERT INTO hangfire.state VALUES (20, 7, 'Succeeded', NULL, '2026-12-24 09:57:28.890914+00', '{"Result": "{\"events\":8,\"patterns\":8}", "Latency": "49", "SucceededAt": "2026-12-24T09:57:28.8836069Z", "PerformanceDuration": "117"}', 0);
INSERT INTO hangfire.state VALUES (21, 9, 'Enqueued', NULL, '2026-12-24 09:57:29.266338+00', '{"Queue": "errors", "EnqueuedAt": "1798106249266"}', 0);
INSERT INTO hangfire.state VALUES (22, 9, 'Processing', NULL, '2026-12-24 09:57:29.28249+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "58a8fc0b-5d65-461c-a102-bbf1bf45ece4", "StartedAt": "2026-12-24T09:57:29.2770199Z"}', 0);
INSERT INTO hangfire.state VALUES (23, 9, 'Succeeded', NULL, '2026-12-24 09:57:29.327321+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "16", "SucceededAt": "2026-12-24T09:57:29.3255064Z", "PerformanceDuration": "42"}', 0);
INSERT INTO hangfire.state VALUES (24, 10, 'Enqueued', NULL, '2026-12-24 09:57:29.76285+00', '{"Queue": "errors", "EnqueuedAt": "1798106249763"}', 0);
INSERT INTO hangfire.state VALUES (25, 10, 'Processing', NULL, '2026-12-24 09:57:29.782502+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "37082503-99de-419c-8d62-2d73ff1d369b", "StartedAt": "2026-12-24T09:57:29.7724425Z"}', 0);
INSERT INTO hangfire.state VALUES (26, 10, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:29.941999+00', '{"ErrorId": "01a2a77b-fac2-700a-83d9-10e426fe6ae3", "FailedAt": "2026-12-24T09:57:29.9218648Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473 answered 500."}', 0);
INSERT INTO hangfire.state VALUES (27, 10, 'Scheduled', 'Retry attempt 1 of 14 after HTTP008', '2026-12-24 09:57:29.941999+00', '{"EnqueueAt": "2026-12-24T09:57:30.5309439Z", "ScheduledAt": "2026-12-24T09:57:29.9221813Z"}', 0);
INSERT INTO hangfire.state VALUES (30, 11, 'Processing', NULL, '2026-12-24 09:57:30.007191+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "34cbb062-045c-49e3-acbb-b1008edcac39", "StartedAt": "2026-12-24T09:57:30.0009991Z"}', 0);
INSERT INTO hangfire.state VALUES (32, 12, 'Processing', NULL, '2026-12-24 09:57:30.071339+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "0c2ba18d-2978-40d0-8d80-cb87b2f5cabc", "StartedAt": "2026-12-24T09:57:30.0697996Z"}', 0);
INSERT INTO hangfire.state VALUES (33, 12, 'Succeeded', NULL, '2026-12-24 09:57:30.133538+00', '{"Result": "{\"order\":\"whole\",\"node\":\"old\",\"cause\":null}", "Latency": "98", "SucceededAt": "2026-12-24T09:57:30.1294948Z", "PerformanceDuration": "55"}', 0);
INSERT INTO hangfire.state VALUES (35, 13, 'Processing', NULL, '2026-12-24 09:57:30.419163+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "de361179-b5a6-4685-91c3-bad5bc956b89", "StartedAt": "2026-12-24T09:57:30.4075541Z"}', 0);
INSERT INTO hangfire.state VALUES (36, 13, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:30.437242+00', '{"ErrorId": "01a2a77b-fcc2-7cb6-af13-8011929f761d", "FailedAt": "2026-12-24T09:57:30.4337933Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "SYS001", "ExceptionType": "System.InvalidOperationException", "ExceptionDetails": "System.InvalidOperationException: The packing station is closed.\n   at Shop.Handlers.HandleAsync(Pack args, JobContext job, CancellationToken cancellationToken) in /tandem/samples/Shop/Handlers.cs:line 25\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "The packing station is closed."}', 0);
INSERT INTO hangfire.state VALUES (39, 14, 'Processing', NULL, '2026-12-24 09:57:30.467649+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "834f6dfb-415b-47eb-8928-c0b3b0583534", "StartedAt": "2026-12-24T09:57:30.4626323Z"}', 0);
INSERT INTO hangfire.state VALUES (45, 10, 'Processing', NULL, '2026-12-24 09:57:30.870174+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "5117640a-95ab-4620-9dd9-1389a1540aae", "StartedAt": "2026-12-24T09:57:30.8666133Z"}', 0);
INSERT INTO hangfire.state VALUES (47, 10, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:30.893832+00', '{"ErrorId": "01a2a77b-fe8b-7f19-a6ba-78285c37fd77", "FailedAt": "2026-12-24T09:57:30.8910248Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473 answered 500."}', 0);
INSERT INTO hangfire.state VALUES (48, 10, 'Scheduled', 'Retry attempt 2 of 14 after HTTP008', '2026-12-24 09:57:30.893832+00', '{"EnqueueAt": "2026-12-24T09:57:32.6348722Z", "ScheduledAt": "2026-12-24T09:57:30.8912725Z"}', 0);
INSERT INTO hangfire.state VALUES (50, 3, 'Processing', NULL, '2026-12-24 09:57:30.907278+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "9b709680-4555-415e-8507-984fcece1634", "StartedAt": "2026-12-24T09:57:30.8977363Z"}', 0);
INSERT INTO hangfire.state VALUES (52, 19, 'Processing', NULL, '2026-12-24 09:57:30.944726+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "58a8fc0b-5d65-461c-a102-bbf1bf45ece4", "StartedAt": "2026-12-24T09:57:30.9422221Z"}', 0);
INSERT INTO hangfire.state VALUES (54, 3, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:30.965503+00', '{"ErrorId": "01a2a77b-fea9-7d3d-abcb-3454c804cd84", "FailedAt": "2026-12-24T09:57:30.9439487Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42", "ExceptionMessage": "GET http://127.0.0.1:18473/down/declared answered 500."}', 0);
INSERT INTO hangfire.state VALUES (86, 36, 'Enqueued', NULL, '2026-12-24 09:57:32.099271+00', '{"Queue": "polls", "EnqueuedAt": "1798106252099"}', 0);
INSERT INTO hangfire.state VALUES (28, 11, 'Enqueued', NULL, '2026-12-24 09:57:29.970684+00', '{"Queue": "errors", "EnqueuedAt": "1798106249971"}', 0);
INSERT INTO hangfire.state VALUES (43, 10, 'Enqueued', 'Its time has come', '2026-12-24 09:57:30.847653+00', '{"Queue": "errors", "EnqueuedAt": "2026-12-24T09:57:30.6089033Z"}', 0);
INSERT INTO hangfire.state VALUES (46, 3, 'Enqueued', 'Its time has come', '2026-12-24 09:57:30.871812+00', '{"Queue": "polls", "EnqueuedAt": "2026-12-24T09:57:30.8697078Z"}', 0);
INSERT INTO hangfire.state VALUES (70, 30, 'Enqueued', NULL, '2026-12-24 09:57:31.28799+00', '{"Queue": "errors", "EnqueuedAt": "1798106251288"}', 0);
INSERT INTO hangfire.state VALUES (80, 34, 'Enqueued', NULL, '2026-12-24 09:57:31.944511+00', '{"Queue": "polls", "EnqueuedAt": "1798106251945"}', 0);
INSERT INTO hangfire.state VALUES (83, 35, 'Enqueued', NULL, '2026-12-24 09:57:32.008327+00', '{"Queue": "polls", "EnqueuedAt": "1798106252008"}', 0);
INSERT INTO hangfire.state VALUES (91, 10, 'Enqueued', 'Its time has come', '2026-12-24 09:57:32.706403+00', '{"Queue": "errors", "EnqueuedAt": "2026-12-24T09:57:32.6930277Z"}', 0);
INSERT INTO hangfire.state VALUES (98, 39, 'Enqueued', NULL, '2026-12-24 09:57:32.903148+00', '{"Queue": "errors", "EnqueuedAt": "1798106252903"}', 0);
INSERT INTO hangfire.state VALUES (110, 10, 'Enqueued', 'Its time has come', '2026-12-24 09:57:34.925529+00', '{"Queue": "errors", "EnqueuedAt": "2026-12-24T09:57:34.9241587Z"}', 0);
INSERT INTO hangfire.state VALUES (29, 12, 'Enqueued', NULL, '2026-12-24 09:57:29.975214+00', '{"Queue": "shipping", "EnqueuedAt": "1798106249975"}', 0);
INSERT INTO hangfire.state VALUES (34, 13, 'Enqueued', NULL, '2026-12-24 09:57:30.386032+00', '{"Queue": "default", "EnqueuedAt": "1798106250386"}', 0);
INSERT INTO hangfire.state VALUES (49, 18, 'Scheduled', NULL, '2026-12-24 09:57:30.897112+00', '{"EnqueueAt": "1798706250898", "ScheduledAt": "1798106250897"}', 0);
INSERT INTO hangfire.state VALUES (55, 19, 'Succeeded', NULL, '2026-12-24 09:57:30.984144+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "33", "SucceededAt": "2026-12-24T09:57:30.9826065Z", "PerformanceDuration": "28"}', 0);
INSERT INTO hangfire.state VALUES (58, 23, 'Enqueued', NULL, '2026-12-24 09:57:31.054835+00', '{"Queue": "held", "EnqueuedAt": "1798106251055"}', 0);
INSERT INTO hangfire.state VALUES (60, 24, 'Enqueued', NULL, '2026-12-24 09:57:31.091186+00', '{"Queue": "held", "EnqueuedAt": "1798106251091"}', 0);
INSERT INTO hangfire.state VALUES (66, 29, 'Enqueued', NULL, '2026-12-24 09:57:31.23178+00', '{"Queue": "default", "EnqueuedAt": "1798106251232"}', 0);
INSERT INTO hangfire.state VALUES (72, 31, 'Enqueued', NULL, '2026-12-24 09:57:31.306689+00', '{"Queue": "held", "EnqueuedAt": "1798106251307"}', 0);
INSERT INTO hangfire.state VALUES (101, 39, 'Succeeded', NULL, '2026-12-24 09:57:32.953611+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "30", "SucceededAt": "2026-12-24T09:57:32.9480930Z", "PerformanceDuration": "14"}', 0);
INSERT INTO hangfire.state VALUES (116, 44, 'Succeeded', NULL, '2026-12-24 09:57:35.239237+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "53", "SucceededAt": "2026-12-24T09:57:35.2040851Z", "PerformanceDuration": "94"}', 0);
INSERT INTO hangfire.state VALUES (118, 46, 'Enqueued', NULL, '2026-12-24 09:57:36.557595+00', '{"Queue": "default", "EnqueuedAt": "1798106256558"}', 0);
INSERT INTO hangfire.state VALUES (31, 11, 'Succeeded', NULL, '2026-12-24 09:57:30.056878+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "39", "SucceededAt": "2026-12-24T09:57:30.0550524Z", "PerformanceDuration": "45"}', 0);
INSERT INTO hangfire.state VALUES (37, 14, 'Enqueued', NULL, '2026-12-24 09:57:30.446074+00', '{"Queue": "errors", "EnqueuedAt": "1798106250446"}', 0);
INSERT INTO hangfire.state VALUES (38, 15, 'Scheduled', NULL, '2026-12-24 09:57:30.465948+00', '{"EnqueueAt": "1798109850466", "ScheduledAt": "1798106250466"}', 0);
INSERT INTO hangfire.state VALUES (40, 14, 'Succeeded', NULL, '2026-12-24 09:57:30.511366+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "27", "SucceededAt": "2026-12-24T09:57:30.5019890Z", "PerformanceDuration": "28"}', 0);
INSERT INTO hangfire.state VALUES (44, 17, 'Scheduled', NULL, '2026-12-24 09:57:30.868651+00', '{"EnqueueAt": "1798106550869", "ScheduledAt": "1798106250869"}', 0);
INSERT INTO hangfire.state VALUES (51, 19, 'Enqueued', NULL, '2026-12-24 09:57:30.920283+00', '{"Queue": "errors", "EnqueuedAt": "1798106250920"}', 0);
INSERT INTO hangfire.state VALUES (56, 21, 'Enqueued', NULL, '2026-12-24 09:57:31.013022+00', '{"Queue": "held", "EnqueuedAt": "1798106251013"}', 0);
INSERT INTO hangfire.state VALUES (57, 22, 'Enqueued', NULL, '2026-12-24 09:57:31.051275+00', '{"Queue": "errors", "EnqueuedAt": "1798106251051"}', 0);
INSERT INTO hangfire.state VALUES (61, 22, 'Succeeded', NULL, '2026-12-24 09:57:31.108717+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "15", "SucceededAt": "2026-12-24T09:57:31.1056112Z", "PerformanceDuration": "38"}', 0);
INSERT INTO hangfire.state VALUES (74, 32, 'Enqueued', NULL, '2026-12-24 09:57:31.72079+00', '{"Queue": "polls", "EnqueuedAt": "1798106251721"}', 0);
INSERT INTO hangfire.state VALUES (77, 33, 'Enqueued', NULL, '2026-12-24 09:57:31.865481+00', '{"Queue": "polls", "EnqueuedAt": "1798106251865"}', 0);
INSERT INTO hangfire.state VALUES (94, 38, 'Enqueued', NULL, '2026-12-24 09:57:32.775584+00', '{"Queue": "polls", "EnqueuedAt": "1798106252776"}', 0);
INSERT INTO hangfire.state VALUES (108, 42, 'Enqueued', NULL, '2026-12-24 09:57:33.579337+00', '{"Queue": "billing", "EnqueuedAt": "1798106253579"}', 0);
INSERT INTO hangfire.state VALUES (114, 44, 'Enqueued', NULL, '2026-12-24 09:57:35.056561+00', '{"Queue": "errors", "EnqueuedAt": "1798106255057"}', 0);
INSERT INTO hangfire.state VALUES (117, 45, 'Enqueued', NULL, '2026-12-24 09:57:36.498884+00', '{"Queue": "errors", "EnqueuedAt": "1798106256499"}', 0);
INSERT INTO hangfire.state VALUES (120, 47, 'Enqueued', NULL, '2026-12-24 09:57:36.643498+00', '{"Queue": "polls", "EnqueuedAt": "1798106256643"}', 0);
INSERT INTO hangfire.state VALUES (41, 15, 'Deleted', 'Cancelled', '2026-12-24 09:57:30.516718+00', '{"DeletedAt": "2026-12-24T09:57:30.4814421Z"}', 0);
INSERT INTO hangfire.state VALUES (42, 16, 'Enqueued', NULL, '2026-12-24 09:57:30.84675+00', '{"Queue": "held", "EnqueuedAt": "1798106250847"}', 0);
INSERT INTO hangfire.state VALUES (53, 20, 'Awaiting', NULL, '2026-12-24 09:57:30.949595+00', '{"Options": "OnlyOnSucceededState", "ParentId": "13"}', 0);
INSERT INTO hangfire.state VALUES (62, 25, 'Enqueued', NULL, '2026-12-24 09:57:31.17797+00', '{"Queue": "held", "EnqueuedAt": "1798106251178"}', 0);
INSERT INTO hangfire.state VALUES (63, 26, 'Enqueued', NULL, '2026-12-24 09:57:31.17797+00', '{"Queue": "held", "EnqueuedAt": "1798106251178"}', 0);
INSERT INTO hangfire.state VALUES (64, 27, 'Enqueued', NULL, '2026-12-24 09:57:31.17797+00', '{"Queue": "held", "EnqueuedAt": "1798106251178"}', 0);
INSERT INTO hangfire.state VALUES (65, 28, 'Awaiting', NULL, '2026-12-24 09:57:31.184392+00', '{"Options": "OnlyOnSucceededState", "ParentId": "25"}', 0);
INSERT INTO hangfire.state VALUES (73, 30, 'Succeeded', NULL, '2026-12-24 09:57:31.373534+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "15", "SucceededAt": "2026-12-24T09:57:31.3720008Z", "PerformanceDuration": "68"}', 0);
INSERT INTO hangfire.state VALUES (109, 43, 'Enqueued', NULL, '2026-12-24 09:57:34.876905+00', '{"Queue": "uploads", "EnqueuedAt": "1798106254877"}', 0);
INSERT INTO hangfire.state VALUES (59, 22, 'Processing', NULL, '2026-12-24 09:57:31.063257+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "37082503-99de-419c-8d62-2d73ff1d369b", "StartedAt": "2026-12-24T09:57:31.0586151Z"}', 0);
INSERT INTO hangfire.state VALUES (67, 29, 'Processing', NULL, '2026-12-24 09:57:31.250818+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "34cbb062-045c-49e3-acbb-b1008edcac39", "StartedAt": "2026-12-24T09:57:31.2463251Z"}', 0);
INSERT INTO hangfire.state VALUES (68, 29, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:31.27512+00', '{"ErrorId": "01a2a77c-0007-779e-a5ed-07b19319e7c9", "FailedAt": "2026-12-24T09:57:31.2705714Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473/down/retrying answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.HttpJobHandler.HandleAsync(HttpJob args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Kinds/HttpJob.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473/down/retrying answered 500."}', 0);
INSERT INTO hangfire.state VALUES (69, 29, 'Scheduled', 'Retry attempt 1 of 1 after HTTP008', '2026-12-24 09:57:31.27512+00', '{"EnqueueAt": "2026-12-24T10:02:31.2709113Z", "ScheduledAt": "2026-12-24T09:57:31.2709134Z"}', 0);
INSERT INTO hangfire.state VALUES (71, 30, 'Processing', NULL, '2026-12-24 09:57:31.303026+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "0c2ba18d-2978-40d0-8d80-cb87b2f5cabc", "StartedAt": "2026-12-24T09:57:31.2949032Z"}', 0);
INSERT INTO hangfire.state VALUES (75, 32, 'Processing', NULL, '2026-12-24 09:57:31.746721+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "de361179-b5a6-4685-91c3-bad5bc956b89", "StartedAt": "2026-12-24T09:57:31.7448065Z"}', 0);
INSERT INTO hangfire.state VALUES (76, 32, 'Succeeded', NULL, '2026-12-24 09:57:31.818415+00', '{"Latency": "26", "SucceededAt": "2026-12-24T09:57:31.7896419Z", "PerformanceDuration": "42"}', 0);
INSERT INTO hangfire.state VALUES (78, 33, 'Processing', NULL, '2026-12-24 09:57:31.874096+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "834f6dfb-415b-47eb-8928-c0b3b0583534", "StartedAt": "2026-12-24T09:57:31.8687924Z"}', 0);
INSERT INTO hangfire.state VALUES (79, 33, 'Succeeded', NULL, '2026-12-24 09:57:31.888944+00', '{"Latency": "9", "SucceededAt": "2026-12-24T09:57:31.8877808Z", "PerformanceDuration": "13"}', 0);
INSERT INTO hangfire.state VALUES (81, 34, 'Processing', NULL, '2026-12-24 09:57:31.95222+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "5117640a-95ab-4620-9dd9-1389a1540aae", "StartedAt": "2026-12-24T09:57:31.9515034Z"}', 0);
INSERT INTO hangfire.state VALUES (82, 34, 'Succeeded', NULL, '2026-12-24 09:57:31.963254+00', '{"Latency": "8", "SucceededAt": "2026-12-24T09:57:31.9609125Z", "PerformanceDuration": "8"}', 0);
INSERT INTO hangfire.state VALUES (84, 35, 'Processing', NULL, '2026-12-24 09:57:32.019059+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "9b709680-4555-415e-8507-984fcece1634", "StartedAt": "2026-12-24T09:57:32.0167007Z"}', 0);
INSERT INTO hangfire.state VALUES (85, 35, 'Succeeded', NULL, '2026-12-24 09:57:32.034256+00', '{"Latency": "13", "SucceededAt": "2026-12-24T09:57:32.0310641Z", "PerformanceDuration": "9"}', 0);
INSERT INTO hangfire.state VALUES (87, 36, 'Processing', NULL, '2026-12-24 09:57:32.10631+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "58a8fc0b-5d65-461c-a102-bbf1bf45ece4", "StartedAt": "2026-12-24T09:57:32.1032423Z"}', 0);
INSERT INTO hangfire.state VALUES (88, 36, 'Succeeded', NULL, '2026-12-24 09:57:32.125507+00', '{"Latency": "7", "SucceededAt": "2026-12-24T09:57:32.1200996Z", "PerformanceDuration": "13"}', 0);
INSERT INTO hangfire.state VALUES (90, 37, 'Processing', NULL, '2026-12-24 09:57:32.705956+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "37082503-99de-419c-8d62-2d73ff1d369b", "StartedAt": "2026-12-24T09:57:32.7020603Z"}', 0);
INSERT INTO hangfire.state VALUES (92, 10, 'Processing', NULL, '2026-12-24 09:57:32.746087+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "34cbb062-045c-49e3-acbb-b1008edcac39", "StartedAt": "2026-12-24T09:57:32.7398704Z"}', 0);
INSERT INTO hangfire.state VALUES (93, 37, 'Succeeded', NULL, '2026-12-24 09:57:32.766495+00', '{"Latency": "24", "SucceededAt": "2026-12-24T09:57:32.7615421Z", "PerformanceDuration": "51"}', 0);
INSERT INTO hangfire.state VALUES (95, 10, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:32.852894+00', '{"ErrorId": "01a2a77c-0604-7270-a23f-a6046ebf3e3d", "FailedAt": "2026-12-24T09:57:32.8037169Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473 answered 500."}', 0);
INSERT INTO hangfire.state VALUES (96, 10, 'Scheduled', 'Retry attempt 3 of 14 after HTTP008', '2026-12-24 09:57:32.852894+00', '{"EnqueueAt": "2026-12-24T09:57:34.8499619Z", "ScheduledAt": "2026-12-24T09:57:32.8040039Z"}', 0);
INSERT INTO hangfire.state VALUES (97, 38, 'Processing', NULL, '2026-12-24 09:57:32.873789+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "0c2ba18d-2978-40d0-8d80-cb87b2f5cabc", "StartedAt": "2026-12-24T09:57:32.8342163Z"}', 0);
INSERT INTO hangfire.state VALUES (99, 38, 'Succeeded', NULL, '2026-12-24 09:57:32.917149+00', '{"Latency": "107", "SucceededAt": "2026-12-24T09:57:32.9096178Z", "PerformanceDuration": "26"}', 0);
INSERT INTO hangfire.state VALUES (100, 39, 'Processing', NULL, '2026-12-24 09:57:32.93086+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "de361179-b5a6-4685-91c3-bad5bc956b89", "StartedAt": "2026-12-24T09:57:32.9184638Z"}', 0);
INSERT INTO hangfire.state VALUES (104, 41, 'Processing', NULL, '2026-12-24 09:57:33.454548+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "5117640a-95ab-4620-9dd9-1389a1540aae", "StartedAt": "2026-12-24T09:57:33.4534339Z"}', 0);
INSERT INTO hangfire.state VALUES (105, 40, 'Processing', NULL, '2026-12-24 09:57:33.463076+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "834f6dfb-415b-47eb-8928-c0b3b0583534", "StartedAt": "2026-12-24T09:57:33.4550294Z"}', 0);
INSERT INTO hangfire.state VALUES (106, 41, 'Succeeded', NULL, '2026-12-24 09:57:33.470187+00', '{"Result": "{\"order\":\"whole\",\"node\":\"old\",\"cause\":\"invoice:sent\"}", "Latency": "24", "SucceededAt": "2026-12-24T09:57:33.4627361Z", "PerformanceDuration": "7"}', 0);
INSERT INTO hangfire.state VALUES (107, 40, 'Succeeded', NULL, '2026-12-24 09:57:33.481432+00', '{"Result": "{\"status\":200,\"body\":\"\"}", "Latency": "32", "SucceededAt": "2026-12-24T09:57:33.4756550Z", "PerformanceDuration": "12"}', 0);
INSERT INTO hangfire.state VALUES (111, 10, 'Processing', NULL, '2026-12-24 09:57:34.955492+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "9b709680-4555-415e-8507-984fcece1634", "StartedAt": "2026-12-24T09:57:34.9477416Z"}', 0);
INSERT INTO hangfire.state VALUES (89, 37, 'Enqueued', NULL, '2026-12-24 09:57:32.685511+00', '{"Queue": "polls", "EnqueuedAt": "1798106252686"}', 0);
INSERT INTO hangfire.state VALUES (102, 40, 'Enqueued', NULL, '2026-12-24 09:57:33.431143+00', '{"Queue": "default", "EnqueuedAt": "1798106253431"}', 0);
INSERT INTO hangfire.state VALUES (103, 41, 'Enqueued', NULL, '2026-12-24 09:57:33.431143+00', '{"Queue": "subscribed", "EnqueuedAt": "1798106253431"}', 0);
INSERT INTO hangfire.state VALUES (112, 10, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:57:35.013557+00', '{"ErrorId": "01a2a77c-0e93-7756-bda7-ae9a11225d52", "FailedAt": "2026-12-24T09:57:34.9954520Z", "ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473 answered 500."}', 0);
INSERT INTO hangfire.state VALUES (113, 10, 'Scheduled', 'Retry attempt 4 of 14 after HTTP008', '2026-12-24 09:57:35.013557+00', '{"EnqueueAt": "2026-12-24T09:57:40.8813011Z", "ScheduledAt": "2026-12-24T09:57:34.9957505Z"}', 0);
INSERT INTO hangfire.state VALUES (115, 44, 'Processing', NULL, '2026-12-24 09:57:35.105769+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "58a8fc0b-5d65-461c-a102-bbf1bf45ece4", "StartedAt": "2026-12-24T09:57:35.0860980Z"}', 0);
INSERT INTO hangfire.state VALUES (119, 46, 'Processing', NULL, '2026-12-24 09:57:36.573268+00', '{"ServerId": "host:9460:1a54db29-cbc3-4940-b9d8-5530e8c96b0f", "WorkerId": "37082503-99de-419c-8d62-2d73ff1d369b", "StartedAt": "2026-12-24T09:57:36.5723200Z"}', 0);
INSERT INTO hangfire.state VALUES (121, 48, 'Enqueued', NULL, '2026-12-24 09:57:45.619799+00', '{"Queue": "plain", "EnqueuedAt": "2026-12-24T09:57:45.1695904Z"}', 0);
INSERT INTO hangfire.state VALUES (122, 49, 'Scheduled', NULL, '2026-12-24 09:57:45.655786+00', '{"EnqueueAt": "2026-12-24T09:57:46.6338387Z", "ScheduledAt": "2026-12-24T09:57:45.6338956Z"}', 0);
INSERT INTO hangfire.state VALUES (123, 50, 'Awaiting', NULL, '2026-12-24 09:57:45.938096+00', '{"Options": "OnlyOnSucceededState", "ParentId": "48", "NextState": "{\"$type\":\"Hangfire.States.EnqueuedState, Hangfire.Core\",\"Queue\":\"default\",\"Reason\":null}", "Expiration": "365.00:00:00"}', 0);
INSERT INTO public."VersionInfo" VALUES (1, '2026-12-24 09:57:16.163381', 'CreateProducts');
INSERT INTO public."VersionInfo" VALUES (2, '2026-12-24 09:57:16.222016', 'IndexProductsByName');
INSERT INTO tandem.activity VALUES ('2026-12-24 09:57:00+00', 39, 0, 0, 0);
INSERT INTO tandem.activity VALUES ('2026-12-24 09:57:30+00', 91, 5, 2, 0);
INSERT INTO tandem.api_key OVERRIDING SYSTEM VALUE VALUES (1, 'storefront', '\x7785f737dada710323d9f25c4e3157154e9446b204559fe26ba1730d87220ea4', '{state:read:votes.*,state:write:votes.*}', '2026-12-24 09:57:35.048172+00', NULL, NULL);
INSERT INTO tandem.api_key OVERRIDING SYSTEM VALUE VALUES (2, 'revoked', '\xec9df1e8ce4f5d892bdc17ffeb54ba93f08f7cf389e930a35609744d3adf0389', '{state:read:votes.*,state:write:votes.*}', '2026-12-24 09:57:35.184935+00', NULL, '2026-12-24 09:57:35.227824+00');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f3b2-77f0-9ffc-9b1cc0cf059a', 8, 8, '2026-12-24 09:57:28.115069+00', '2026-12-24 09:57:28.114784+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f3b2-77f0-9ffc-9b1cc0cf059a","occurredAt":"2026-12-24T09:57:28.1147844Z","type":"ShopError","code":"SYS008","severity":"error","service":"learned","message":"Lost server paris","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f3c7-77fd-bf56-84f85de9cd5c', 11, 11, '2026-12-24 09:57:28.146744+00', '2026-12-24 09:57:28.135208+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f3c7-77fd-bf56-84f85de9cd5c","occurredAt":"2026-12-24T09:57:28.1352084Z","type":"ShopError","code":"SYS008","severity":"error","service":"custom","message":"One wording","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"fingerprint":["billing","declined"],"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f3b8-7679-b966-e091c884cbcb', 9, 8, '2026-12-24 09:57:28.121151+00', '2026-12-24 09:57:28.120866+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f3b8-7679-b966-e091c884cbcb","occurredAt":"2026-12-24T09:57:28.120866Z","type":"ShopError","code":"SYS008","severity":"error","service":"learned","message":"Lost server lyon","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f3c5-7e4f-803c-6c30f6977127', 10, 8, '2026-12-24 09:57:28.133577+00', '2026-12-24 09:57:28.133133+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f3c5-7e4f-803c-6c30f6977127","occurredAt":"2026-12-24T09:57:28.1331338Z","type":"ShopError","code":"SYS008","severity":"error","service":"learned","message":"Lost server nice","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f3f6-7bf9-b42c-16c2d9593407', 14, 14, '2026-12-24 09:57:28.18542+00', '2026-12-24 09:57:28.182398+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f3f6-7bf9-b42c-16c2d9593407","occurredAt":"2026-12-24T09:57:28.1823982Z","type":"ShopError","code":"SYS008","severity":"error","service":"resolved","message":"The printer is on fire","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f3d8-797b-8133-8bc69ff4685e', 12, 13, '2026-12-24 09:57:28.152693+00', '2026-12-24 09:57:28.152392+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f3d8-797b-8133-8bc69ff4685e","occurredAt":"2026-12-24T09:57:28.1523921Z","type":"ShopError","code":"SYS008","severity":"error","service":"merged","message":"The disk is full","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-fac2-700a-83d9-10e426fe6ae3', 17, 16, '2026-12-24 09:57:29.941863+00', '2026-12-24 09:57:29.922222+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-fac2-700a-83d9-10e426fe6ae3","occurredAt":"2026-12-24T09:57:29.9222228Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473 answered 500.","sqlState":null,"operation":"tandem.alert","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":137.3,"allocatedBytes":248736,"context":{"data":{"status":500,"reply":""},"job":{"id":"10","queue":"errors"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-fea9-7d3d-abcb-3454c804cd84', 20, 2, '2026-12-24 09:57:30.965421+00', '2026-12-24 09:57:30.921119+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-fea9-7d3d-abcb-3454c804cd84","occurredAt":"2026-12-24T09:57:30.9211199Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"GET http://127.0.0.1:18473/down/declared answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"poll","stackTrace":"Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":14.4,"allocatedBytes":80544,"context":{"data":{"status":500,"reply":""},"poll":{"id":"config.declared"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77c-1455-7a8a-9bb0-4a7ed07861d1', 24, NULL, '2026-12-24 09:57:36.470521+00', '2026-12-24 09:57:36.469805+00', NULL, NULL, NULL, NULL, '{"id":"01a2a77c-1455-7a8a-9bb0-4a7ed07861d1","occurredAt":"2026-12-24T09:57:36.4698057Z","type":"ShopError","code":"SYS008","severity":"error","service":"ungrouped","message":"It came just before the upgrade","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f18a-78e0-aef2-968fd1bdbf6f', 1, 1, '2026-12-24 09:57:27.807863+00', '2026-12-24 09:57:27.562824+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f18a-78e0-aef2-968fd1bdbf6f","occurredAt":"2026-12-24T09:57:27.5628248Z","type":"ShopError","code":"SYS008","severity":"error","service":"numbers","message":"No reply from pay-3 in 5000 ms","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f150-735f-9e4f-3326e81eb4b4', 2, 2, '2026-12-24 09:57:27.821495+00', '2026-12-24 09:57:27.50413+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f150-735f-9e4f-3326e81eb4b4","occurredAt":"2026-12-24T09:57:27.5041304Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"GET http://127.0.0.1:18473/down/declared answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"poll","stackTrace":"Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":1258.8,"allocatedBytes":2473656,"context":{"data":{"status":500,"reply":""},"poll":{"id":"config.declared"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f351-702a-bf9b-a0e8bd5d280e', 3, 3, '2026-12-24 09:57:28.018984+00', '2026-12-24 09:57:28.017742+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f351-702a-bf9b-a0e8bd5d280e","occurredAt":"2026-12-24T09:57:28.0177425Z","type":"ShopError","code":"SYS008","severity":"error","service":"quoted","message":"Column ''total'' does not exist","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f36a-7635-b9b9-8cd92fda9256', 4, 4, '2026-12-24 09:57:28.043498+00', '2026-12-24 09:57:28.042922+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f36a-7635-b9b9-8cd92fda9256","occurredAt":"2026-12-24T09:57:28.042922Z","type":"ShopError","code":"SYS008","severity":"error","service":"wording","message":"The token bucket is empty","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f377-7673-926a-bc10a58878e0', 5, 5, '2026-12-24 09:57:28.069434+00', '2026-12-24 09:57:28.055035+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f377-7673-926a-bc10a58878e0","occurredAt":"2026-12-24T09:57:28.0550354Z","type":"ShopError","code":"SYS008","severity":"error","service":"secret","message":"Login refused for Host=db;Password=[redacted]","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f392-78dd-8c3d-08483351214e', 6, 6, '2026-12-24 09:57:28.08942+00', '2026-12-24 09:57:28.08251+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f392-78dd-8c3d-08483351214e","occurredAt":"2026-12-24T09:57:28.0825103Z","type":"ShopError","code":"SYS008","severity":"error","service":"bearer","message":"Refused Authorization: [redacted]","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f39f-7ce2-b26e-a2bbc18273c1', 7, 7, '2026-12-24 09:57:28.110852+00', '2026-12-24 09:57:28.095107+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f39f-7ce2-b26e-a2bbc18273c1","occurredAt":"2026-12-24T09:57:28.0951075Z","type":"ShopError","code":"SYS008","severity":"error","service":"url","message":"Cannot open postgres://app:[redacted]@db/shop","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f3df-7a0f-b3ac-5fee5567fec9', 13, 13, '2026-12-24 09:57:28.161412+00', '2026-12-24 09:57:28.159147+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f3df-7a0f-b3ac-5fee5567fec9","occurredAt":"2026-12-24T09:57:28.1591472Z","type":"ShopError","code":"SYS008","severity":"error","service":"merged","message":"Out of space","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f60b-70da-a31f-b6f499203982', 15, 2, '2026-12-24 09:57:28.736309+00', '2026-12-24 09:57:28.715493+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-f60b-70da-a31f-b6f499203982","occurredAt":"2026-12-24T09:57:28.7154938Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"GET http://127.0.0.1:18473/down/declared answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"poll","stackTrace":"Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":25.1,"allocatedBytes":97488,"context":{"data":{"status":500,"reply":""},"poll":{"id":"config.declared"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-f7fb-7dba-bd3c-e2eae21cb76b', 16, 15, '2026-12-24 09:57:29.237461+00', '2026-12-24 09:57:29.211989+00', 3, 'd1310dbd20e206aea8932dbbd3600679', NULL, 'key:admin', '{"id":"01a2a77b-f7fb-7dba-bd3c-e2eae21cb76b","occurredAt":"2026-12-24T09:57:29.2119894Z","type":"Tandem.Data.TandemException","code":"SHOP001","severity":"error","service":"Shop","message":"No tea is left in warehouse 7.","sqlState":null,"operation":"reserve","component":"inventory","stackTrace":"Tandem.Data.TandemException: No tea is left in warehouse 7.\n   at Shop.ShopRoutes.SellOut() in /tandem/samples/Shop/ShopRoutes.cs:line 67\n   at lambda_method399(Closure, EndpointFilterInvocationContext)\n   at Tandem.Host.ValidationRoutes.<>c__DisplayClass2_0.<<ValidateBody>b__0>d.MoveNext() in /tandem/src/Host/Validation/ValidationRoutes.cs:line 25\n--- End of stack trace from previous location ---\n   at Microsoft.AspNetCore.Http.RequestDelegateFactory.<ExecuteValueTaskOfObject>g__ExecuteAwaited|130_0(ValueTask`1 valueTask, HttpContext httpContext, JsonTypeInfo`1 jsonTypeInfo)\n   at Tandem.Host.RequestPipeline.WriteAsync(HttpContext context, PipelineRoute route, Caller caller) in /tandem/src/Host/Http/RequestPipeline.cs:line 140\n   at Tandem.Host.RequestPipeline.AnswerAsync(HttpContext context, PipelineRoute route) in /tandem/src/Host/Http/RequestPipeline.cs:line 59","traceId":"d1310dbd20e206aea8932dbbd3600679","visit":null,"user":"key:admin","address":"127.0.0.1","elapsedMs":16.5,"allocatedBytes":114128,"context":{"data":{"sku":"tea"},"request":{"route":"POST /shop/sell-out","path":"/shop/sell-out","user":"key:admin","address":"127.0.0.1"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-fcc2-7cb6-af13-8011929f761d', 18, 17, '2026-12-24 09:57:30.437121+00', '2026-12-24 09:57:30.434587+00', 3, 'ca64cb06119edbabf13e50997243e74e', NULL, 'key:admin', '{"id":"01a2a77b-fcc2-7cb6-af13-8011929f761d","occurredAt":"2026-12-24T09:57:30.434587Z","type":"System.InvalidOperationException","code":"SYS001","severity":"error","service":"Shop","message":"The packing station is closed.","sqlState":null,"operation":"pack","component":"job","stackTrace":"System.InvalidOperationException: The packing station is closed.\n   at Shop.Handlers.HandleAsync(Pack args, JobContext job, CancellationToken cancellationToken) in /tandem/samples/Shop/Handlers.cs:line 25\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":"ca64cb06119edbabf13e50997243e74e","visit":null,"user":"key:admin","address":null,"elapsedMs":14.6,"allocatedBytes":40952,"context":{"job":{"id":"13","queue":"default"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77b-fe8b-7f19-a6ba-78285c37fd77', 19, 16, '2026-12-24 09:57:30.893765+00', '2026-12-24 09:57:30.891309+00', 3, NULL, NULL, NULL, '{"id":"01a2a77b-fe8b-7f19-a6ba-78285c37fd77","occurredAt":"2026-12-24T09:57:30.8913099Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473 answered 500.","sqlState":null,"operation":"tandem.alert","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":19,"allocatedBytes":179376,"context":{"data":{"status":500,"reply":""},"job":{"id":"10","queue":"errors"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77c-0007-779e-a5ed-07b19319e7c9', 21, 18, '2026-12-24 09:57:31.275015+00', '2026-12-24 09:57:31.27102+00', 3, '02ee6f2d99d76004cd0bd240b72a3f29', NULL, 'key:admin', '{"id":"01a2a77c-0007-779e-a5ed-07b19319e7c9","occurredAt":"2026-12-24T09:57:31.2710204Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473/down/retrying answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473/down/retrying answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.HttpJobHandler.HandleAsync(HttpJob args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Kinds/HttpJob.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":"02ee6f2d99d76004cd0bd240b72a3f29","visit":null,"user":"key:admin","address":null,"elapsedMs":20.1,"allocatedBytes":105592,"context":{"data":{"status":500,"reply":""},"job":{"id":"29","queue":"default"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77c-0604-7270-a23f-a6046ebf3e3d', 22, 16, '2026-12-24 09:57:32.852816+00', '2026-12-24 09:57:32.804042+00', 3, NULL, NULL, NULL, '{"id":"01a2a77c-0604-7270-a23f-a6046ebf3e3d","occurredAt":"2026-12-24T09:57:32.8040428Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473 answered 500.","sqlState":null,"operation":"tandem.alert","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":56.2,"allocatedBytes":192864,"context":{"data":{"status":500,"reply":""},"job":{"id":"10","queue":"errors"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a77c-0e93-7756-bda7-ae9a11225d52', 23, 16, '2026-12-24 09:57:35.013428+00', '2026-12-24 09:57:34.995781+00', 3, NULL, NULL, NULL, '{"id":"01a2a77c-0e93-7756-bda7-ae9a11225d52","occurredAt":"2026-12-24T09:57:34.9957811Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473 answered 500.","sqlState":null,"operation":"tandem.alert","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":39,"allocatedBytes":298984,"context":{"data":{"status":500,"reply":""},"job":{"id":"10","queue":"errors"},"system":{"machine":"vm","process":9460,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_fingerprint VALUES ('1:fb489d5989750099a135125799f4cd66', 1, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:3d2226656c2b1b11237e21c17c371049', 2, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:e6dbfa06f47bf4e200bc5ca66ac37aed', 3, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:17011f5d8117e93d8b782cbe3cbd1d30', 4, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:49f2366d459d3101f8b5eaab285330f7', 5, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:bde9dbf6875bc0bc41b92d7092042e48', 6, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:9a052824df7be4bd17c5baf8144e6ddb', 7, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:8da22e03c1dac4c742deb83860a3cad5', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:dd027290d1c274ca82e1288d1d3ba03a', 11, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:bf373e7d75a65fe807179c6b7c88c5d1', 13, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:1b6d63ee1152f52e7b380dee2794b8be', 14, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:30f3b58b1a766bc8c90b75e43f909a83', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:112110d8baa8a335d1e5c60b22e82895', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('id:9', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('id:10', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:ce431b387dab64eec9585badcb8ef68e', 8, true);
INSERT INTO tandem.error_fingerprint VALUES ('1:edfb5ad907cf1a65b81f457026256f24', 13, false);
INSERT INTO tandem.error_fingerprint VALUES ('id:12', 13, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:e07ac4b27f5be61ffc444cb95092970f', 15, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:0ecbf79700b239905726b45a1dfe3901', 16, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:e3bbad6bf06e256c6352b09f6b9b12eb', 17, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:1634ff81c15cddeda1d492cfde1dafa3', 18, false);
INSERT INTO tandem.error_hour VALUES (5, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (4, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (3, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (7, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (6, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (1, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (14, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (11, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (8, '2026-12-24 09:00:00+00', 3);
INSERT INTO tandem.error_hour VALUES (13, '2026-12-24 09:00:00+00', 2);
INSERT INTO tandem.error_hour VALUES (15, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (17, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (2, '2026-12-24 09:00:00+00', 3);
INSERT INTO tandem.error_hour VALUES (18, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (16, '2026-12-24 09:00:00+00', 4);
INSERT INTO tandem.error_inbox VALUES (true, 0, '2026-12-24 09:57:29.647177+00');
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (1, 'No reply from pay-3 in 5000 ms', 'ShopError', 'SYS008', NULL, 3, 'numbers', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:27.562824+00', '2026-12-24 09:57:27.562824+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (3, 'Column ''total'' does not exist', 'ShopError', 'SYS008', NULL, 3, 'quoted', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:28.017742+00', '2026-12-24 09:57:28.017742+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (4, 'The token bucket is empty', 'ShopError', 'SYS008', NULL, 3, 'wording', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:28.042922+00', '2026-12-24 09:57:28.042922+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (5, 'Login refused for Host=db;Password=[redacted]', 'ShopError', 'SYS008', NULL, 3, 'secret', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:28.055035+00', '2026-12-24 09:57:28.055035+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (6, 'Refused Authorization: [redacted]', 'ShopError', 'SYS008', NULL, 3, 'bearer', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:28.08251+00', '2026-12-24 09:57:28.08251+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (7, 'Cannot open postgres://app:[redacted]@db/shop', 'ShopError', 'SYS008', NULL, 3, 'url', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:28.095107+00', '2026-12-24 09:57:28.095107+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (11, 'One wording', 'ShopError', 'SYS008', NULL, 3, 'custom', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:28.135208+00', '2026-12-24 09:57:28.135208+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (8, 'Lost server paris', 'ShopError', 'SYS008', NULL, 3, 'learned', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 3, 3, '2026-12-24 09:57:28.114784+00', '2026-12-24 09:57:28.133133+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (13, 'Out of space', 'ShopError', 'SYS008', NULL, 3, 'merged', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 2, 2, '2026-12-24 09:57:28.152392+00', '2026-12-24 09:57:28.159147+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (14, 'The printer is on fire', 'ShopError', 'SYS008', NULL, 3, 'resolved', NULL, 'rest', 'resolved', 'key:admin', '2026-12-24 09:57:29.156806+00', 'Put out', 0, 1, 1, '2026-12-24 09:57:28.182398+00', '2026-12-24 09:57:28.182398+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (15, 'No tea is left in warehouse 7.', 'Tandem.Data.TandemException', 'SHOP001', NULL, 3, 'Shop', 'reserve', 'inventory', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:29.211989+00', '2026-12-24 09:57:29.211989+00', '{key:admin}', '{127.0.0.1}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (2, 'GET http://127.0.0.1:18473/down/declared answered 500.', 'Tandem.Data.TandemException', 'HTTP008', NULL, 3, 'Shop', 'call 127.0.0.1:18473', 'poll', 'open', NULL, NULL, NULL, 0, 3, 3, '2026-12-24 09:57:27.50413+00', '2026-12-24 09:57:30.921119+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (17, 'The packing station is closed.', 'System.InvalidOperationException', 'SYS001', NULL, 3, 'Shop', 'pack', 'job', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:30.434587+00', '2026-12-24 09:57:30.434587+00', '{key:admin}', '{}', 'new', NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (18, 'POST http://127.0.0.1:18473/down/retrying answered 500.', 'Tandem.Data.TandemException', 'HTTP008', NULL, 3, 'Shop', 'call 127.0.0.1:18473', 'job', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:57:31.27102+00', '2026-12-24 09:57:31.27102+00', '{key:admin}', '{}', 'new', NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (16, 'POST http://127.0.0.1:18473 answered 500.', 'Tandem.Data.TandemException', 'HTTP008', NULL, 3, 'Shop', 'tandem.alert', 'job', 'open', NULL, NULL, NULL, 0, 4, 4, '2026-12-24 09:57:29.922222+00', '2026-12-24 09:57:34.995781+00', '{}', '{}', 'new', NULL);
INSERT INTO tandem.error_slot VALUES ('1:db7a72ea70fcf58e7f8d637ed694d4ca', 1, false);
INSERT INTO tandem.error_slot VALUES ('1:529dd4055ab534fd165b26b47d405820', 3, false);
INSERT INTO tandem.error_slot VALUES ('1:74636e787e9c2b7b5fca41d5f115df16', 4, false);
INSERT INTO tandem.error_slot VALUES ('1:43bb0e426509ccd372b30738f7423095', 4, true);
INSERT INTO tandem.error_slot VALUES ('1:8f9f4054714b21e500ea9dc6fd40167a', 5, false);
INSERT INTO tandem.error_slot VALUES ('1:eb30b2ea77339f0a5d7b9814289da4d7', 5, false);
INSERT INTO tandem.error_slot VALUES ('1:9c2c479e81f05ce33bd10ed3c840cafa', 5, false);
INSERT INTO tandem.error_slot VALUES ('1:ce431b387dab64eec9585badcb8ef68e', 8, true);
INSERT INTO tandem.error_slot VALUES ('1:409e6018a8413313273df0d6ffeded2e', 8, false);
INSERT INTO tandem.error_slot VALUES ('1:6e70e401ca2e3d67f6e0156c7370a6aa', 13, true);
INSERT INTO tandem.error_slot VALUES ('1:1f432e90820090de132846ee75477a3d', 14, true);
INSERT INTO tandem.error_slot VALUES ('1:f324ec5735f1ef52cf075667ce01e3bb', 14, true);
INSERT INTO tandem.error_slot VALUES ('1:7bad50d2350b92afc34ab6dfb0fa3a83', 15, true);
INSERT INTO tandem.error_slot VALUES ('1:7fb204c9034de8c30a89cd1f5e54ca85', 15, true);
INSERT INTO tandem.idempotency VALUES ('\xfd44c9d16b7bf568a9f320ce6d878d759a6aaeac14e192c0e3270c622733447f', '\x16bee4611631047d2e495c502b4af00a6c8dd8ff1ea5553543858f4bdf51339d', '\x09f0c9f0219012b79cfadb4186aef92ce0c938191b60be523fc3f005801e5f539271e29c5a957ebd746ed365b5f158e2d0999cc644b4d4b7144ef5859080e3f83144a7bf1a0763521ade56b8c055565c5b30afe564d63e39740137be93d3bc5d90cbc6c65229a7f9f501204ec7f26579566e7a841b9c0d36cf77da364bfdfbf74bcf963c3d15de3dc67e10b73c1be5970b7b3ff87e481e794bab75acc3ed467b06b42923d080a1ae83d1ec2e4d595857a51b6f1f19f554cdd8cb321406c8854dc9bc93b97867408f27ef54552ce253974e9d88b0ade8c91b4aaddd1a729c6452703d6431bbec7fb45ff90ef596b9b694ddbd70098960c4abcc391a293d2d406b091601b7', '2026-12-25 09:57:35.31454+00');
INSERT INTO tandem.job VALUES (1, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (2, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (3, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (4, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (7, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (9, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (10, 'tandem.alert', 'errors', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (11, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (12, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBkdJrKDiP5CyKWyhrUPSrzfFmBltG4I_4csPeCoY9KBlZSranKdgzJM2Q-1_jTYIjoZMm96w0V4J20kF3q80CNIkdPUB-gjS8l3fPaDcMeKetVCcL66rV4RPvzCpktwv6A8gCMuPlglRHXBZspTorHrU7tzXZMjdPXJY5vyML713uSh4KyD_N-iqPpWpDu5TsA0m-kQuI00eiv4hlarXKHxdOiA6DroKP1s00Sm_udqluEZw6qN54HymgjDBtqppiRGw80z3njIP3QsMNMOvsp261yuW3pGoKV1cipWe3kjMR08grzmbL0IRmszW2YH6hut_WZjtS9MROOP5QZE58r0e5PkWS0DUfmuzd6P5IeK1cXABa24Aj2GyYAfW8ImoL18QyKMk9-A7tQDelznGP49lu6yoXlkp8kvRE-Lsyvq1LOwSEKG_JOzlmchKj7ahjqbifAqf66v6bB4CgAlJzCoMQCqTP6HvEPXuFiziL-vnN5W3k7fkPE1eGb_VC_1RIBRWj4fA3buGJ-FMn8LquP2uE7l2NepvAOlF9_SYmLnRwp7coYMMU94dnNeeEtSoG-ceALGyW62rHCnsDZjAz9octGdiazqlbKyaPMXAmHN_I0rZ8IPpCn_LCkFSiIrjCH9e6S14R50N0WzrhtrciM9', '{"percent":50,"message":"Halfway"}');
INSERT INTO tandem.job VALUES (13, 'pack', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (14, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (15, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBlm9Bwzk9Cnxdn3kbTVrwY_rimfVo54Bk0sQkSDknTBjruy5rPh-4cHyo_V43lTlaxuPYSyIBtnQJS1-z9uqUmjW2HX4k1lnbYVcuCVtxdCSjc6w2Q-TLDIaR8OVcxg_z8v8ql4GjYaZ_8RW4gP1bFn6NP0a3JPhkX3UCt-O7nSMmFigMtEP1o6g5bMgSRQiyY3JUyD79sH3NtEO21EMjh-fTglrKA5EaWvzPwUgOsMHWJ93wGe5JJgomIu1UbxXZOOTYL3cD8QC_BOOl2TouNAiG-urzAi7ZKw8ygwlUQAF2-SyaaZJdDFPnMUIkf-2BEmBgUtQmv-pPtyM_zHx0d7h4ddqyBiSu97AEW36BEGywWkuBjxInzb_eJnyuX5l1ZlrIlzb6E5Z1karPBPnGbjmTNYHm9o_lbOtqicoVzv55c6e5D5OHHV31KTE16jb3eb81rHFq5AZ-EqOt0D8MXbn8sNJWryaF6m4zf4kKfEsXm1mUYVGiYQ1VoOckjQXVZQVQClMCccM0M0GJl5l-3bhz4UCIJkGa03IRT-dI7buXOZOWw0taVxnlhQMPOKRdtJPfIbjftuZM78N7ALP2CGf2U5_WM0wqObFKceVx_Wq_diYdS_n6zd1bZ-N34C-O_bw6VADslHOXv32Z-ufPE6', NULL);
INSERT INTO tandem.job VALUES (16, 'ship', 'held', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBmUggwV4AtwwTwHKcy38yTzd2XQ4f0sdt_RuPhF1U9hsg6QJK0F_bMiSHzZu2WOT6HagvpaAIlka4QWGx_G6s-1M9_kBXnRpotRnR2YwWk5D3mvGaLo2iFQ57u7l4lxez6tPh9jdOGlET2mT42as51K4FK_p5eO0IKYN9lqchjCGfaumICEpZlkVPjCaXMrS9RU-KQvD9qJfOfs9qMRgF27x8-VGk_-cD-VYdhFes-3BLn3akgeoZ5Z64HhrpWGbeZUphEKxfk3OSOJ9JWxsVE6sVPgs1zFJwP6sw7XfoJ5L1l22yBQW0ZbQS3ruN5ALek6VSCw2HCT1lvCqHdhAIPuhqgp6H3DPtsSy3-P-JaR3R4pXEnmBv9PYI8gU3kU6utXwWI59OF3qdmICo2IIsnhf1gsMuW87DB6mBmC6xRN4kiY7QGEe3Y78UYM6k9QX_0_bThNwtx2GFvWMz5e73QLiFsQ7fpzfA2rsNve7vgtCL5yN0M96cytRE84oJYfQ_FQH4bWYDubbz_BnFpyg7cGxnhGKIAtPqLSsy2OboMJYBApfe-sTtPjQTLAB16u31xh8P3r75cqVqVlTlOfqD8GISZpVCZzLYXGOn4L_hgKN1Cisk_WK2u4CIHUh-yUqKBqxNeF4w0n1nnUNW7bsU3d', NULL);
INSERT INTO tandem.job VALUES (17, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBmdlounEFsTSxtFMiUYiIdSgVyYYPX70Ts8TmplI7opMDQB8C4eKDX0-ebJ3gNJRjDMZuMfTp4nlSw374ptoTPb9Llm2pP1VB8Pz306evrSg0v1B43AlQeTb7iOgoB1-afDVraOneD1-T_yOK_4Gs89iIYa8A7j2E3UWAYTd71NKXH87uu6d8ShmM_oU0Xnf6_6Vb_a4XDEUtcIFuC80OkuG7oec_xxT6GFvZpLfwjaxnkRHRr9TlBqGek1BR4qRv855IAe5t_94ipWAyWPwGrxLCVYVrTD5_B5wE5MGew7PQuLBwz46GRsTpkvJ_NCF01uhaTcEcbAfzmkfL83_BaojdwHVwZQdYbcOiuUfp6LrK8XDZD9VBNnQFbEJElrHbff6Ct6dcORF_2XuqYM5jBRo-MJQCxOH4pvGN1ont85ET__u3Ld1lugBf6yu-5NN8GRrgKr8X2lD3iXS7jjWLcE8DO4TtSECPd3_EOLr-laAcbSWsbHWxbXZW5-qDpH6D_1KJWoGI8t5UmqCdGXmbhbQewgIWzMiZkV0zIlYbtHWO7YUPX9q4ETpp0eXy3bIwWXGmOlG_tusT5i3YDSiY5cBiL9UvPAWksd2NT57w2mN59_qU66Oq_PCbkpLXvH0wrv0gYmvvQp4m0LVHXFAfMG', NULL);
INSERT INTO tandem.job VALUES (18, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBlwIGU193WF40ZcEXt7cB7055-dwQSlauCw0yq9v1xMOPQrm9CdnaGQ5f6-bdvHrwM9aPIBz_lODlucZF9rOBwIAMxwxoVq-ukWywzAdH9huoFVXz5k1awhdihcGmRwPizkH7wSMTR5UgKN8jHjwh-GRhKCKhbcOgfpgk-yE8frGlsuZx2nT8shyBk4SGApJ-jn9-JPj0sBVRhTqvKUZczdD38FYFgQfVtQFGy-zqhOX161x_RZ26IILL9Xmg5iAOuy2V8QNMbSqxoGjB1Oj9gq4upEc2Gj-r8-SQuh6GzQ9zyFv9T_bBh-s7wHLW3aLF8WPYFqz6bS_Z9lw5UStaGzIuGKSzTP0EhqfOTdyvyngwtftZ1Wa3sA3TbNH-P4yn0WN5hu2Cuu--W9CZivI93HGEhlx1VI5Kydz8hq3BmRjgdNG04LRJ3DzG6dQNex8PLIFxML6wuXFxgRdpTppAAso_J-DyERsIp9atdmBJXiAykWMxAKcidYWKb9rip6S26olkWf0DkmyJu4SHjwpEBjI5azsfHgt02zUzM-RQpW3P9PZB9KFvpU9qo5q90B-4EqOi2WvQJwVFl_XZX9MQWig3aiM9eiZYxlKiz274Ege0ReyuiwaB-oVvnWXtMPFZKYz5_DpQMD7ERAN1CvRSpX', NULL);
INSERT INTO tandem.job VALUES (19, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (20, 'noop', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (21, 'noop', 'held', 0, 'only-one', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (22, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (23, 'http', 'held', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBl0ZjQ7Zn59-zXiwJJu4Agt0v2O1ahLmWjO5ZTqVN-QXxS8nL2KUfD5TBEXyydQzQ9r37wr2RJWtIzz3b0TdEsw-2ElwjtqEgZfDk_lPqZKhKixGe0B5AXM_6uNy9pPYOVEi96209L7zS8u_atAt_YjCAoyqM73Ea76o2I4YX2EfgNagUu7zw8qGWRfjFzYkXuYeFjXKLlZa2oAdsT5L1uL9rbRaLdmAYb2ambLavF7jLMR6EUnafuhu0gIqXYOuAE', NULL);
INSERT INTO tandem.job VALUES (24, 'http', 'held', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBlZhxh_U0IfgrrkdEr8StIpYGn30wI8U6jBcrwmo7RoLxxJBlf3aNY3nsKEYpvJoSIuEv4ZF5BMn0EXXdm8tS9oowCNQrATwtQ_M_1WJ9xGv5PMLlehYBTcbCZjOZu9qtw6Rg3imqkjtYipYbL9IRCGgYJ97d62D3-6JRalnNeRQtPUf9ccrLhSCBBLvc2bBbJloTj4yBRfy9Kou6MUatxVmDn5on1aa3_W87XKd_2YbYFqknvT8iEtly0vSqnNnIY', NULL);
INSERT INTO tandem.job VALUES (25, 'http', 'held', 0, NULL, 'in-order', 1, NULL, NULL);
INSERT INTO tandem.job VALUES (26, 'http', 'held', 0, NULL, 'in-order', 1, NULL, NULL);
INSERT INTO tandem.job VALUES (27, 'http', 'held', 0, NULL, 'in-order', 1, NULL, NULL);
INSERT INTO tandem.job VALUES (28, 'noop', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (29, 'http', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (30, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (31, 'noop', 'held', 0, 'tandem.mine', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (32, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (33, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (34, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (35, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (36, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (37, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (38, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (39, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (40, 'http', 'default', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBlrSOqrlRoe9wM2BOJbO8Wc_N6tY5xOOX8OlhnUXAZ4YCUCXvzUgZPcB7aS0umuwvbU0WJywhp-wloISCEASm_KCFqG4dwWdrRYL1cJuQSFbeHf84dqN7J5ut1mg2YeSgwtgzqCvzt562RGd8scEBhWwaHvkH7uY43yGux5gTgZO6rxb8VVhaRHctF1eX8vH4JeRlXlWTcaWImxMpqlJ8aio3rU-RkRKKxaJposKMaj2bjqyq6H7yYpqDSznqJsLQaZt0yMO6T0y5HBYbEd2d0HJ1tcVQFek1JxaY-chT7DRmN8rw6Z5dCfJv54s-EW7gXuEJMFJHXwTNxyuClQqOlGLdLrsaqx24a7ZfINkA4E6iUswJ41891qQbz3yhB4rvI', NULL);
INSERT INTO tandem.job VALUES (43, 'tandem:scan-upload', 'uploads', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (44, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (45, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (46, 'pack', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (47, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (41, 'ship', 'subscribed', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBlXo6ORQuwZd5l-fJA5NayKFJCtC82ChldjSF2hD-7H788d8i1wVL6pWV_gZ0DqDVQwTyufwgFwDI_CYFjWp019KQTxkFNm_uGWrVEeuGaN3CtWvV_DrA6YA4x5rFqjLaTEbLzLoGVe4JB6_nFhueDsYONE1Pchh_38UnY9tfghFTHOf8fd6_d_kQ04cjf9ljQ-vpkSraORflJVFXJtiCyVz_3E895IN7EcXkgE_8O7KV-JdGlMa4In8YxwnqtL5TjKd3KGiAaRLIQMBtYpaOMNkWZ5HNzREWOmBALbP1LSCScYgbfw2yutouAOExkKbp6Jw-uGaHOc2A7FtvGkeYoZfA9i9BygvppZhEM5XiVuIKmk43wXlX8O_oi4CsTpIX5rkWH8V-knCYNAWlT9m8nA_Fq5IBqcBYNDDnKbXoSz0UC5g0srDb1xRH9yTQ8WIrXC8UJtj1BlgGBX4QbqXhIVLyGzg4UIUoBrn2iehm4_1JZTppStauJDAagow_rxcjybLOR_bTxjf8feTSK42IGYA0kqjo2cYJqI3a4oVQ9Yn8L3UXJMNn6lgIVfbBlNACCF01Nk-WgueYISnvGLu2PkrAmMiFWD-uzq3IAZn5rZQJGeeVmZj6u4RP0MxzD-Nteqo-RzxjjED6vRkSVapPmjbkdns_wIUXNabiVZdPOY3Vid2ecp0EGSS547BYAk3vl4gchzXf0ipoL4JZgAtuNSwyhx5ASz1gKI3zKsCinpdU4ix1UZpWA_ycbDKH8gLn2AS8_S-ew0r718GY2kw9tS', '{"percent":50,"message":"Halfway"}');
INSERT INTO tandem.job VALUES (42, 'tandem:event-handler', 'billing', 0, NULL, NULL, NULL, 'CfDJ8CGQErec-ttBhq75LODJOBk33_y3JTv9pBxJjtrGFO3pLkZNtWQqkEFAumzXPU6qKpqBdqsbfD4AShdESxvW9rXIW4xDAYYLkgVwtjxLQWfvqT9e4YcB17mZx4-qequmb9nQ_dnQYTC1-Ya07-cTQ81r3xnIqan0tL9vNlNG8WtgYLexJ_-EbOOlGjlvfrlWJhziTK2nuZkwnLMb201ux9mgpRKB11jO5qJEpgeIkYw8eN-Tlbx5KavDkpvpbWJHOboncNiEVTLdYnvvyvKZolkVtajPIkR4Wp0sF3fuATA08B3SPLeStDi6DZAJnLvem2aYyqMd1qgskxiGD6xXDgO_EE88t1aWlfJP81CjIr1zv5-O_w-8wAGPU51JUIlKzEMkd7Y34GsN6gWRf0opcp4xpNtAMdrEqk1Y9wAPptOodLs8E8Vv-kLEYqStuAxWb5yXGMvdAcBRR_p8Om5aiLBeaaXx1pN4aq0I0OTyMCB0T69dTxZ_IE4i0CIBxyO-xWO-zVap2OPKd23sgtxA3kH5tZLiAM-UAh08AcCSTTY6tMy1jpJzWRST0ardjkFOInGs0e24xlaWK_0BmEFr_NYltvE_LQWbIq0Cbq7HMG5fRQv5Xwal_V3-t0cFtvDu05OEFKwXlj7cFcHChhrMv4SJU53gHe1Cy5czqTLra6F6K6waLNX98Kcrcr7h4IP99E3a2pLoNl8TvPhkQTd5CoU0X7gZopDoW9-fhsBRpHu-plZUOrCzBkam6Q9RqTto8701o92VtWYdVcJQdPa8dl3NFAeFdHLDnLHWdUzTbZvc', NULL);
INSERT INTO tandem.job_batch OVERRIDING SYSTEM VALUE VALUES (1, 28, 0, 0, 0, '2026-12-24 09:57:31.152213+00');
INSERT INTO tandem.job_dependency VALUES (13, 20, false);
INSERT INTO tandem.job_dependency VALUES (25, 28, false);
INSERT INTO tandem.job_dependency VALUES (26, 28, false);
INSERT INTO tandem.job_dependency VALUES (27, 28, false);
INSERT INTO tandem.job_queue VALUES (16, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (17, 'shipping', 0, NULL, true, '2026-12-24 10:02:30.868651+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (18, 'shipping', 0, NULL, true, '2026-12-31 08:37:30.897112+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (21, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (23, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (24, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (26, 'held', 0, 'in-order', false, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (27, 'held', 0, 'in-order', false, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (25, 'held', 0, 'in-order', true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (29, 'default', 0, NULL, true, '2026-12-24 10:02:31.276559+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (31, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (42, 'billing', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (43, 'uploads', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (10, 'errors', 0, NULL, true, '2026-12-24 09:57:40.900544+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (45, 'errors', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (46, 'default', 0, NULL, true, NULL, '43ddca5a-d951-4c83-8d2a-afbe0d71c549', '2026-12-24 09:57:56.571186+00', 0);
INSERT INTO tandem.job_queue VALUES (47, 'polls', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (48, 'plain', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_unique VALUES ('only-one', 21);
INSERT INTO tandem.job_unique VALUES ('tandem.mine', 31);
INSERT INTO tandem.job_unique VALUES ('tandem.group-errors', 45);
INSERT INTO tandem.key_ring OVERRIDING SYSTEM VALUE VALUES (1, '<key id="b7129021-fa9c-41db-86ae-f92ce0c93819" version="1"><creationDate>2026-12-24T09:57:16.2607946Z</creationDate><activationDate>2026-12-24T09:57:16.2607946Z</activationDate><expirationDate>2027-03-24T09:57:16.2607946Z</expirationDate><descriptor deserializerType="Microsoft.AspNetCore.DataProtection.AuthenticatedEncryption.ConfigurationModel.AuthenticatedEncryptorDescriptorDeserializer, Microsoft.AspNetCore.DataProtection, Version=10.0.0.0, Culture=neutral, PublicKeyToken=adb9793829ddae60"><descriptor><encryption algorithm="AES_256_CBC" /><validation algorithm="HMACSHA256" /><masterKey p4:requiresEncryption="true" xmlns:p4="http://schemas.asp.net/2015/03/dataProtection"><!-- Warning: the key below is in an unencrypted form. --><value>AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA==</value></masterKey></descriptor></descriptor></key>');
INSERT INTO tandem.log VALUES (1, 1, '2026-12-24 09:57:26.159354+00', 'job', '', '1');
INSERT INTO tandem.log VALUES (2, 2, '2026-12-24 09:57:26.18289+00', 'job', '', '3,2');
INSERT INTO tandem.log VALUES (3, 3, '2026-12-24 09:57:26.880888+00', 'poll', 'config.answer', NULL);
INSERT INTO tandem.log VALUES (4, 4, '2026-12-24 09:57:26.880888+00', 'poll', 'stock', NULL);
INSERT INTO tandem.log VALUES (5, 5, '2026-12-24 09:57:27.201857+00', 'job', '', '2');
INSERT INTO tandem.log VALUES (6, 6, '2026-12-24 09:57:27.21572+00', 'job', '', '1');
INSERT INTO tandem.log VALUES (7, 7, '2026-12-24 09:57:27.821972+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (8, 8, '2026-12-24 09:57:28.097831+00', 'job', '', '4');
INSERT INTO tandem.log VALUES (9, 9, '2026-12-24 09:57:28.605011+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (10, 10, '2026-12-24 09:57:28.621147+00', 'job', '', '4');
INSERT INTO tandem.log VALUES (11, 11, '2026-12-24 09:57:28.650268+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (12, 12, '2026-12-24 09:57:28.736675+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (13, 13, '2026-12-24 09:57:28.756665+00', 'job', '', '7');
INSERT INTO tandem.log VALUES (14, 14, '2026-12-24 09:57:28.892513+00', 'job', '', '7');
INSERT INTO tandem.log VALUES (15, 15, '2026-12-24 09:57:29.282791+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (16, 16, '2026-12-24 09:57:29.327685+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (17, 17, '2026-12-24 09:57:29.783244+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (18, 18, '2026-12-24 09:57:29.942512+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (19, 19, '2026-12-24 09:57:30.007455+00', 'job', '', '11');
INSERT INTO tandem.log VALUES (20, 20, '2026-12-24 09:57:30.057551+00', 'job', '', '11');
INSERT INTO tandem.log VALUES (21, 21, '2026-12-24 09:57:30.071589+00', 'job', '', '12');
INSERT INTO tandem.log VALUES (22, 22, '2026-12-24 09:57:30.104822+00', 'job', '', '12');
INSERT INTO tandem.log VALUES (23, 23, '2026-12-24 09:57:30.13379+00', 'job', '', '12');
INSERT INTO tandem.log VALUES (24, 24, '2026-12-24 09:57:30.348674+00', 'state', 'closed.failed', NULL);
INSERT INTO tandem.log VALUES (25, 25, '2026-12-24 09:57:30.419411+00', 'job', '', '13');
INSERT INTO tandem.log VALUES (26, 26, '2026-12-24 09:57:30.437592+00', 'job', '', '13');
INSERT INTO tandem.log VALUES (27, 27, '2026-12-24 09:57:30.467864+00', 'job', '', '14');
INSERT INTO tandem.log VALUES (28, 28, '2026-12-24 09:57:30.511694+00', 'job', '', '14');
INSERT INTO tandem.log VALUES (29, 29, '2026-12-24 09:57:30.523181+00', 'job', '', '15');
INSERT INTO tandem.log VALUES (30, 30, '2026-12-24 09:57:30.84797+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (31, 31, '2026-12-24 09:57:30.870426+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (32, 32, '2026-12-24 09:57:30.872041+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (33, 33, '2026-12-24 09:57:30.894104+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (34, 34, '2026-12-24 09:57:30.907509+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (35, 35, '2026-12-24 09:57:30.944943+00', 'job', '', '19');
INSERT INTO tandem.log VALUES (36, 36, '2026-12-24 09:57:30.965775+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (37, 37, '2026-12-24 09:57:30.984333+00', 'job', '', '19');
INSERT INTO tandem.log VALUES (38, 38, '2026-12-24 09:57:31.063611+00', 'job', '', '22');
INSERT INTO tandem.log VALUES (39, 39, '2026-12-24 09:57:31.108913+00', 'job', '', '22');
INSERT INTO tandem.log VALUES (40, 40, '2026-12-24 09:57:31.25106+00', 'job', '', '29');
INSERT INTO tandem.log VALUES (41, 41, '2026-12-24 09:57:31.275499+00', 'job', '', '29');
INSERT INTO tandem.log VALUES (42, 42, '2026-12-24 09:57:31.30328+00', 'job', '', '30');
INSERT INTO tandem.log VALUES (43, 43, '2026-12-24 09:57:31.373902+00', 'job', '', '30');
INSERT INTO tandem.log VALUES (44, 44, '2026-12-24 09:57:31.746942+00', 'job', '', '32');
INSERT INTO tandem.log VALUES (45, 45, '2026-12-24 09:57:31.762463+00', 'poll', 'plain', NULL);
INSERT INTO tandem.log VALUES (46, 46, '2026-12-24 09:57:31.818721+00', 'job', '', '32');
INSERT INTO tandem.log VALUES (47, 47, '2026-12-24 09:57:31.874322+00', 'job', '', '33');
INSERT INTO tandem.log VALUES (48, 48, '2026-12-24 09:57:31.883479+00', 'poll', 'query', NULL);
INSERT INTO tandem.log VALUES (49, 49, '2026-12-24 09:57:31.889173+00', 'job', '', '33');
INSERT INTO tandem.log VALUES (50, 50, '2026-12-24 09:57:31.952418+00', 'job', '', '34');
INSERT INTO tandem.log VALUES (51, 51, '2026-12-24 09:57:31.96026+00', 'poll', 'sealed', NULL);
INSERT INTO tandem.log VALUES (52, 52, '2026-12-24 09:57:31.963471+00', 'job', '', '34');
INSERT INTO tandem.log VALUES (53, 53, '2026-12-24 09:57:32.019273+00', 'job', '', '35');
INSERT INTO tandem.log VALUES (54, 54, '2026-12-24 09:57:32.027468+00', 'poll', 'config.declared', NULL);
INSERT INTO tandem.log VALUES (55, 55, '2026-12-24 09:57:32.034477+00', 'job', '', '35');
INSERT INTO tandem.log VALUES (56, 56, '2026-12-24 09:57:32.071084+00', 'state', 'stock', NULL);
INSERT INTO tandem.log VALUES (57, 57, '2026-12-24 09:57:32.106501+00', 'job', '', '36');
INSERT INTO tandem.log VALUES (58, 58, '2026-12-24 09:57:32.11866+00', 'poll', 'stock', NULL);
INSERT INTO tandem.log VALUES (59, 59, '2026-12-24 09:57:32.125744+00', 'job', '', '36');
INSERT INTO tandem.log VALUES (60, 60, '2026-12-24 09:57:32.177974+00', 'state', 'stock', '[""]');
INSERT INTO tandem.log VALUES (61, 61, '2026-12-24 09:57:32.706209+00', 'job', '', '37');
INSERT INTO tandem.log VALUES (62, 62, '2026-12-24 09:57:32.706748+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (63, 63, '2026-12-24 09:57:32.73889+00', 'poll', 'closure.quote.4d4a2c6110f2174df345c55a', NULL);
INSERT INTO tandem.log VALUES (64, 64, '2026-12-24 09:57:32.746345+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (65, 65, '2026-12-24 09:57:32.766769+00', 'job', '', '37');
INSERT INTO tandem.log VALUES (66, 66, '2026-12-24 09:57:32.853174+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (67, 67, '2026-12-24 09:57:32.874024+00', 'job', '', '38');
INSERT INTO tandem.log VALUES (68, 68, '2026-12-24 09:57:32.892296+00', 'poll', 'closure.quote.be2c9bfbf2337ccc999d6186', NULL);
INSERT INTO tandem.log VALUES (69, 69, '2026-12-24 09:57:32.917432+00', 'job', '', '38');
INSERT INTO tandem.log VALUES (70, 70, '2026-12-24 09:57:32.931123+00', 'job', '', '39');
INSERT INTO tandem.log VALUES (71, 71, '2026-12-24 09:57:32.953889+00', 'job', '', '39');
INSERT INTO tandem.log VALUES (72, 72, '2026-12-24 09:57:33.34841+00', 'event', 'invoice:sent', '{"total":100}');
INSERT INTO tandem.log VALUES (73, 73, '2026-12-24 09:57:33.454805+00', 'job', '', '41');
INSERT INTO tandem.log VALUES (74, 74, '2026-12-24 09:57:33.457762+00', 'job', '', '41');
INSERT INTO tandem.log VALUES (75, 75, '2026-12-24 09:57:33.463275+00', 'job', '', '40');
INSERT INTO tandem.log VALUES (76, 76, '2026-12-24 09:57:33.470435+00', 'job', '', '41');
INSERT INTO tandem.log VALUES (77, 77, '2026-12-24 09:57:33.481695+00', 'job', '', '40');
INSERT INTO tandem.log VALUES (78, 78, '2026-12-24 09:57:33.577724+00', 'event', 'order:placed', '{"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2}}');
INSERT INTO tandem.log VALUES (79, 79, '2026-12-24 09:57:33.645628+00', 'state', 'doc.exact', NULL);
INSERT INTO tandem.log VALUES (80, 80, '2026-12-24 09:57:33.679322+00', 'state', 'doc.typed', NULL);
INSERT INTO tandem.log VALUES (81, 81, '2026-12-24 09:57:33.692909+00', 'state', 'doc.expiring', NULL);
INSERT INTO tandem.log VALUES (82, 82, '2026-12-24 09:57:33.707136+00', 'state', 'doc.deleted', NULL);
INSERT INTO tandem.log VALUES (83, 83, '2026-12-24 09:57:33.722668+00', 'state', 'doc.deleted', '[""]');
INSERT INTO tandem.log VALUES (84, 84, '2026-12-24 09:57:33.739886+00', 'state', 'doc.deleted', NULL);
INSERT INTO tandem.log VALUES (85, 85, '2026-12-24 09:57:34.051023+00', 'state', 'basket.1', NULL);
INSERT INTO tandem.log VALUES (86, 86, '2026-12-24 09:57:34.302962+00', 'component', '3acb305f5077c0f0c7faf3625abde254:cart:main', NULL);
INSERT INTO tandem.log VALUES (87, 87, '2026-12-24 09:57:34.326639+00', 'component', '6e39968ef3783ca5f5c61cb31ee96db3:cart:main', NULL);
INSERT INTO tandem.log VALUES (88, 88, '2026-12-24 09:57:34.54501+00', 'component', 'd656e814ea4c0710c40639ee01179694:cart:main', NULL);
INSERT INTO tandem.log VALUES (89, 89, '2026-12-24 09:57:34.592121+00', 'component', 'd656e814ea4c0710c40639ee01179694:cart:main', NULL);
INSERT INTO tandem.log VALUES (90, 90, '2026-12-24 09:57:34.635437+00', 'component', ':till:front', NULL);
INSERT INTO tandem.log VALUES (91, 91, '2026-12-24 09:57:34.925769+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (92, 92, '2026-12-24 09:57:34.955763+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (93, 93, '2026-12-24 09:57:35.013953+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (94, 94, '2026-12-24 09:57:35.106052+00', 'job', '', '44');
INSERT INTO tandem.log VALUES (95, 95, '2026-12-24 09:57:35.239564+00', 'job', '', '44');
INSERT INTO tandem.log VALUES (96, 96, '2026-12-24 09:57:35.378782+00', 'state', 'votes.tea', NULL);
INSERT INTO tandem.log VALUES (97, 97, '2026-12-24 09:57:35.399297+00', 'component', 'bd24723ab694a02d6ff98184b9285080:cart:main', NULL);
INSERT INTO tandem.log VALUES (98, 98, '2026-12-24 09:57:36.544287+00', 'state', 'stuck.running', NULL);
INSERT INTO tandem.log VALUES (99, 99, '2026-12-24 09:57:36.573568+00', 'job', '', '46');
INSERT INTO tandem.log VALUES (100, 100, '2026-12-24 09:57:45.075168+00', 'state', 'stuck.running', NULL);
INSERT INTO tandem.log VALUES (101, 101, '2026-12-24 09:57:45.625016+00', 'job', '', '48');
INSERT INTO tandem.log VALUES (102, 102, '2026-12-24 09:57:45.656145+00', 'job', '', '49');
INSERT INTO tandem.log VALUES (103, 103, '2026-12-24 09:57:45.938426+00', 'job', '', '50');
INSERT INTO tandem.log VALUES (104, 104, '2026-12-24 09:57:46.225712+00', 'event', 'invoice:sent', '{"total":5}');
INSERT INTO tandem.log VALUES (105, 105, '2026-12-24 09:57:46.277125+00', 'event', 'invoice:sent', '{"total":200}');
INSERT INTO tandem.log VALUES (106, 106, '2026-12-24 09:57:46.327359+00', 'state', 'ledger.open', NULL);
INSERT INTO tandem.log VALUES (107, 107, '2026-12-24 09:57:46.609626+00', 'component', ':till:streamed', NULL);
INSERT INTO tandem.log_horizon VALUES (true, 'c9a44fa6', 0, 0);
INSERT INTO tandem.migration_checksum VALUES ('tandem', 1, 'ca7b2d776ca2d69f0e02b6a5f6c6c1c8');
INSERT INTO tandem.migration_checksum VALUES ('tandem', 2, 'b65fc150fbea2824e380942feb167a87');
INSERT INTO tandem.migration_checksum VALUES ('tandem', 3, '002cc8e38a0a520047085af46b074c56');
INSERT INTO tandem.migration_checksum VALUES ('tandem', 4, '638af76cd119801846ee5efc24c93ec1');
INSERT INTO tandem.migration_checksum VALUES ('tandem', 5, '9b7f463a911f7a99533864debfb753d3');
INSERT INTO tandem.migration_checksum VALUES ('tandem', 6, '6dd637de67db08971885923a4641069c');
INSERT INTO tandem.migration_checksum VALUES ('tandem', 7, 'b5abb6cf144f2ff89e36e9047d316a51');
INSERT INTO tandem.migration_checksum VALUES ('tandem', 8, '038ba604a2e039da3501af2932884207');
INSERT INTO tandem.migration_checksum VALUES ('app', 1, 'eb75cee5b5d9ab1d98cb37d0f54b122c');
INSERT INTO tandem.migration_checksum VALUES ('app', 2, '03aee83cd4e8dad8dac4d850e2bd3c49');
INSERT INTO tandem.node VALUES ('host:9460:c619', '{"circuits":{"backgroundJob":"closed","critical":"closed","database":"closed","development":"closed","externalService":"closed","failFast":"closed","outbound:127.0.0.1:18473":"closed","supplier":"closed","ui":"closed"},"counts":[{"operation":"job:http","calls":1,"successes":1,"retriedCalls":0,"attempts":1,"retries":1,"exceptions":{"HTTP008":1}},{"operation":"job:pack","calls":1,"successes":0,"retriedCalls":0,"attempts":1,"retries":0,"exceptions":{"InvalidOperationException":1}},{"operation":"job:ship","calls":2,"successes":2,"retriedCalls":0,"attempts":2,"retries":0,"exceptions":{}},{"operation":"job:tandem.alert","calls":0,"successes":0,"retriedCalls":0,"attempts":0,"retries":4,"exceptions":{"HTTP008":4}},{"operation":"job:tandem.group-errors","calls":10,"successes":10,"retriedCalls":0,"attempts":10,"retries":0,"exceptions":{}},{"operation":"job:tandem.poll","calls":10,"successes":9,"retriedCalls":1,"attempts":12,"retries":2,"exceptions":{"HTTP008":3}},{"operation":"outbound:127.0.0.1:18473","calls":13,"successes":5,"retriedCalls":0,"attempts":13,"retries":0,"exceptions":{"HTTP008":8}},{"operation":"supplier","calls":1,"successes":1,"retriedCalls":0,"attempts":1,"retries":0,"exceptions":{}}],"roles":"api,worker","workers":8,"version":"0.1.0","startedAt":"2026-12-24T09:57:23.3403203Z"}', '2026-12-24 09:57:36.419558+00');
INSERT INTO tandem.poll VALUES ('config.answer', 'config.answer', '{"interval":"1h","http":null,"sql":{"query":"SELECT 42 AS n","select":"0.n"},"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true}', NULL, 'ca1ad4a1e4cbc5b72ac0f696', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:57:16.909417+00', '2026-12-24 10:57:16.909417+00', NULL, NULL, 1, false, 0, 0, '73475cb40a568e8da8a045ce', NULL, '2026-12-24 09:57:26.879266+00', '2026-12-24 09:57:26.879266+00', NULL, 1, 0, 0, 1, 213.3376, 213.3376, 9392.864);
INSERT INTO tandem.poll VALUES ('plain', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/plain","method":null,"headers":null,"select":null},"timeout":"20s","retry":null,"event":null,"stopOnError":false,"enabled":true}', NULL, '9a1459b0f9b9bef96d2952e1', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:57:31.649287+00', '2026-12-24 10:57:31.649287+00', NULL, NULL, 32, false, 0, 0, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:57:31.761426+00', '2026-12-24 09:57:31.761426+00', NULL, 1, 0, 0, 0, 7.4475, 7.4475, 98.685);
INSERT INTO tandem.poll VALUES ('query', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/query?code=[redacted]","method":null,"headers":null,"select":null},"timeout":"20s","retry":null,"event":null,"stopOnError":false,"enabled":true}', 'CfDJ8CGQErec-ttBhq75LODJOBlHUT9adm1w2-EBJt7uHV-KUoV36l0EuKvxlhOKOvm2k6chHl6HCRh7s8jtc15CB08HmWAfu5K4_2YapJi9FWZa9jjpPX-7flCIypdA9TcQMXC319EaR8BAF8fWiIz4JEPNTmwRdywNfL_GYHIoXD5TppRS5_SkrtNZDRlrIMOhK7X1aoKsZYpeq43RUOPo2bClyxkQsUfgJm1MGgYWEZtytlD42X4LBX6LWJ8lrBS-9r_2qN88fSRg1mw3ZdAUL1_2EqDfcPtmhjCnSixFYPJmXr3MnQ02-yMXXVDeS0ID-Vss46xE0zE2dCJgh0OtwznBhCTzYhDteqFmvkI66UqY2JF6p5UVwOdMRLxeI-UypA', '7be7b86dc9e4f1097bf39f9f', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:57:31.837438+00', '2026-12-24 10:57:31.837438+00', NULL, NULL, 33, false, 0, 0, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:57:31.883397+00', '2026-12-24 09:57:31.883397+00', NULL, 1, 0, 0, 0, 6.3108, 6.3108, 37.987);
INSERT INTO tandem.poll VALUES ('sealed', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/sealed?token=[redacted]","method":null,"headers":{"authorization":"[redacted]"},"select":null},"timeout":"20s","retry":null,"event":null,"stopOnError":false,"enabled":true}', 'CfDJ8CGQErec-ttBhq75LODJOBnZ605wxeL1ra2h1qihszTqt-dJn1pCcge6Ogtsx0cd7Ps0a3ayPTAZL9OxPDHDa6x-oxDpmlXAkM5mS6xKVaC23O3l75ovNvE7zSXbVJKS-OzjknLDAc8TfzCtVER5HRUVrYj_FLs02d38NwWQW7MmrIpu8j4wLAfywXCHk5rFT3sPQ86-Kv86b5lh2v3-Vo3NG_c_7sI8lOPYraOhCIHhlo9YDfNfVMSiIhC3Yev3GtpgrmSGQVLTlSiGqdOhKiOY0pwqwfGiOY3fU0ew_9OrQwECf2am-6g_FQpbMC_Mu-Qyzq8cgrGnXlbngq_5o_IFaPFvNcsoXWwoddLo2tuPbNa5sy1BvlAoEBUn53UrvC57ZdIt-MYOojwtoLvz8AGIVsoiD-nwUSbqGVhkU0WP8bBG1YtAiz6XFk0lK88XZg', 'c429f73655d449533b67942c', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:57:31.937129+00', '2026-12-24 10:57:31.937129+00', NULL, NULL, 34, false, 0, 0, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:57:31.960184+00', '2026-12-24 09:57:31.960184+00', NULL, 1, 0, 0, 0, 3.6009, 3.6009, 16.679);
INSERT INTO tandem.poll VALUES ('config.declared', 'config.declared', '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/declared?code=[redacted]","method":null,"headers":{"Authorization":"[redacted]"},"select":null},"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true}', 'CfDJ8CGQErec-ttBhq75LODJOBmoRh99pT4yRe8wEK5wXZ8sbTGElgQZKAJnjStEl1gt2u78IlBqMz2rvExnKXuCdLfzG1hUHTiR0Wjic3C1bN4u_9leRl2ncRga_gB0fQLJQdrtq_HhC3_vhRU2wnN_FZ7oJl8RkuLR3Q6h50qmHWV_JyJZtMtGS8ZO4X2VAdBHNYRYEfKsIwcLPYXX2Wy4hje9gsgunY6LxCfpq3H6NoseLPiRECkpC-kbbzBJ7aWb1qfg9UIZyat65gMGOVc3iucjv7pX4YhgUdg3h266sMmaoX6-IGQt_Z5QiZ5HBIloEtigFZ1VP7sWmcXGdpphTQ9nYhcNcYM5vdUW57yxp_m-AUe6uJ1utfe6MU2a4Hqq3SM-XIMhv_UdnW45wNsm78tcgjLm6S743odaNUD55JP9', '9c2c8ab065c689d23c1305db', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:57:23.058872+00', '2026-12-24 10:57:23.058872+00', NULL, NULL, 35, false, 1, 1, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:57:32.02739+00', '2026-12-24 09:57:32.02739+00', NULL, 4, 3, 0, 1, 1145.3776, 1.2154, 30.913);
INSERT INTO tandem.poll VALUES ('stock', 'stock', '{"interval":"1h","http":null,"timeout":null,"retry":{"strategy":"exponentialJitter"},"event":null,"stopOnError":false,"enabled":true}', NULL, 'ed1a6ebb10743e16608f9ff6', 1, '01:00:00', false, true, NULL, NULL, NULL, '2026-12-24 09:57:16.909417+00', NULL, '2026-12-24 09:57:32.148989+00', NULL, NULL, false, 1, 1, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:57:32.118574+00', '2026-12-24 09:57:32.118574+00', NULL, 2, 0, 0, 1, 257.49060000000003, 9.0793, 24.355);
INSERT INTO tandem.poll VALUES ('closure.quote.4d4a2c6110f2174df345c55a', 'closure.quote', '{"interval":"1h","http":null,"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true,"arguments":{"size":"extraLarge","window":"90m"}}', NULL, 'ed1a6ebb10743e16608f9ff6', 1, '01:00:00', true, true, NULL, 'user:idp:ann', '2026-12-24 09:58:32.851592+00', '2026-12-24 09:57:32.638072+00', '2026-12-24 10:57:32.638072+00', NULL, NULL, 37, false, 0, 0, 'd5b8dd96dde7509307552e72', NULL, '2026-12-24 09:57:32.738814+00', '2026-12-24 09:57:32.738814+00', NULL, 1, 0, 0, 0, 22.6739, 22.6739, 76.76);
INSERT INTO tandem.poll VALUES ('closure.quote.be2c9bfbf2337ccc999d6186', 'closure.quote', '{"interval":"1h","http":null,"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true,"arguments":{"size":"extraLarge","window":"90m","user":"ann"}}', NULL, 'ed1a6ebb10743e16608f9ff6', 1, '01:00:00', true, true, 'user:idp:ann', 'user:idp:ann', '2026-12-24 09:58:32.903643+00', '2026-12-24 09:57:32.756284+00', '2026-12-24 10:57:32.756284+00', NULL, NULL, 38, false, 0, 0, 'a009fd9f8f7878047d69e767', NULL, '2026-12-24 09:57:32.892165+00', '2026-12-24 09:57:32.892165+00', NULL, 1, 0, 0, 0, 5.4197, 5.4197, 127.984);
INSERT INTO tandem.poll VALUES ('pending', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/pending","method":null,"headers":null,"select":null},"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true}', NULL, 'd5ce161b7d7f0aed89a36c19', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:57:36.613667+00', '2026-12-24 09:57:46.638725+00', '2026-12-24 09:57:36.613667+00', '980c717d-2799-46d2-80dd-68e35e7a6c68', 47, false, 0, 0, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, 0, 0, NULL, NULL);
INSERT INTO tandem.poll_value VALUES ('config.answer', 1, '42');
INSERT INTO tandem.poll_value VALUES ('plain', 3, '1');
INSERT INTO tandem.poll_value VALUES ('query', 4, '1');
INSERT INTO tandem.poll_value VALUES ('sealed', 5, '1');
INSERT INTO tandem.poll_value VALUES ('config.declared', 6, '1');
INSERT INTO tandem.poll_value VALUES ('stock', 7, '1');
INSERT INTO tandem.poll_value VALUES ('closure.quote.4d4a2c6110f2174df345c55a', 8, '"ExtraLarge 01:30:00 for anyone"');
INSERT INTO tandem.poll_value VALUES ('closure.quote.be2c9bfbf2337ccc999d6186', 9, '"ExtraLarge 01:30:00 for ann"');
INSERT INTO tandem.queue VALUES ('held', true, 2, 1, 100, '00:01:00');
INSERT INTO tandem.queue VALUES ('billing', true, NULL, 1, NULL, NULL);
INSERT INTO tandem.queue VALUES ('uploads', true, NULL, 1, NULL, NULL);
INSERT INTO tandem.queue VALUES ('errors', true, NULL, 1, NULL, NULL);
INSERT INTO tandem.queue VALUES ('polls', true, NULL, 1, NULL, NULL);
INSERT INTO tandem.rate_window VALUES ('mount address:127.0.0.1', 1, '2026-12-25 09:57:34.489425+00');
INSERT INTO tandem.rate_window VALUES ('mount key:admin', 2, '2026-12-25 09:57:34.603277+00');
INSERT INTO tandem.schedule VALUES ('nightly', '{"job":{"kind":"http","args":{"url":"http://127.0.0.1:18473/schedules/nightly?token=[redacted]","headers":{"authorization":"[redacted]"}},"queue":"default"},"cron":"30 2 * * *","every":null,"timeZone":"Europe/Berlin","overlap":"queue","misfire":"catchUp","paused":true}', 'CfDJ8CGQErec-ttBhq75LODJOBnuRk0fd_W5m4QhqZqCRuB4uXNggY_e_Fy-qmqHSXvwdBuh_Qp3kzu8IRr9VPq0XpbkuDFr4uX6hSL9cz5ZPcUvMTH969DJn1hAS7ZCaQ-t_dI18gB-RyRIxpTQM36Lm6auaMOMFuB3GF9uKQUlClLSK4lkfGIw3oNVRPrXqm_ZEHtAqLSJRkvd6faXZcqPrbIaIBDylYTPV6HBzq4b4wiYjg9sd5VVpXRP7KJfda-MG42i8bF-0SXqSvo-uGChzc61ln8mUGkBEXWqNMdnX5rMFzfJiynPwpsB6uOYf0j3Cc_IOEcRj_tC9o1YEZR4JrEZrY3u6FMf6sQHohwIcEQn2J5Yae7HdUqpOQpmPWPRIjfRuNRoDNMqA9H61uOki0flLgoYspu7YUMBnbqf4cq5XlcRPQYYTGZEamH222-irJyGX8AmOm3FmyFvokKyJOwGkV4rOzPRCiokxmmAaEL7', '{"cron":"30 2 * * *","every":null,"timeZone":"Europe/Berlin"}', 'default', false, true, true, '2026-12-25 01:30:00+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schedule VALUES ('due', '{"job":{"kind":"http","args":{"url":"http://127.0.0.1:18473/schedules/due?token=[redacted]","headers":{"authorization":"[redacted]"}},"queue":"default"},"cron":null,"every":"9m","timeZone":null,"overlap":"skip","misfire":"runOnce","paused":false}', 'CfDJ8CGQErec-ttBhq75LODJOBlo87mt-lGITZTTAXUkk6PQk7xzN5xZFV-6MMfNheUFPTiKQbyc7HV3QBABJFi2bQIaAJNnhcXSmIXzuMIKcSLh_Pbmk6MxSs3dbL8JN0ql9oshldtKAXu2uIbLzfVwkQ-Te3ZbM0uHFDq0y1LS9vkp2-r3BBUnxSnl42wI69U4-tGgUq7hNgarnTZx5Ib_C_39HhOjR-VkPdTII3RfFTOY6xUnpo7eoCOhy9in76B49bg2YLhGY0lfRxOTLWdfRHYCEGnSTgU6enqav3XsNR1jV4UIT-lJyOtAmeO3DIpucRORCx3CKV1Uj9BicUc9wOxkQFZRHvu9EVJwh8BOUHU4hp9eGSgVC9Nrs3HID6JaldUCqlo5yY4cF2s34cJ_hunbNeBnTU7ObY6-xrGwWh08wXUg4eaUlpcrD0sAzN3oqUn15eQcacv1vvpMIs1lo1U', '{"cron":null,"every":"9m","timeZone":null}', 'default', false, false, false, '2026-12-24 10:06:31.567749+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schedule VALUES ('prefixed', '{"job":{"kind":"noop","queue":"prefixed","uniqueKey":"tandem.my-schedule"},"cron":null,"every":"9m","timeZone":null,"overlap":"skip","misfire":"runOnce","paused":false}', NULL, '{"cron":null,"every":"9m","timeZone":null}', 'prefixed', false, false, false, '2026-12-24 10:06:31.617306+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schedule VALUES ('declared', '{"job":{"kind":"ship","args":{"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"[redacted]","lineCount":2},"event":null}},"cron":null,"every":"1h","timeZone":null,"overlap":"skip","misfire":"runOnce","paused":false}', 'CfDJ8CGQErec-ttBhq75LODJOBlD6E-BZbZpv1CogRqZyE-J6GdnR5HyIkJY2ldiBwglU0vAYXAPYkemMPp3TFR86OvCKk9Tte_5cHeTA3qv6rtPL85qTrz3TIN3VP90-glvgppW6dueBAUcld06SlXZP9miV6L_bT_kyldVUxmxVETuRmdeq3XPRU0gSvpY1sSrJ56K5ShQMCRwDZkXmSyXKSNeNF-DL3T2dq8WH3bmf0uClB7jh50JS7lZd8DTRVe5TPmLvMWlRv3dPc5ilZ5Y6Vw3Cwi2dG_XdtvbG_ligOVNGZR2OlZ5AMIghw9ak_TjfgAAI8lqlGuDMQG5eDh_siSE1a8wu0nCJDtFydkI5zo8f6Ci2_SrUPO7bU8XnWRhv3E5uFbBcn8AgblNN_gxIILK10uorWqT0o9Uw_SpNplXtVYkhuGMt9F-Mo3m7gwIabux0jEwYwx4WXK44p1CwnwZ7AswoNemfHFhEFOd4RV49qaZcJLNBEyocWf9vNOLBdudLhg2H0-Q943Js6bZCI-PcgPJfGGa8RjHTYbHb6yEGN8XF2JhA_DWQrLr4WT8XCUUW1HG_TyzI97jBim2t4x69ii4b2MH-7O4FtOfP0pW_lAYveCsQyFg72c54VediYlyDFmcWhx4cN2ihzII12gryUkZsss6fnuN_HyGzGJWIKCsOZakUMZg7td3-i-q00DHpIv9BCQfASuGT5psrpynFAmnl2EYvzXqNCtoEB4BxxoEfHrHosj4utzHj-jL08bAkg5CY-4psfboHyUZvWEhu52n82VLRyoLH1qklee1a-hFp9lJsQ8-jTShhtzhRhZqQIW8kOe7z331y5yTiqw', '{"cron":null,"every":"1h","timeZone":null}', 'shipping', true, false, true, '2026-12-24 10:57:41.527087+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schema_version VALUES (1, '2026-12-24 09:57:15.953856', 'API keys, Data Protection keys and idempotency records');
INSERT INTO tandem.schema_version VALUES (2, '2026-12-24 09:57:15.998732', 'State documents, the log and subscriptions');
INSERT INTO tandem.schema_version VALUES (3, '2026-12-24 09:57:16.033797', 'Queues, leases and locks beside Hangfire''s schema');
INSERT INTO tandem.schema_version VALUES (4, '2026-12-24 09:57:16.071441', 'Polls');
INSERT INTO tandem.schema_version VALUES (5, '2026-12-24 09:57:16.082724', 'The error inbox');
INSERT INTO tandem.schema_version VALUES (6, '2026-12-24 09:57:16.123005', 'What nodes report, and resets of circuit breakers');
INSERT INTO tandem.schema_version VALUES (7, '2026-12-24 09:57:16.13715', 'Schedules');
INSERT INTO tandem.schema_version VALUES (8, '2026-12-24 09:57:16.146907', 'Rate limits and uploads');
INSERT INTO tandem.state VALUES ('closed.failed', 1, 1, '2026-12-24 09:57:30.348674+00', NULL, 'true');
INSERT INTO tandem.state VALUES ('stock', 2, 1, '2026-12-24 09:57:32.177974+00', NULL, '2');
INSERT INTO tandem.state VALUES ('doc.exact', 1, 1, '2026-12-24 09:57:33.645628+00', NULL, '{"z":0.10,"a":[815289915557675120,1e400],"text":"Zoë\u0000","token":"kept"}');
INSERT INTO tandem.state VALUES ('doc.typed', 1, 1, '2026-12-24 09:57:33.679322+00', NULL, '{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2}');
INSERT INTO tandem.state VALUES ('doc.expiring', 1, 1, '2026-12-24 09:57:33.692909+00', '2026-12-24 10:02:33.692909+00', '1');
INSERT INTO tandem.state VALUES ('doc.deleted', 3, 1, '2026-12-24 09:57:33.739886+00', '2027-01-23 09:57:33.739886+00', NULL);
INSERT INTO tandem.state VALUES ('basket.1', 1, 1, '2026-12-24 09:57:34.051023+00', '2027-01-23 09:57:34.051023+00', '{"customer":"ann","lines":[2,3],"total":5}');
INSERT INTO tandem.state VALUES ('3acb305f5077c0f0c7faf3625abde254:cart:main', 2, 1, '2026-12-24 09:57:34.302962+00', '2027-01-23 09:57:34.302962+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBmgAe64utHX1iLmQTExkkwKOWjXMCCE-GKoS9N5t0r1nUaRT0qNIOqxCdlq0UNSGh33IcTQTz0NqWEe5f8R7zzWYU88HNr44nzeDWwlWxPXYA"}}}');
INSERT INTO tandem.state VALUES ('6e39968ef3783ca5f5c61cb31ee96db3:cart:main', 2, 1, '2026-12-24 09:57:34.326639+00', '2027-01-23 09:57:34.326639+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBletrD8XV3rIgzsdd5XWQ9SXknR2KQ0Y_9sAwR_N3nnN6c2M4I5IQoxEklu1DtOzXyIlR0m2Nj-qJYTGJqpiibOhmlJLydS7PKdTtr0OsbPLQ"}}}');
INSERT INTO tandem.state VALUES ('d656e814ea4c0710c40639ee01179694:cart:main', 2, 1, '2026-12-24 09:57:34.592121+00', '2027-01-23 09:57:34.54501+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBlkKSrGaLhQXxE7zZSN77KdEZzTwbyyYyEaEpakU4x1qXAfs0gQZmUXEd4W-NdvXelY1Vo57CPr6P0YY1q58JMRjxBCW6SkXOiRgyQ3iERtQQ"}}}');
INSERT INTO tandem.state VALUES (':till:front', 2, 1, '2026-12-24 09:57:34.635437+00', '2027-01-23 09:57:34.635437+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state VALUES ('votes.tea', 1, 1, '2026-12-24 09:57:35.378782+00', NULL, '1');
INSERT INTO tandem.state VALUES ('bd24723ab694a02d6ff98184b9285080:cart:main', 2, 1, '2026-12-24 09:57:35.399297+00', '2027-01-23 09:57:35.399297+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBkCtBE1UYK9Y-T8zYJbPk7xXlYBpI-xFX7u_R3TL6xhBy9bArCrrxgK1x9RvOQVmMStIiZRsSjON1KI3GWZlQ31FeVlJrWP4WQWHKznnO6lEg"}}}');
INSERT INTO tandem.state VALUES ('stuck.running', 2, 1, '2026-12-24 09:57:45.075168+00', '2027-01-23 09:57:45.075168+00', NULL);
INSERT INTO tandem.state VALUES ('ledger.open', 1, 1, '2026-12-24 09:57:46.327359+00', NULL, '205');
INSERT INTO tandem.state VALUES (':till:streamed', 2, 1, '2026-12-24 09:57:46.609626+00', '2027-01-23 09:57:46.609626+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state_history VALUES ('closed.failed', 1, '2026-12-24 09:57:30.349086+00', 'true');
INSERT INTO tandem.state_history VALUES ('stock', 1, '2026-12-24 09:57:32.071246+00', '1');
INSERT INTO tandem.state_history VALUES ('stock', 2, '2026-12-24 09:57:32.178236+00', '2');
INSERT INTO tandem.state_history VALUES ('doc.exact', 1, '2026-12-24 09:57:33.64588+00', '{"z":0.10,"a":[815289915557675120,1e400],"text":"Zoë\u0000","token":"kept"}');
INSERT INTO tandem.state_history VALUES ('doc.typed', 1, '2026-12-24 09:57:33.679494+00', '{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2}');
INSERT INTO tandem.state_history VALUES ('doc.expiring', 1, '2026-12-24 09:57:33.693114+00', '1');
INSERT INTO tandem.state_history VALUES ('doc.deleted', 1, '2026-12-24 09:57:33.707301+00', '1');
INSERT INTO tandem.state_history VALUES ('doc.deleted', 2, '2026-12-24 09:57:33.723243+00', '2');
INSERT INTO tandem.state_history VALUES ('doc.deleted', 3, '2026-12-24 09:57:33.740021+00', NULL);
INSERT INTO tandem.state_history VALUES ('basket.1', 1, '2026-12-24 09:57:34.051196+00', '{"customer":"ann","lines":[2,3],"total":5}');
INSERT INTO tandem.state_history VALUES ('3acb305f5077c0f0c7faf3625abde254:cart:main', 1, '2026-12-24 09:57:34.303109+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('3acb305f5077c0f0c7faf3625abde254:cart:main', 2, '2026-12-24 09:57:34.303109+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBmgAe64utHX1iLmQTExkkwKOWjXMCCE-GKoS9N5t0r1nUaRT0qNIOqxCdlq0UNSGh33IcTQTz0NqWEe5f8R7zzWYU88HNr44nzeDWwlWxPXYA"}}}');
INSERT INTO tandem.state_history VALUES ('6e39968ef3783ca5f5c61cb31ee96db3:cart:main', 1, '2026-12-24 09:57:34.326746+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('6e39968ef3783ca5f5c61cb31ee96db3:cart:main', 2, '2026-12-24 09:57:34.326746+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBletrD8XV3rIgzsdd5XWQ9SXknR2KQ0Y_9sAwR_N3nnN6c2M4I5IQoxEklu1DtOzXyIlR0m2Nj-qJYTGJqpiibOhmlJLydS7PKdTtr0OsbPLQ"}}}');
INSERT INTO tandem.state_history VALUES ('d656e814ea4c0710c40639ee01179694:cart:main', 1, '2026-12-24 09:57:34.545152+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('d656e814ea4c0710c40639ee01179694:cart:main', 2, '2026-12-24 09:57:34.592255+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBlkKSrGaLhQXxE7zZSN77KdEZzTwbyyYyEaEpakU4x1qXAfs0gQZmUXEd4W-NdvXelY1Vo57CPr6P0YY1q58JMRjxBCW6SkXOiRgyQ3iERtQQ"}}}');
INSERT INTO tandem.state_history VALUES (':till:front', 1, '2026-12-24 09:57:34.635669+00', '{"v":1,"state":{"count":100}}');
INSERT INTO tandem.state_history VALUES (':till:front', 2, '2026-12-24 09:57:34.635669+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state_history VALUES ('votes.tea', 1, '2026-12-24 09:57:35.378911+00', '1');
INSERT INTO tandem.state_history VALUES ('bd24723ab694a02d6ff98184b9285080:cart:main', 1, '2026-12-24 09:57:35.399427+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('bd24723ab694a02d6ff98184b9285080:cart:main', 2, '2026-12-24 09:57:35.399427+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8CGQErec-ttBhq75LODJOBkCtBE1UYK9Y-T8zYJbPk7xXlYBpI-xFX7u_R3TL6xhBy9bArCrrxgK1x9RvOQVmMStIiZRsSjON1KI3GWZlQ31FeVlJrWP4WQWHKznnO6lEg"}}}');
INSERT INTO tandem.state_history VALUES ('stuck.running', 1, '2026-12-24 09:57:36.54438+00', 'true');
INSERT INTO tandem.state_history VALUES ('stuck.running', 2, '2026-12-24 09:57:45.075718+00', NULL);
INSERT INTO tandem.state_history VALUES ('ledger.open', 1, '2026-12-24 09:57:46.327574+00', '205');
INSERT INTO tandem.state_history VALUES (':till:streamed', 1, '2026-12-24 09:57:46.60977+00', '{"v":1,"state":{"count":100}}');
INSERT INTO tandem.state_history VALUES (':till:streamed', 2, '2026-12-24 09:57:46.60977+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state_rule VALUES ('basket.*', '{"pattern":"basket.*","initial":{"lines":[]},"schema":{"lines.*":["required","integer"]},"readOnly":["customer"],"derived":{"total":{"sum":["lines.*"]}},"history":3,"ttl":"30d"}');
INSERT INTO tandem.state_rule_revision VALUES (true, 1);
INSERT INTO tandem.subscription VALUES ('large', '{"events":"invoice:*","job":{"kind":"http","args":{"url":"http://127.0.0.1:18473/events/large?token=[redacted]","headers":{"authorization":"[redacted]"}},"queue":"default"},"where":{"total":{"$gte":100}}}', 'CfDJ8CGQErec-ttBhq75LODJOBly27GfMC5dbo1Nvxp0W-zhLa7vghJ274f_yK0OJhCivNBGohlCZEjYaD1vXutfX0LZkuH-ZyIV7O2Jd683T7sG2H61499qoaZ6Mc7ky9MQPsBGjYglG7srQV0JcVmrpmUYDZRGlNpo76ngXaRFQlW9MIolOhYdnps02lYJB2e-C8LntPhC7iaptCR4zWzpz-075aQo9pw8H0x3LEpte6GegpKKwOepS9B6_kHx6XAZXR6QQU4M1fDeDMq9B71ZnkEJfNdYM3vR6kRACk_pqiK66Goy43MkwqMT9W8Kz2sqnB7emmrIUdII40Lx5-IqRvSWYSc0_dMYRqiRei0cB3Dp8ctl5o9pdWWUiWSsjFSSej0C3IW1ZooxzwRCGd78rFg', 78);
INSERT INTO tandem.subscription VALUES ('typed', '{"events":"invoice:*","job":{"kind":"ship","args":{"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"[redacted]","lineCount":2},"event":null},"queue":"subscribed"},"where":null}', 'CfDJ8CGQErec-ttBhq75LODJOBmqipkbVrFLB6_bIfOQBfrL4UyaHXJz3JJfXlKA8tXBht-lPN6h7E-B_0f_O3pQS-B1I1PwO50kqfqX9ApKuYQdlpd-uZaqmnbO041vcE_GhaW5BHDO97GzPV8kTk6edKejS3v8M1uIam2O4VaCaGn6IvX8JZHlBSwONJUPpO6Yv8LvB12IXzhbDe5IYjCP8TMfyXLzxNkJBM3C65eV9MleXOwBjX7QZ7hN5GqOq3X65pDbwQEXgGe-5Go9rDpXWMW4HpNY_oD77ph5ZP5MIoDDwauUU_C9157b8Qzsh6fTTBYA-UYf4P9zngAZ96tBhCeAtBibDf02xPj4UXhJRCOL0bLVGZhW_hgIJFG5LjozZPEq6GpeH3AphVyn5rC4PVDyseG0XFm3fPVr5bB89PQobOBhtRFL9lhPcfNeGveE_CEDf32G4Rulhbv2wN2QAPH8JOL8oMdXIRSp1gDPXXIIjq2xHspWrIi8Y3i46gOfAxQstuop-WqRjC-4RDabkOFBkgP6gFiv1G8UOvQIYWx1zeKt33Clp6flfNxDG4dmbbZH9tsez1WGW3F7EnqbOW8JY70ahq_nHmDncSaQcIZmwuqag7dhZkNEzDVTdCnGx1B1c6dmDBfg1jmF5maV3dbhID8FCb6oMOwScWu6TnBdXKJPOnZsTix3YmMvsZnArJ-8YtTIUB0T3QejnnNyUzNhycZFdtXEEeWQU8PTGOJueg2bkovCM5yIPmXMhWNkU4utecDFs_FeM37lX4c_c30', 78);
INSERT INTO tandem.upload VALUES ('6ea587a5-7e24-4713-aa0e-d3c43e510898', '3acb305f5077c0f0c7faf3625abde254:cart:main', 'key:admin', 'key:admin', 9, 9, 'filename bGlzdC50eHQ=', 'list.txt', 'text/plain', 'quarantined', '2026-12-25 09:57:34.825424+00');
INSERT INTO tandem.upload VALUES ('2d0c385d-acad-4e0f-8353-5cb082a66ef6', '3acb305f5077c0f0c7faf3625abde254:cart:main', 'key:admin', 'key:admin', 9, 5, 'filename bGlzdC50eHQ=', 'list.txt', NULL, 'receiving', '2026-12-25 09:57:34.974906+00');
INSERT INTO tandem.upload_chunk VALUES ('6ea587a5-7e24-4713-aa0e-d3c43e510898', 0, '\x677265656e20746561');
INSERT INTO tandem.upload_chunk VALUES ('2d0c385d-acad-4e0f-8353-5cb082a66ef6', 0, '\x626c61636b');
SELECT pg_catalog.setval('hangfire.aggregatedcounter_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.counter_id_seq', 73, true);
SELECT pg_catalog.setval('hangfire.hash_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.job_id_seq', 50, true);
SELECT pg_catalog.setval('hangfire.jobparameter_id_seq', 10, true);
SELECT pg_catalog.setval('hangfire.jobqueue_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.list_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.set_id_seq', 11, true);
SELECT pg_catalog.setval('hangfire.state_id_seq', 123, true);
SELECT pg_catalog.setval('public.products_id_seq', 1, false);
SELECT pg_catalog.setval('tandem.api_key_id_seq', 2, true);
SELECT pg_catalog.setval('tandem.error_event_number_seq', 24, true);
SELECT pg_catalog.setval('tandem.error_pattern_id_seq', 18, true);
SELECT pg_catalog.setval('tandem.job_batch_id_seq', 1, true);
SELECT pg_catalog.setval('tandem.key_change_id_seq', 1, true);
SELECT pg_catalog.setval('tandem.key_ring_id_seq', 1, true);
SELECT pg_catalog.setval('tandem.log_inbox_id_seq', 107, true);
SELECT pg_catalog.setval('tandem.poll_version', 9, true);
ALTER TABLE ONLY hangfire.aggregatedcounter
    ADD CONSTRAINT aggregatedcounter_key_key UNIQUE (key);
ALTER TABLE ONLY hangfire.aggregatedcounter
    ADD CONSTRAINT aggregatedcounter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.counter
    ADD CONSTRAINT counter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.hash
    ADD CONSTRAINT hash_key_field_key UNIQUE (key, field);
ALTER TABLE ONLY hangfire.hash
    ADD CONSTRAINT hash_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.jobparameter
    ADD CONSTRAINT jobparameter_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.jobqueue
    ADD CONSTRAINT jobqueue_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.list
    ADD CONSTRAINT list_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.lock
    ADD CONSTRAINT lock_resource_key UNIQUE (resource);
ALTER TABLE ONLY hangfire.lock REPLICA IDENTITY USING INDEX lock_resource_key;
ALTER TABLE ONLY hangfire.schema
    ADD CONSTRAINT schema_pkey PRIMARY KEY (version);
ALTER TABLE ONLY hangfire.server
    ADD CONSTRAINT server_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.set
    ADD CONSTRAINT set_key_value_key UNIQUE (key, value);
ALTER TABLE ONLY hangfire.set
    ADD CONSTRAINT set_pkey PRIMARY KEY (id);
ALTER TABLE ONLY hangfire.state
    ADD CONSTRAINT state_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.products
    ADD CONSTRAINT "PK_products" PRIMARY KEY (id);
ALTER TABLE ONLY tandem.activity
    ADD CONSTRAINT activity_pkey PRIMARY KEY (began_at);
ALTER TABLE ONLY tandem.api_key
    ADD CONSTRAINT api_key_hash_key UNIQUE (hash);
ALTER TABLE ONLY tandem.api_key
    ADD CONSTRAINT api_key_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.boundary_reset
    ADD CONSTRAINT boundary_reset_pkey PRIMARY KEY (pattern);
ALTER TABLE ONLY tandem.error_event
    ADD CONSTRAINT error_event_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.error_fingerprint
    ADD CONSTRAINT error_fingerprint_pkey PRIMARY KEY (fingerprint);
ALTER TABLE ONLY tandem.error_hour
    ADD CONSTRAINT error_hour_pkey PRIMARY KEY (pattern_id, hour);
ALTER TABLE ONLY tandem.error_inbox
    ADD CONSTRAINT error_inbox_pkey PRIMARY KEY (single);
ALTER TABLE ONLY tandem.error_pattern
    ADD CONSTRAINT error_pattern_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.error_seen
    ADD CONSTRAINT error_seen_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.error_slot
    ADD CONSTRAINT error_slot_pkey PRIMARY KEY (slot, pattern_id);
ALTER TABLE ONLY tandem.idempotency
    ADD CONSTRAINT idempotency_pkey PRIMARY KEY (scope);
ALTER TABLE ONLY tandem.job_batch
    ADD CONSTRAINT job_batch_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.job_dependency
    ADD CONSTRAINT job_dependency_pkey PRIMARY KEY (parent_id, child_id);
ALTER TABLE ONLY tandem.job
    ADD CONSTRAINT job_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.job_queue
    ADD CONSTRAINT job_queue_pkey PRIMARY KEY (job_id);
ALTER TABLE ONLY tandem.job_unique
    ADD CONSTRAINT job_unique_job_id_key UNIQUE (job_id);
ALTER TABLE ONLY tandem.job_unique
    ADD CONSTRAINT job_unique_pkey PRIMARY KEY (key);
ALTER TABLE ONLY tandem.key_change
    ADD CONSTRAINT key_change_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.key_ring
    ADD CONSTRAINT key_ring_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.lock
    ADD CONSTRAINT lock_pkey PRIMARY KEY (resource);
ALTER TABLE ONLY tandem.log_horizon
    ADD CONSTRAINT log_horizon_pkey PRIMARY KEY (single);
ALTER TABLE ONLY tandem.log_inbox
    ADD CONSTRAINT log_inbox_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.log
    ADD CONSTRAINT log_pkey PRIMARY KEY ("position");
ALTER TABLE ONLY tandem.migration_checksum
    ADD CONSTRAINT migration_checksum_pkey PRIMARY KEY (scope, version);
ALTER TABLE ONLY tandem.node
    ADD CONSTRAINT node_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tandem.poll
    ADD CONSTRAINT poll_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.poll_value
    ADD CONSTRAINT poll_value_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.queue
    ADD CONSTRAINT queue_pkey PRIMARY KEY (name);
ALTER TABLE ONLY tandem.rate_window
    ADD CONSTRAINT rate_window_pkey PRIMARY KEY (key);
ALTER TABLE ONLY tandem.schedule
    ADD CONSTRAINT schedule_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.state_history
    ADD CONSTRAINT state_history_pkey PRIMARY KEY (key, version);
ALTER TABLE ONLY tandem.state
    ADD CONSTRAINT state_pkey PRIMARY KEY (key);
ALTER TABLE ONLY tandem.state_rule
    ADD CONSTRAINT state_rule_pkey PRIMARY KEY (pattern);
ALTER TABLE ONLY tandem.state_rule_revision
    ADD CONSTRAINT state_rule_revision_pkey PRIMARY KEY (single);
ALTER TABLE ONLY tandem.subscription
    ADD CONSTRAINT subscription_pkey PRIMARY KEY (id);
ALTER TABLE ONLY tandem.upload_chunk
    ADD CONSTRAINT upload_chunk_pkey PRIMARY KEY (upload_id, start);
ALTER TABLE ONLY tandem.upload
    ADD CONSTRAINT upload_pkey PRIMARY KEY (id);
CREATE INDEX ix_hangfire_counter_expireat ON hangfire.counter USING btree (expireat);
CREATE INDEX ix_hangfire_counter_key ON hangfire.counter USING btree (key);
CREATE INDEX ix_hangfire_hash_expireat ON hangfire.hash USING btree (expireat);
CREATE INDEX ix_hangfire_job_expireat ON hangfire.job USING btree (expireat);
CREATE INDEX ix_hangfire_job_statename ON hangfire.job USING btree (statename);
CREATE INDEX ix_hangfire_job_statename_is_not_null ON hangfire.job USING btree (statename) INCLUDE (id) WHERE (statename IS NOT NULL);
CREATE INDEX ix_hangfire_jobparameter_jobidandname ON hangfire.jobparameter USING btree (jobid, name);
CREATE INDEX ix_hangfire_jobqueue_fetchedat_queue_jobid ON hangfire.jobqueue USING btree (fetchedat NULLS FIRST, queue, jobid);
CREATE INDEX ix_hangfire_jobqueue_jobidandqueue ON hangfire.jobqueue USING btree (jobid, queue);
CREATE INDEX ix_hangfire_jobqueue_queueandfetchedat ON hangfire.jobqueue USING btree (queue, fetchedat);
CREATE INDEX ix_hangfire_list_expireat ON hangfire.list USING btree (expireat);
CREATE INDEX ix_hangfire_set_expireat ON hangfire.set USING btree (expireat);
CREATE INDEX ix_hangfire_set_key_score ON hangfire.set USING btree (key, score);
CREATE INDEX ix_hangfire_state_jobid ON hangfire.state USING btree (jobid);
CREATE UNIQUE INDEX "UC_Version" ON public."VersionInfo" USING btree ("Version");
CREATE INDEX idx_products_name ON public.products USING btree (name);
CREATE INDEX idx_error_event_age ON tandem.error_event USING btree (severity, stored_at) WHERE (severity IS NOT NULL);
CREATE INDEX idx_error_event_pattern ON tandem.error_event USING btree (pattern_id, number) WHERE (pattern_id IS NOT NULL);
CREATE INDEX idx_error_event_trace ON tandem.error_event USING btree (trace_id, occurred_at) WHERE (trace_id IS NOT NULL);
CREATE INDEX idx_error_event_ungrouped ON tandem.error_event USING btree (number) WHERE (pattern_id IS NULL);
CREATE INDEX idx_error_event_user ON tandem.error_event USING btree (user_id, occurred_at) WHERE (user_id IS NOT NULL);
CREATE INDEX idx_error_event_visit ON tandem.error_event USING btree (visit, occurred_at) WHERE (visit IS NOT NULL);
CREATE INDEX idx_error_fingerprint_pattern ON tandem.error_fingerprint USING btree (pattern_id);
CREATE INDEX idx_error_hour ON tandem.error_hour USING btree (hour);
CREATE INDEX idx_error_pattern_alert ON tandem.error_pattern USING btree (id) WHERE (alert IS NOT NULL);
CREATE INDEX idx_error_seen ON tandem.error_seen USING btree (seen_at);
CREATE INDEX idx_error_slot_pattern ON tandem.error_slot USING btree (pattern_id);
CREATE INDEX idx_idempotency_expiry ON tandem.idempotency USING btree (expires_at);
CREATE INDEX idx_job_batch ON tandem.job USING btree (batch_id) WHERE (batch_id IS NOT NULL);
CREATE INDEX idx_job_dependency_child ON tandem.job_dependency USING btree (child_id);
CREATE INDEX idx_job_dependency_unchecked ON tandem.job_dependency USING btree (parent_id) WHERE unchecked;
CREATE INDEX idx_job_queue ON tandem.job USING btree (queue, id);
CREATE INDEX idx_job_queue_claimed ON tandem.job_queue USING btree (queue) WHERE (claim IS NOT NULL);
CREATE INDEX idx_job_queue_due ON tandem.job_queue USING btree (run_at) WHERE (run_at IS NOT NULL);
CREATE INDEX idx_job_queue_held ON tandem.job_queue USING btree (queue, concurrency_key, rank DESC, job_id) WHERE ((NOT admitted) AND (run_at IS NULL));
CREATE INDEX idx_job_queue_ready ON tandem.job_queue USING btree (queue, rank DESC, job_id) WHERE (admitted AND (run_at IS NULL) AND (claim IS NULL));
CREATE INDEX idx_job_queue_slots ON tandem.job_queue USING btree (queue, concurrency_key) WHERE (admitted AND (concurrency_key IS NOT NULL));
CREATE INDEX idx_log_event_names ON tandem.log USING btree (name, "position") WHERE (kind = 'event'::text);
CREATE INDEX idx_log_events ON tandem.log USING btree ("position") WHERE (kind = 'event'::text);
CREATE INDEX idx_poll_creator ON tandem.poll USING btree (creator) WHERE (creator IS NOT NULL);
CREATE INDEX idx_poll_due ON tandem.poll USING btree (next_run_at) WHERE (next_run_at IS NOT NULL);
CREATE INDEX idx_queue_start ON tandem.queue_start USING btree (queue, started_at);
CREATE INDEX idx_schedule_due ON tandem.schedule USING btree (next_run_at) WHERE (NOT paused);
CREATE INDEX idx_state_expiry ON tandem.state USING btree (expires_at) WHERE (expires_at IS NOT NULL);
CREATE INDEX idx_upload_expiry ON tandem.upload USING btree (expires_at);
CREATE INDEX idx_upload_payer ON tandem.upload USING btree (payer);
CREATE UNIQUE INDEX uk_log_event_ids ON tandem.log USING btree (id) WHERE (kind = 'event'::text);
CREATE UNIQUE INDEX uk_schema_version ON tandem.schema_version USING btree (version);
ALTER TABLE ONLY hangfire.jobparameter
    ADD CONSTRAINT jobparameter_jobid_fkey FOREIGN KEY (jobid) REFERENCES hangfire.job(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY hangfire.state
    ADD CONSTRAINT state_jobid_fkey FOREIGN KEY (jobid) REFERENCES hangfire.job(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY tandem.error_fingerprint
    ADD CONSTRAINT error_fingerprint_pattern_id_fkey FOREIGN KEY (pattern_id) REFERENCES tandem.error_pattern(id);
ALTER TABLE ONLY tandem.error_hour
    ADD CONSTRAINT error_hour_pattern_id_fkey FOREIGN KEY (pattern_id) REFERENCES tandem.error_pattern(id) ON DELETE CASCADE;
ALTER TABLE ONLY tandem.error_slot
    ADD CONSTRAINT error_slot_pattern_id_fkey FOREIGN KEY (pattern_id) REFERENCES tandem.error_pattern(id) ON DELETE CASCADE;
ALTER TABLE ONLY tandem.poll_value
    ADD CONSTRAINT poll_value_id_fkey FOREIGN KEY (id) REFERENCES tandem.poll(id) ON DELETE CASCADE;
ALTER TABLE ONLY tandem.upload_chunk
    ADD CONSTRAINT upload_chunk_upload_id_fkey FOREIGN KEY (upload_id) REFERENCES tandem.upload(id) ON DELETE CASCADE;
