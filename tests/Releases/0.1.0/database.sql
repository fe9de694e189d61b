-- Written by scripts/freeze-release.sh at 2026-12-24 09:46:56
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
INSERT INTO hangfire.counter VALUES (1, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:42.843711+00');
INSERT INTO hangfire.counter VALUES (2, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:42.843717+00');
INSERT INTO hangfire.counter VALUES (3, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (4, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:42.862789+00');
INSERT INTO hangfire.counter VALUES (5, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:42.862801+00');
INSERT INTO hangfire.counter VALUES (6, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (7, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:43.871178+00');
INSERT INTO hangfire.counter VALUES (8, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:43.871181+00');
INSERT INTO hangfire.counter VALUES (9, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (10, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:43.983222+00');
INSERT INTO hangfire.counter VALUES (11, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:43.983224+00');
INSERT INTO hangfire.counter VALUES (12, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (13, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:44.074704+00');
INSERT INTO hangfire.counter VALUES (14, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:44.074705+00');
INSERT INTO hangfire.counter VALUES (15, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (16, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:44.29965+00');
INSERT INTO hangfire.counter VALUES (17, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:44.299652+00');
INSERT INTO hangfire.counter VALUES (18, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (19, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.067954+00');
INSERT INTO hangfire.counter VALUES (20, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.067956+00');
INSERT INTO hangfire.counter VALUES (21, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (22, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.069459+00');
INSERT INTO hangfire.counter VALUES (23, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.069461+00');
INSERT INTO hangfire.counter VALUES (24, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (25, 'stats:failed:2026-12-24', 1, '2027-01-24 09:46:45.206902+00');
INSERT INTO hangfire.counter VALUES (26, 'stats:failed:2026-12-24-09', 1, '2026-12-25 09:46:45.206903+00');
INSERT INTO hangfire.counter VALUES (27, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.233171+00');
INSERT INTO hangfire.counter VALUES (28, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.233173+00');
INSERT INTO hangfire.counter VALUES (29, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (30, 'stats:deleted:2026-12-24', 1, '2027-01-24 09:46:45.256038+00');
INSERT INTO hangfire.counter VALUES (31, 'stats:deleted:2026-12-24-09', 1, '2026-12-25 09:46:45.25604+00');
INSERT INTO hangfire.counter VALUES (32, 'stats:deleted', 1, NULL);
INSERT INTO hangfire.counter VALUES (33, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.543584+00');
INSERT INTO hangfire.counter VALUES (34, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.543585+00');
INSERT INTO hangfire.counter VALUES (35, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (36, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.766183+00');
INSERT INTO hangfire.counter VALUES (37, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.766185+00');
INSERT INTO hangfire.counter VALUES (38, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (39, 'stats:failed:2026-12-24', 1, '2027-01-24 09:46:45.786067+00');
INSERT INTO hangfire.counter VALUES (40, 'stats:failed:2026-12-24-09', 1, '2026-12-25 09:46:45.786069+00');
INSERT INTO hangfire.counter VALUES (41, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.816078+00');
INSERT INTO hangfire.counter VALUES (42, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.816079+00');
INSERT INTO hangfire.counter VALUES (43, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (44, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.829141+00');
INSERT INTO hangfire.counter VALUES (45, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.829143+00');
INSERT INTO hangfire.counter VALUES (46, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (47, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:45.907479+00');
INSERT INTO hangfire.counter VALUES (48, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:45.907481+00');
INSERT INTO hangfire.counter VALUES (49, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (50, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:46.003888+00');
INSERT INTO hangfire.counter VALUES (51, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:46.00389+00');
INSERT INTO hangfire.counter VALUES (52, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (53, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:46.066979+00');
INSERT INTO hangfire.counter VALUES (54, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:46.066981+00');
INSERT INTO hangfire.counter VALUES (55, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (56, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:46.350658+00');
INSERT INTO hangfire.counter VALUES (57, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:46.35066+00');
INSERT INTO hangfire.counter VALUES (58, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (59, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:46.386054+00');
INSERT INTO hangfire.counter VALUES (60, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:46.386056+00');
INSERT INTO hangfire.counter VALUES (61, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (62, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:46.698018+00');
INSERT INTO hangfire.counter VALUES (63, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:46.69802+00');
INSERT INTO hangfire.counter VALUES (64, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (65, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:46.699987+00');
INSERT INTO hangfire.counter VALUES (66, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:46.699989+00');
INSERT INTO hangfire.counter VALUES (67, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.counter VALUES (68, 'stats:succeeded:2026-12-24', 1, '2027-01-24 09:46:47.308686+00');
INSERT INTO hangfire.counter VALUES (69, 'stats:succeeded:2026-12-24-09', 1, '2026-12-25 09:46:47.308689+00');
INSERT INTO hangfire.counter VALUES (70, 'stats:succeeded', 1, NULL);
INSERT INTO hangfire.job VALUES (2, 7, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"stock\\\",\\\"claim\\\":\\\"c75eb83e-460c-456b-9484-6c84582916ac\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:41.640628+00', '2026-12-24 09:51:42.841158+00', 2);
INSERT INTO hangfire.job VALUES (1, 8, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"config.answer\\\",\\\"claim\\\":\\\"53a84083-3c0c-4840-a8fe-511ddb84aa9b\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:41.640628+00', '2026-12-24 09:51:42.861763+00', 2);
INSERT INTO hangfire.job VALUES (4, 13, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:43.295651+00', '2026-12-24 09:56:43.867969+00', 2);
INSERT INTO hangfire.job VALUES (6, 18, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:43.889043+00', '2026-12-24 09:56:43.980218+00', 2);
INSERT INTO hangfire.job VALUES (7, 23, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:44.006281+00', '2026-12-24 09:56:44.074146+00', 2);
INSERT INTO hangfire.job VALUES (8, 26, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:44.26729+00', '2026-12-24 09:56:44.29654+00', 2);
INSERT INTO hangfire.job VALUES (10, 35, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-10656555937da2c2aaafd4d4bb37f1fa-fc68da179f7b7e69-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.013999+00', '2026-12-25 09:46:45.067592+00', 2);
INSERT INTO hangfire.job VALUES (11, 36, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:45.037049+00', '2026-12-24 09:56:45.068956+00', 2);
INSERT INTO hangfire.job VALUES (12, 39, 'Failed', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"pack\"", "\"{\\\"name\\\":\\\"failed\\\"}\"", "\"{\\\"retry\\\":{\\\"maxAttempts\\\":1},\\\"trace\\\":\\\"00-b2c4a2ddd1dd330665dfe96c928ccccf-8665f8e6a395c8ab-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.188178+00', '2027-01-23 09:46:45.206555+00', 2);
INSERT INTO hangfire.job VALUES (13, 42, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:45.21003+00', '2026-12-24 09:56:45.232325+00', 2);
INSERT INTO hangfire.job VALUES (15, 45, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-3128d5a6576c2ff8f0e37e1cd118e6af-a1b4d42e7d489a8e-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.376164+00', NULL, 0);
INSERT INTO hangfire.job VALUES (18, 48, 'Awaiting', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-5aa29deb66704a54a222f65bb3f8e027-9333eb269c06c319-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.398184+00', NULL, 0);
INSERT INTO hangfire.job VALUES (30, 76, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:45.780543+00', '2026-12-24 09:56:45.81117+00', 2);
INSERT INTO hangfire.job VALUES (33, 85, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"config.declared\\\",\\\"claim\\\":\\\"99f5df76-043f-4925-a664-89627488353b\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:45.988575+00', '2026-12-24 09:51:46.003421+00', 2);
INSERT INTO hangfire.job VALUES (40, 108, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:47.256679+00', '2026-12-24 09:56:47.308072+00', 2);
INSERT INTO hangfire.job VALUES (42, 110, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:47.870179+00', NULL, 0);
INSERT INTO hangfire.job VALUES (14, 44, 'Deleted', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-594c302566f57df8f7c32e7ca03fc150-752756c81af016b5-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.236618+00', '2026-12-25 09:46:45.255334+00', 2);
INSERT INTO hangfire.job VALUES (16, 46, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-7e1d0fc70b3d4bc3688b0188cc94e881-cc3f98320f0e20d8-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.382899+00', NULL, 0);
INSERT INTO hangfire.job VALUES (19, 49, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-111db6049a3d87851640ae37343460af-dc164238a39a336e-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.423228+00', NULL, 0);
INSERT INTO hangfire.job VALUES (22, 52, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/ordered\\\",\\\"body\\\":1}\"", "\"{\\\"trace\\\":\\\"00-fe9c1f9872b41dbd2522084590fcdb92-1d72ae505fb9c1d6-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.475466+00', NULL, 0);
INSERT INTO hangfire.job VALUES (23, 53, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/ordered\\\",\\\"body\\\":2}\"", "\"{\\\"trace\\\":\\\"00-fe9c1f9872b41dbd2522084590fcdb92-1d72ae505fb9c1d6-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.475466+00', NULL, 0);
INSERT INTO hangfire.job VALUES (24, 54, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/ordered\\\",\\\"body\\\":3}\"", "\"{\\\"trace\\\":\\\"00-fe9c1f9872b41dbd2522084590fcdb92-1d72ae505fb9c1d6-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.475466+00', NULL, 0);
INSERT INTO hangfire.job VALUES (25, 55, 'Awaiting', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-fe9c1f9872b41dbd2522084590fcdb92-1d72ae505fb9c1d6-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.480126+00', NULL, 0);
INSERT INTO hangfire.job VALUES (28, 63, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"noop\"", "\"{}\"", "\"{\\\"trace\\\":\\\"00-0cb507374c64e44f9647bf6ef66d1ab9-fc3220008e844107-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.547582+00', NULL, 0);
INSERT INTO hangfire.job VALUES (43, 112, 'Processing', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"pack\"", "\"{\\\"name\\\":\\\"running\\\"}\"", "\"{\\\"trace\\\":\\\"00-5149ea6062b85dd8ef7d0dfb1b20b831-54669ddef37a82e4-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:47.890053+00', NULL, 1);
INSERT INTO hangfire.job VALUES (17, 47, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":null}\"", "\"{\\\"timeout\\\":\\\"90s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":1,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"1h\\\",\\\"multiplier\\\":2},\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-b852c36915fe552ae3dd7c1c4dba4566-4eb3fa5d1cd8a77f-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.388987+00', NULL, 0);
INSERT INTO hangfire.job VALUES (20, 50, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/sealed?token=[redacted]\\\",\\\"headers\\\":{\\\"authorization\\\":\\\"[redacted]\\\"}}\"", "\"{\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-c07111ad5f56f89b4eb4ba81d960f937-595c565c83afe8e0-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.440734+00', NULL, 0);
INSERT INTO hangfire.job VALUES (26, 59, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/down/retrying\\\"}\"", "\"{\\\"timeout\\\":\\\"20s\\\",\\\"retry\\\":{\\\"strategy\\\":\\\"fixed\\\",\\\"maxAttempts\\\":2,\\\"delay\\\":\\\"5m\\\"},\\\"trace\\\":\\\"00-16ef99981e8f257fa111f389fa9abb22-52cd36ac69547424-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.50106+00', NULL, 2);
INSERT INTO hangfire.job VALUES (39, 101, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem:event-handler\"", "\"{\\\"handler\\\":\\\"Handlers.Bill\\\",\\\"name\\\":\\\"order:placed\\\",\\\"type\\\":\\\"order:placed\\\",\\\"data\\\":{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2}},\\\"chain\\\":[\\\"order:placed\\\"]}\"", "\"{\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-7a0296c4b9010b91cdd85dbc66e1fd17-17e86c8fbfeb273b-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:46.750632+00', NULL, 0);
INSERT INTO hangfire.job VALUES (41, 109, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem:scan-upload\"", "\"{\\\"id\\\":\\\"c1c5d0f0-49a1-46a6-b897-445269625543\\\"}\"", "\"{\\\"trace\\\":\\\"00-d4db5b89565dc1d76649150a7c96eaac-185f235fc63739e9-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:47.384807+00', NULL, 0);
INSERT INTO hangfire.job VALUES (21, 51, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/jobs/signed\\\",\\\"secret\\\":\\\"[redacted]\\\",\\\"body\\\":{\\\"max_tokens\\\":\\\"[redacted]\\\"}}\"", "\"{\\\"isSealed\\\":true,\\\"trace\\\":\\\"00-f7f2ff724dfb9b19d826da473c38fe68-e51aad471a482277-00\\\",\\\"user\\\":\\\"key:admin\\\"}\"", null]', '2026-12-24 09:46:45.448882+00', NULL, 0);
INSERT INTO hangfire.job VALUES (27, 62, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.group-errors\"", "\"{}\"", "\"{\\\"kindAttempts\\\":5}\"", null]', '2026-12-24 09:46:45.529832+00', '2026-12-24 09:56:45.54317+00', 2);
INSERT INTO hangfire.job VALUES (29, 72, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"plain\\\",\\\"claim\\\":\\\"2cc1ec66-35da-47ea-8011-0458136f3695\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:45.711358+00', '2026-12-24 09:51:45.765832+00', 2);
INSERT INTO hangfire.job VALUES (31, 79, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"query\\\",\\\"claim\\\":\\\"b7af7835-bdab-41f0-9022-28de64760960\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:45.816308+00', '2026-12-24 09:51:45.828803+00', 2);
INSERT INTO hangfire.job VALUES (34, 88, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"stock\\\",\\\"claim\\\":\\\"564fb809-6b6f-45f5-92a9-6801c12d84e2\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:46.047259+00', '2026-12-24 09:51:46.065937+00', 2);
INSERT INTO hangfire.job VALUES (38, 99, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"ship\"", "\"{\\\"order\\\":{\\\"id\\\":\\\"00000000-0000-4000-8000-000000000001\\\",\\\"customer\\\":\\\"Zoë <\\\\\\\"茶\\\\\\\"> & 🫖\\\",\\\"size\\\":\\\"extraLarge\\\",\\\"total\\\":19.90,\\\"serial\\\":9007199254740993,\\\"placedAt\\\":\\\"2020-02-29T09:30:00+02:00\\\",\\\"due\\\":\\\"2020-03-01\\\",\\\"window\\\":\\\"90m\\\",\\\"label\\\":\\\"AAH/\\\",\\\"lines\\\":[{\\\"sku\\\":\\\"tea\\\",\\\"qty\\\":2},{\\\"sku\\\":\\\"pot\\\",\\\"qty\\\":1}],\\\"stock\\\":{\\\"North Hall\\\":3},\\\"payment\\\":{\\\"$type\\\":\\\"card\\\",\\\"brand\\\":\\\"debit\\\"},\\\"note\\\":null,\\\"apiKey\\\":\\\"[redacted]\\\",\\\"lineCount\\\":2},\\\"event\\\":{\\\"id\\\":\\\"66\\\",\\\"name\\\":\\\"invoice:sent\\\",\\\"data\\\":{\\\"total\\\":100},\\\"occurredAt\\\":\\\"2026-12-24T09:46:46.611721Z\\\"}}\"", "\"{\\\"isSealed\\\":true}\"", null]', '2026-12-24 09:46:46.654668+00', '2026-12-25 09:46:46.697542+00', 2);
INSERT INTO hangfire.job VALUES (37, 100, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"http\"", "\"{\\\"url\\\":\\\"http://127.0.0.1:18473/events/large?token=[redacted]\\\",\\\"headers\\\":{\\\"authorization\\\":\\\"[redacted]\\\"},\\\"body\\\":{\\\"id\\\":\\\"66\\\",\\\"name\\\":\\\"invoice:sent\\\",\\\"data\\\":{\\\"total\\\":100},\\\"occurredAt\\\":\\\"2026-12-24T09:46:46.611721Z\\\"}}\"", "\"{\\\"isSealed\\\":true}\"", null]', '2026-12-24 09:46:46.654668+00', '2026-12-25 09:46:46.699665+00', 2);
INSERT INTO hangfire.job VALUES (3, 74, 'Failed', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"config.declared\\\",\\\"claim\\\":\\\"46a138f9-057c-4ca7-9794-7022c8c2f72e\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:41.640628+00', '2026-12-24 09:51:45.785145+00', 8);
INSERT INTO hangfire.job VALUES (32, 82, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"sealed\\\",\\\"claim\\\":\\\"caa0850f-5dac-471c-b944-5b883cdad33b\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:45.864517+00', '2026-12-24 09:51:45.907047+00', 2);
INSERT INTO hangfire.job VALUES (35, 92, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"closure.quote.4d4a2c6110f2174df345c55a\\\",\\\"claim\\\":\\\"80ecd820-ed6c-490a-b410-9eef176b6711\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:46.309505+00', '2026-12-24 09:51:46.350125+00', 2);
INSERT INTO hangfire.job VALUES (36, 94, 'Succeeded', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"closure.quote.be2c9bfbf2337ccc999d6186\\\",\\\"claim\\\":\\\"7c464199-0e7f-4002-a5c6-7f4c1116fcd0\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:46.345496+00', '2026-12-24 09:51:46.385593+00', 2);
INSERT INTO hangfire.job VALUES (9, 105, 'Scheduled', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.alert\"", "\"{\\\"channel\\\":\\\"webhook\\\",\\\"total\\\":11,\\\"patterns\\\":[{\\\"id\\\":\\\"8\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Lost server paris\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"learned\\\",\\\"count\\\":3},{\\\"id\\\":\\\"1\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"GET http://127.0.0.1:18473/down/declared answered 500.\\\",\\\"code\\\":\\\"HTTP008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"Shop\\\",\\\"count\\\":2},{\\\"id\\\":\\\"13\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Out of space\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"merged\\\",\\\"count\\\":2},{\\\"id\\\":\\\"2\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"No reply from pay-3 in 5000 ms\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"numbers\\\",\\\"count\\\":1},{\\\"id\\\":\\\"3\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Column ''total'' does not exist\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"quoted\\\",\\\"count\\\":1},{\\\"id\\\":\\\"4\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"The token bucket is empty\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"wording\\\",\\\"count\\\":1},{\\\"id\\\":\\\"5\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Login refused for Host=db;Password=[redacted]\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"secret\\\",\\\"count\\\":1},{\\\"id\\\":\\\"6\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Refused Authorization: [redacted]\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"bearer\\\",\\\"count\\\":1},{\\\"id\\\":\\\"7\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"Cannot open postgres://app:[redacted]@db/shop\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"url\\\",\\\"count\\\":1},{\\\"id\\\":\\\"11\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"One wording\\\",\\\"code\\\":\\\"SYS008\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"custom\\\",\\\"count\\\":1},{\\\"id\\\":\\\"15\\\",\\\"reason\\\":\\\"new\\\",\\\"title\\\":\\\"No tea is left in warehouse 7.\\\",\\\"code\\\":\\\"SHOP001\\\",\\\"severity\\\":\\\"error\\\",\\\"service\\\":\\\"Shop\\\",\\\"count\\\":1}]}\"", "\"{}\"", null]', '2026-12-24 09:46:44.878867+00', NULL, 8);
INSERT INTO hangfire.job VALUES (44, 113, 'Enqueued', '{"Type": "Tandem.Jobs.TypedJob, Tandem.Jobs", "Method": "Run", "ParameterTypes": "[\"System.String\",\"System.String\",\"System.String\",\"Hangfire.Server.PerformContext, Hangfire.Core\"]"}', '["\"tandem.poll\"", "\"{\\\"poll\\\":\\\"pending\\\",\\\"claim\\\":\\\"2af5a242-97b8-4140-b7bb-7ca2ef352c5c\\\",\\\"maxAttempts\\\":3,\\\"shift\\\":\\\"0s\\\"}\"", "\"{\\\"retry\\\":{\\\"strategy\\\":\\\"exponentialJitter\\\",\\\"maxAttempts\\\":3,\\\"delay\\\":\\\"1s\\\",\\\"maxDelay\\\":\\\"30s\\\",\\\"multiplier\\\":2}}\"", null]', '2026-12-24 09:46:47.953455+00', NULL, 0);
INSERT INTO hangfire.job VALUES (46, 115, 'Scheduled', '{"Type": "Shop.Handlers, Shop, Version=0.1.0.0, Culture=neutral, PublicKeyToken=null", "Method": "Add", "Arguments": "[\"3\",\"4\"]", "ParameterTypes": "[\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\",\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\"]"}', '["3", "4"]', '2026-12-24 09:46:55.272735+00', NULL, 1);
INSERT INTO hangfire.job VALUES (45, 114, 'Enqueued', '{"Type": "Shop.Handlers, Shop, Version=0.1.0.0, Culture=neutral, PublicKeyToken=null", "Method": "Add", "Arguments": "[\"1\",\"2\"]", "ParameterTypes": "[\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\",\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\"]"}', '["1", "2"]', '2026-12-24 09:46:55.023819+00', NULL, 2);
INSERT INTO hangfire.job VALUES (47, 116, 'Awaiting', '{"Type": "Shop.Handlers, Shop, Version=0.1.0.0, Culture=neutral, PublicKeyToken=null", "Method": "Add", "Arguments": "[\"5\",\"6\"]", "ParameterTypes": "[\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\",\"System.Int32, System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e\"]"}', '["5", "6"]', '2026-12-24 09:46:55.29657+00', NULL, 1);
INSERT INTO hangfire.jobparameter VALUES (1, 3, 'RetryCount', '2', 0);
INSERT INTO hangfire.jobparameter VALUES (3, 26, 'RetryCount', '1', 0);
INSERT INTO hangfire.jobparameter VALUES (2, 9, 'RetryCount', '3', 0);
INSERT INTO hangfire.jobparameter VALUES (4, 45, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (5, 45, 'CurrentUICulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (6, 46, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (7, 46, 'CurrentUICulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (8, 47, 'CurrentCulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (9, 47, 'CurrentUICulture', '""', 0);
INSERT INTO hangfire.jobparameter VALUES (10, 45, 'Continuations', '[{"JobId":"47","Options":1}]', 0);
INSERT INTO hangfire.schema VALUES (23);
INSERT INTO hangfire.server VALUES ('host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6', '{"Queues": ["*"], "StartedAt": "2026-12-24T09:46:40.6861365Z", "WorkerCount": 8}', '2026-12-24 09:46:40.986527+00', 0);
INSERT INTO hangfire.set VALUES (4, 'awaiting', 1798105605.397428, '18', NULL, 0);
INSERT INTO hangfire.set VALUES (5, 'awaiting', 1798105605.469915, '25', NULL, 0);
INSERT INTO hangfire.set VALUES (6, 'retries', 0, '26', NULL, 0);
INSERT INTO hangfire.set VALUES (8, 'retries', 0, '9', NULL, 0);
INSERT INTO hangfire.set VALUES (9, 'schedule', 1798105617, '46', NULL, 0);
INSERT INTO hangfire.set VALUES (10, 'awaiting', 1798105615, '47', NULL, 0);
INSERT INTO hangfire.state VALUES (1, 1, 'Enqueued', NULL, '2026-12-24 09:46:41.640628+00', '{"Queue": "polls", "EnqueuedAt": "1798105601641"}', 0);
INSERT INTO hangfire.state VALUES (2, 2, 'Enqueued', NULL, '2026-12-24 09:46:41.640628+00', '{"Queue": "polls", "EnqueuedAt": "1798105601641"}', 0);
INSERT INTO hangfire.state VALUES (3, 3, 'Enqueued', NULL, '2026-12-24 09:46:41.640628+00', '{"Queue": "polls", "EnqueuedAt": "1798105601641"}', 0);
INSERT INTO hangfire.state VALUES (4, 3, 'Processing', NULL, '2026-12-24 09:46:42.139187+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d944ed14-5617-47d0-9cc5-d170985d6554", "StartedAt": "2026-12-24T09:46:41.7201227Z"}', 0);
INSERT INTO hangfire.state VALUES (5, 2, 'Processing', NULL, '2026-12-24 09:46:42.158113+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e3569a24-74e0-4896-a991-5d6157e32088", "StartedAt": "2026-12-24T09:46:41.7220156Z"}', 0);
INSERT INTO hangfire.state VALUES (6, 1, 'Processing', NULL, '2026-12-24 09:46:42.158113+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "760ddd98-8acd-4b43-b13b-46794635b42d", "StartedAt": "2026-12-24T09:46:41.7221382Z"}', 0);
INSERT INTO hangfire.state VALUES (7, 2, 'Succeeded', NULL, '2026-12-24 09:46:42.841158+00', '{"Latency": "519", "SucceededAt": "2026-12-24T09:46:42.7726835Z", "PerformanceDuration": "612"}', 0);
INSERT INTO hangfire.state VALUES (8, 1, 'Succeeded', NULL, '2026-12-24 09:46:42.861763+00', '{"Latency": "519", "SucceededAt": "2026-12-24T09:46:42.7769968Z", "PerformanceDuration": "616"}', 0);
INSERT INTO hangfire.state VALUES (9, 3, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:43.148853+00', '{"ErrorId": "01a2a772-1b8e-7580-a1ed-733714c7ed8c", "FailedAt": "2026-12-24T09:46:43.1222282Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42", "ExceptionMessage": "GET http://127.0.0.1:18473/down/declared answered 500."}', 0);
INSERT INTO hangfire.state VALUES (10, 3, 'Scheduled', 'Retry attempt 1 of 2 after HTTP008', '2026-12-24 09:46:43.148853+00', '{"EnqueueAt": "2026-12-24T09:46:43.8791233Z", "ScheduledAt": "2026-12-24T09:46:43.1313034Z"}', 0);
INSERT INTO hangfire.state VALUES (11, 4, 'Enqueued', NULL, '2026-12-24 09:46:43.295651+00', '{"Queue": "errors", "EnqueuedAt": "1798105603296"}', 0);
INSERT INTO hangfire.state VALUES (12, 4, 'Processing', NULL, '2026-12-24 09:46:43.31332+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d691be7b-a2ff-4932-8c06-2b3a941ef722", "StartedAt": "2026-12-24T09:46:43.3099276Z"}', 0);
INSERT INTO hangfire.state VALUES (13, 4, 'Succeeded', NULL, '2026-12-24 09:46:43.867969+00', '{"Result": "{\"events\":10,\"patterns\":10}", "Latency": "18", "SucceededAt": "2026-12-24T09:46:43.8291795Z", "PerformanceDuration": "515"}', 0);
INSERT INTO hangfire.state VALUES (14, 6, 'Enqueued', NULL, '2026-12-24 09:46:43.889043+00', '{"Queue": "errors", "EnqueuedAt": "1798105603889"}', 0);
INSERT INTO hangfire.state VALUES (15, 6, 'Processing', NULL, '2026-12-24 09:46:43.902402+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e20e8248-5831-4e27-8304-c598fb3ac2ee", "StartedAt": "2026-12-24T09:46:43.9014756Z"}', 0);
INSERT INTO hangfire.state VALUES (16, 3, 'Enqueued', 'Its time has come', '2026-12-24 09:46:43.965968+00', '{"Queue": "polls", "EnqueuedAt": "2026-12-24T09:46:43.9409380Z"}', 0);
INSERT INTO hangfire.state VALUES (17, 3, 'Processing', NULL, '2026-12-24 09:46:43.977965+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d607e013-2026-4705-adbf-d08d95357980", "StartedAt": "2026-12-24T09:46:43.9758809Z"}', 0);
INSERT INTO hangfire.state VALUES (18, 6, 'Succeeded', NULL, '2026-12-24 09:46:43.980218+00', '{"Result": "{\"events\":4,\"patterns\":4}", "Latency": "18", "SucceededAt": "2026-12-24T09:46:43.9776576Z", "PerformanceDuration": "69"}', 0);
INSERT INTO hangfire.state VALUES (19, 3, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:43.99907+00', '{"ErrorId": "01a2a772-1f96-7d05-9561-d344d1e4aa80", "FailedAt": "2026-12-24T09:46:43.9966067Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42", "ExceptionMessage": "GET http://127.0.0.1:18473/down/declared answered 500."}', 0);
INSERT INTO hangfire.state VALUES (20, 3, 'Scheduled', 'Retry attempt 2 of 2 after HTTP008', '2026-12-24 09:46:43.99907+00', '{"EnqueueAt": "2026-12-24T09:46:45.6976818Z", "ScheduledAt": "2026-12-24T09:46:43.9970481Z"}', 0);
INSERT INTO hangfire.state VALUES (21, 7, 'Enqueued', NULL, '2026-12-24 09:46:44.006281+00', '{"Queue": "errors", "EnqueuedAt": "1798105604006"}', 0);
INSERT INTO hangfire.state VALUES (22, 7, 'Processing', NULL, '2026-12-24 09:46:44.013615+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "644547c4-79fa-470c-9035-f164d6aef0ac", "StartedAt": "2026-12-24T09:46:44.0118725Z"}', 0);
INSERT INTO hangfire.state VALUES (23, 7, 'Succeeded', NULL, '2026-12-24 09:46:44.074146+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "11", "SucceededAt": "2026-12-24T09:46:44.0641522Z", "PerformanceDuration": "46"}', 0);
INSERT INTO hangfire.state VALUES (24, 8, 'Enqueued', NULL, '2026-12-24 09:46:44.26729+00', '{"Queue": "errors", "EnqueuedAt": "1798105604267"}', 0);
INSERT INTO hangfire.state VALUES (25, 8, 'Processing', NULL, '2026-12-24 09:46:44.279783+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e778429b-4d66-4a89-82f1-96331a1de0ec", "StartedAt": "2026-12-24T09:46:44.2788946Z"}', 0);
INSERT INTO hangfire.state VALUES (26, 8, 'Succeeded', NULL, '2026-12-24 09:46:44.29654+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "13", "SucceededAt": "2026-12-24T09:46:44.2947259Z", "PerformanceDuration": "14"}', 0);
INSERT INTO hangfire.state VALUES (27, 9, 'Enqueued', NULL, '2026-12-24 09:46:44.878867+00', '{"Queue": "errors", "EnqueuedAt": "1798105604879"}', 0);
INSERT INTO hangfire.state VALUES (28, 9, 'Processing', NULL, '2026-12-24 09:46:44.897168+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e3569a24-74e0-4896-a991-5d6157e32088", "StartedAt": "2026-12-24T09:46:44.8898619Z"}', 0);
INSERT INTO hangfire.state VALUES (29, 10, 'Enqueued', NULL, '2026-12-24 09:46:45.013999+00', '{"Queue": "shipping", "EnqueuedAt": "1798105605014"}', 0);
INSERT INTO hangfire.state VALUES (30, 9, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:45.02453+00', '{"ErrorId": "01a2a772-2389-7d34-a9e0-91943c1b4e9d", "FailedAt": "2026-12-24T09:46:45.0016500Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473 answered 500."}', 0);
INSERT INTO hangfire.state VALUES (31, 9, 'Scheduled', 'Retry attempt 1 of 14 after HTTP008', '2026-12-24 09:46:45.02453+00', '{"EnqueueAt": "2026-12-24T09:46:45.6779208Z", "ScheduledAt": "2026-12-24T09:46:45.0018968Z"}', 0);
INSERT INTO hangfire.state VALUES (32, 10, 'Processing', NULL, '2026-12-24 09:46:45.027524+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "760ddd98-8acd-4b43-b13b-46794635b42d", "StartedAt": "2026-12-24T09:46:45.0263681Z"}', 0);
INSERT INTO hangfire.state VALUES (33, 11, 'Enqueued', NULL, '2026-12-24 09:46:45.037049+00', '{"Queue": "errors", "EnqueuedAt": "1798105605037"}', 0);
INSERT INTO hangfire.state VALUES (34, 11, 'Processing', NULL, '2026-12-24 09:46:45.046112+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d944ed14-5617-47d0-9cc5-d170985d6554", "StartedAt": "2026-12-24T09:46:45.0410334Z"}', 0);
INSERT INTO hangfire.state VALUES (35, 10, 'Succeeded', NULL, '2026-12-24 09:46:45.067592+00', '{"Result": "{\"order\":\"whole\",\"node\":\"old\",\"cause\":null}", "Latency": "14", "SucceededAt": "2026-12-24T09:46:45.0613215Z", "PerformanceDuration": "33"}', 0);
INSERT INTO hangfire.state VALUES (38, 12, 'Processing', NULL, '2026-12-24 09:46:45.198138+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d691be7b-a2ff-4932-8c06-2b3a941ef722", "StartedAt": "2026-12-24T09:46:45.1961440Z"}', 0);
INSERT INTO hangfire.state VALUES (39, 12, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:45.206555+00', '{"ErrorId": "01a2a772-2454-741e-91e4-e5d79e29df73", "FailedAt": "2026-12-24T09:46:45.2043908Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "SYS001", "ExceptionType": "System.InvalidOperationException", "ExceptionDetails": "System.InvalidOperationException: The packing station is closed.\n   at Shop.Handlers.HandleAsync(Pack args, JobContext job, CancellationToken cancellationToken) in /tandem/samples/Shop/Handlers.cs:line 25\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "The packing station is closed."}', 0);
INSERT INTO hangfire.state VALUES (41, 13, 'Processing', NULL, '2026-12-24 09:46:45.218718+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e20e8248-5831-4e27-8304-c598fb3ac2ee", "StartedAt": "2026-12-24T09:46:45.2176508Z"}', 0);
INSERT INTO hangfire.state VALUES (42, 13, 'Succeeded', NULL, '2026-12-24 09:46:45.232325+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "9", "SucceededAt": "2026-12-24T09:46:45.2311497Z", "PerformanceDuration": "11"}', 0);
INSERT INTO hangfire.state VALUES (44, 14, 'Deleted', 'Cancelled', '2026-12-24 09:46:45.255334+00', '{"DeletedAt": "2026-12-24T09:46:45.2452955Z"}', 0);
INSERT INTO hangfire.state VALUES (45, 15, 'Enqueued', NULL, '2026-12-24 09:46:45.376164+00', '{"Queue": "held", "EnqueuedAt": "1798105605376"}', 0);
INSERT INTO hangfire.state VALUES (46, 16, 'Scheduled', NULL, '2026-12-24 09:46:45.382899+00', '{"EnqueueAt": "1798105905383", "ScheduledAt": "1798105605383"}', 0);
INSERT INTO hangfire.state VALUES (48, 18, 'Awaiting', NULL, '2026-12-24 09:46:45.398184+00', '{"Options": "OnlyOnSucceededState", "ParentId": "12"}', 0);
INSERT INTO hangfire.state VALUES (49, 19, 'Enqueued', NULL, '2026-12-24 09:46:45.423228+00', '{"Queue": "held", "EnqueuedAt": "1798105605423"}', 0);
INSERT INTO hangfire.state VALUES (51, 21, 'Enqueued', NULL, '2026-12-24 09:46:45.448882+00', '{"Queue": "held", "EnqueuedAt": "1798105605449"}', 0);
INSERT INTO hangfire.state VALUES (52, 22, 'Enqueued', NULL, '2026-12-24 09:46:45.475466+00', '{"Queue": "held", "EnqueuedAt": "1798105605475"}', 0);
INSERT INTO hangfire.state VALUES (53, 23, 'Enqueued', NULL, '2026-12-24 09:46:45.475466+00', '{"Queue": "held", "EnqueuedAt": "1798105605475"}', 0);
INSERT INTO hangfire.state VALUES (54, 24, 'Enqueued', NULL, '2026-12-24 09:46:45.475466+00', '{"Queue": "held", "EnqueuedAt": "1798105605475"}', 0);
INSERT INTO hangfire.state VALUES (55, 25, 'Awaiting', NULL, '2026-12-24 09:46:45.480126+00', '{"Options": "OnlyOnSucceededState", "ParentId": "22"}', 0);
INSERT INTO hangfire.state VALUES (57, 26, 'Processing', NULL, '2026-12-24 09:46:45.512101+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d607e013-2026-4705-adbf-d08d95357980", "StartedAt": "2026-12-24T09:46:45.5102888Z"}', 0);
INSERT INTO hangfire.state VALUES (58, 26, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:45.522539+00', '{"ErrorId": "01a2a772-258f-7cff-9ebf-b4d155a679f4", "FailedAt": "2026-12-24T09:46:45.5190881Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473/down/retrying answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.HttpJobHandler.HandleAsync(HttpJob args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Kinds/HttpJob.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473/down/retrying answered 500."}', 0);
INSERT INTO hangfire.state VALUES (59, 26, 'Scheduled', 'Retry attempt 1 of 1 after HTTP008', '2026-12-24 09:46:45.522539+00', '{"EnqueueAt": "2026-12-24T09:51:45.5194441Z", "ScheduledAt": "2026-12-24T09:46:45.5194463Z"}', 0);
INSERT INTO hangfire.state VALUES (60, 27, 'Enqueued', NULL, '2026-12-24 09:46:45.529832+00', '{"Queue": "errors", "EnqueuedAt": "1798105605530"}', 0);
INSERT INTO hangfire.state VALUES (36, 11, 'Succeeded', NULL, '2026-12-24 09:46:45.068956+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "9", "SucceededAt": "2026-12-24T09:46:45.0681348Z", "PerformanceDuration": "21"}', 0);
INSERT INTO hangfire.state VALUES (37, 12, 'Enqueued', NULL, '2026-12-24 09:46:45.188178+00', '{"Queue": "default", "EnqueuedAt": "1798105605188"}', 0);
INSERT INTO hangfire.state VALUES (43, 14, 'Scheduled', NULL, '2026-12-24 09:46:45.236618+00', '{"EnqueueAt": "1798109205237", "ScheduledAt": "1798105605237"}', 0);
INSERT INTO hangfire.state VALUES (47, 17, 'Scheduled', NULL, '2026-12-24 09:46:45.388987+00', '{"EnqueueAt": "1798705605389", "ScheduledAt": "1798105605389"}', 0);
INSERT INTO hangfire.state VALUES (50, 20, 'Enqueued', NULL, '2026-12-24 09:46:45.440734+00', '{"Queue": "held", "EnqueuedAt": "1798105605441"}', 0);
INSERT INTO hangfire.state VALUES (56, 26, 'Enqueued', NULL, '2026-12-24 09:46:45.50106+00', '{"Queue": "default", "EnqueuedAt": "1798105605501"}', 0);
INSERT INTO hangfire.state VALUES (62, 27, 'Succeeded', NULL, '2026-12-24 09:46:45.54317+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "5", "SucceededAt": "2026-12-24T09:46:45.5424390Z", "PerformanceDuration": "7"}', 0);
INSERT INTO hangfire.state VALUES (101, 39, 'Enqueued', NULL, '2026-12-24 09:46:46.750632+00', '{"Queue": "billing", "EnqueuedAt": "1798105606751"}', 0);
INSERT INTO hangfire.state VALUES (109, 41, 'Enqueued', NULL, '2026-12-24 09:46:47.384807+00', '{"Queue": "uploads", "EnqueuedAt": "1798105607385"}', 0);
INSERT INTO hangfire.state VALUES (40, 13, 'Enqueued', NULL, '2026-12-24 09:46:45.21003+00', '{"Queue": "errors", "EnqueuedAt": "1798105605210"}', 0);
INSERT INTO hangfire.state VALUES (65, 3, 'Enqueued', 'Its time has come', '2026-12-24 09:46:45.739911+00', '{"Queue": "polls", "EnqueuedAt": "2026-12-24T09:46:45.7128346Z"}', 0);
INSERT INTO hangfire.state VALUES (66, 9, 'Enqueued', 'Its time has come', '2026-12-24 09:46:45.739911+00', '{"Queue": "errors", "EnqueuedAt": "2026-12-24T09:46:45.7129645Z"}', 0);
INSERT INTO hangfire.state VALUES (80, 32, 'Enqueued', NULL, '2026-12-24 09:46:45.864517+00', '{"Queue": "polls", "EnqueuedAt": "1798105605865"}', 0);
INSERT INTO hangfire.state VALUES (89, 35, 'Enqueued', NULL, '2026-12-24 09:46:46.309505+00', '{"Queue": "polls", "EnqueuedAt": "1798105606310"}', 0);
INSERT INTO hangfire.state VALUES (91, 36, 'Enqueued', NULL, '2026-12-24 09:46:46.345496+00', '{"Queue": "polls", "EnqueuedAt": "1798105606345"}', 0);
INSERT INTO hangfire.state VALUES (106, 40, 'Enqueued', NULL, '2026-12-24 09:46:47.256679+00', '{"Queue": "errors", "EnqueuedAt": "1798105607257"}', 0);
INSERT INTO hangfire.state VALUES (110, 42, 'Enqueued', NULL, '2026-12-24 09:46:47.870179+00', '{"Queue": "errors", "EnqueuedAt": "1798105607870"}', 0);
INSERT INTO hangfire.state VALUES (113, 44, 'Enqueued', NULL, '2026-12-24 09:46:47.953455+00', '{"Queue": "polls", "EnqueuedAt": "1798105607953"}', 0);
INSERT INTO hangfire.state VALUES (61, 27, 'Processing', NULL, '2026-12-24 09:46:45.534655+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "644547c4-79fa-470c-9035-f164d6aef0ac", "StartedAt": "2026-12-24T09:46:45.5332873Z"}', 0);
INSERT INTO hangfire.state VALUES (67, 29, 'Processing', NULL, '2026-12-24 09:46:45.743331+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e778429b-4d66-4a89-82f1-96331a1de0ec", "StartedAt": "2026-12-24T09:46:45.7413568Z"}', 0);
INSERT INTO hangfire.state VALUES (68, 9, 'Processing', NULL, '2026-12-24 09:46:45.745771+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "760ddd98-8acd-4b43-b13b-46794635b42d", "StartedAt": "2026-12-24T09:46:45.7444352Z"}', 0);
INSERT INTO hangfire.state VALUES (69, 3, 'Processing', NULL, '2026-12-24 09:46:45.753912+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e3569a24-74e0-4896-a991-5d6157e32088", "StartedAt": "2026-12-24T09:46:45.7460784Z"}', 0);
INSERT INTO hangfire.state VALUES (70, 9, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:45.757479+00', '{"ErrorId": "01a2a772-2678-7fe9-a588-57637a7394b0", "FailedAt": "2026-12-24T09:46:45.7524565Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473 answered 500."}', 0);
INSERT INTO hangfire.state VALUES (71, 9, 'Scheduled', 'Retry attempt 2 of 14 after HTTP008', '2026-12-24 09:46:45.757479+00', '{"EnqueueAt": "2026-12-24T09:46:47.1543053Z", "ScheduledAt": "2026-12-24T09:46:45.7526679Z"}', 0);
INSERT INTO hangfire.state VALUES (72, 29, 'Succeeded', NULL, '2026-12-24 09:46:45.765832+00', '{"Latency": "32", "SucceededAt": "2026-12-24T09:46:45.7643794Z", "PerformanceDuration": "20"}', 0);
INSERT INTO hangfire.state VALUES (74, 3, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:45.785145+00', '{"ErrorId": "01a2a772-268a-74bf-8148-1b5842d4944f", "FailedAt": "2026-12-24T09:46:45.7797717Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42", "ExceptionMessage": "GET http://127.0.0.1:18473/down/declared answered 500."}', 0);
INSERT INTO hangfire.state VALUES (75, 30, 'Processing', NULL, '2026-12-24 09:46:45.793191+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d944ed14-5617-47d0-9cc5-d170985d6554", "StartedAt": "2026-12-24T09:46:45.7897238Z"}', 0);
INSERT INTO hangfire.state VALUES (78, 31, 'Processing', NULL, '2026-12-24 09:46:45.820306+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d691be7b-a2ff-4932-8c06-2b3a941ef722", "StartedAt": "2026-12-24T09:46:45.8194210Z"}', 0);
INSERT INTO hangfire.state VALUES (79, 31, 'Succeeded', NULL, '2026-12-24 09:46:45.828803+00', '{"Latency": "4", "SucceededAt": "2026-12-24T09:46:45.8279292Z", "PerformanceDuration": "6"}', 0);
INSERT INTO hangfire.state VALUES (81, 32, 'Processing', NULL, '2026-12-24 09:46:45.874127+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e20e8248-5831-4e27-8304-c598fb3ac2ee", "StartedAt": "2026-12-24T09:46:45.8724773Z"}', 0);
INSERT INTO hangfire.state VALUES (82, 32, 'Succeeded', NULL, '2026-12-24 09:46:45.907047+00', '{"Latency": "10", "SucceededAt": "2026-12-24T09:46:45.9061922Z", "PerformanceDuration": "31"}', 0);
INSERT INTO hangfire.state VALUES (84, 33, 'Processing', NULL, '2026-12-24 09:46:45.994822+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d607e013-2026-4705-adbf-d08d95357980", "StartedAt": "2026-12-24T09:46:45.9934945Z"}', 0);
INSERT INTO hangfire.state VALUES (85, 33, 'Succeeded', NULL, '2026-12-24 09:46:46.003421+00', '{"Latency": "9", "SucceededAt": "2026-12-24T09:46:46.0023978Z", "PerformanceDuration": "4"}', 0);
INSERT INTO hangfire.state VALUES (87, 34, 'Processing', NULL, '2026-12-24 09:46:46.052562+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "644547c4-79fa-470c-9035-f164d6aef0ac", "StartedAt": "2026-12-24T09:46:46.0508817Z"}', 0);
INSERT INTO hangfire.state VALUES (88, 34, 'Succeeded', NULL, '2026-12-24 09:46:46.065937+00', '{"Latency": "6", "SucceededAt": "2026-12-24T09:46:46.0639794Z", "PerformanceDuration": "10"}', 0);
INSERT INTO hangfire.state VALUES (90, 35, 'Processing', NULL, '2026-12-24 09:46:46.329626+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "760ddd98-8acd-4b43-b13b-46794635b42d", "StartedAt": "2026-12-24T09:46:46.3274398Z"}', 0);
INSERT INTO hangfire.state VALUES (92, 35, 'Succeeded', NULL, '2026-12-24 09:46:46.350125+00', '{"Latency": "21", "SucceededAt": "2026-12-24T09:46:46.3487423Z", "PerformanceDuration": "18"}', 0);
INSERT INTO hangfire.state VALUES (93, 36, 'Processing', NULL, '2026-12-24 09:46:46.363933+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e778429b-4d66-4a89-82f1-96331a1de0ec", "StartedAt": "2026-12-24T09:46:46.3627527Z"}', 0);
INSERT INTO hangfire.state VALUES (94, 36, 'Succeeded', NULL, '2026-12-24 09:46:46.385593+00', '{"Latency": "19", "SucceededAt": "2026-12-24T09:46:46.3822480Z", "PerformanceDuration": "17"}', 0);
INSERT INTO hangfire.state VALUES (97, 38, 'Processing', NULL, '2026-12-24 09:46:46.670654+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d944ed14-5617-47d0-9cc5-d170985d6554", "StartedAt": "2026-12-24T09:46:46.6651147Z"}', 0);
INSERT INTO hangfire.state VALUES (98, 37, 'Processing', NULL, '2026-12-24 09:46:46.682129+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e3569a24-74e0-4896-a991-5d6157e32088", "StartedAt": "2026-12-24T09:46:46.6665465Z"}', 0);
INSERT INTO hangfire.state VALUES (99, 38, 'Succeeded', NULL, '2026-12-24 09:46:46.697542+00', '{"Result": "{\"order\":\"whole\",\"node\":\"old\",\"cause\":\"invoice:sent\"}", "Latency": "18", "SucceededAt": "2026-12-24T09:46:46.6960859Z", "PerformanceDuration": "22"}', 0);
INSERT INTO hangfire.state VALUES (100, 37, 'Succeeded', NULL, '2026-12-24 09:46:46.699665+00', '{"Result": "{\"status\":200,\"body\":\"\"}", "Latency": "29", "SucceededAt": "2026-12-24T09:46:46.6988067Z", "PerformanceDuration": "14"}', 0);
INSERT INTO hangfire.state VALUES (63, 28, 'Enqueued', NULL, '2026-12-24 09:46:45.547582+00', '{"Queue": "held", "EnqueuedAt": "1798105605548"}', 0);
INSERT INTO hangfire.state VALUES (108, 40, 'Succeeded', NULL, '2026-12-24 09:46:47.308072+00', '{"Result": "{\"events\":1,\"patterns\":1}", "Latency": "16", "SucceededAt": "2026-12-24T09:46:47.2848430Z", "PerformanceDuration": "11"}', 0);
INSERT INTO hangfire.state VALUES (111, 43, 'Enqueued', NULL, '2026-12-24 09:46:47.890053+00', '{"Queue": "default", "EnqueuedAt": "1798105607890"}', 0);
INSERT INTO hangfire.state VALUES (64, 29, 'Enqueued', NULL, '2026-12-24 09:46:45.711358+00', '{"Queue": "polls", "EnqueuedAt": "1798105605711"}', 0);
INSERT INTO hangfire.state VALUES (77, 31, 'Enqueued', NULL, '2026-12-24 09:46:45.816308+00', '{"Queue": "polls", "EnqueuedAt": "1798105605816"}', 0);
INSERT INTO hangfire.state VALUES (86, 34, 'Enqueued', NULL, '2026-12-24 09:46:46.047259+00', '{"Queue": "polls", "EnqueuedAt": "1798105606047"}', 0);
INSERT INTO hangfire.state VALUES (95, 37, 'Enqueued', NULL, '2026-12-24 09:46:46.654668+00', '{"Queue": "default", "EnqueuedAt": "1798105606655"}', 0);
INSERT INTO hangfire.state VALUES (96, 38, 'Enqueued', NULL, '2026-12-24 09:46:46.654668+00', '{"Queue": "subscribed", "EnqueuedAt": "1798105606655"}', 0);
INSERT INTO hangfire.state VALUES (102, 9, 'Enqueued', 'Its time has come', '2026-12-24 09:46:47.215821+00', '{"Queue": "errors", "EnqueuedAt": "2026-12-24T09:46:47.1884051Z"}', 0);
INSERT INTO hangfire.state VALUES (73, 30, 'Enqueued', NULL, '2026-12-24 09:46:45.780543+00', '{"Queue": "errors", "EnqueuedAt": "1798105605781"}', 0);
INSERT INTO hangfire.state VALUES (83, 33, 'Enqueued', NULL, '2026-12-24 09:46:45.988575+00', '{"Queue": "polls", "EnqueuedAt": "1798105605989"}', 0);
INSERT INTO hangfire.state VALUES (76, 30, 'Succeeded', NULL, '2026-12-24 09:46:45.81117+00', '{"Result": "{\"events\":2,\"patterns\":2}", "Latency": "13", "SucceededAt": "2026-12-24T09:46:45.8035030Z", "PerformanceDuration": "9"}', 0);
INSERT INTO hangfire.state VALUES (103, 9, 'Processing', NULL, '2026-12-24 09:46:47.234715+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d691be7b-a2ff-4932-8c06-2b3a941ef722", "StartedAt": "2026-12-24T09:46:47.2256778Z"}', 0);
INSERT INTO hangfire.state VALUES (104, 9, 'Failed', 'An exception occurred during performance of the job.', '2026-12-24 09:46:47.246825+00', '{"ErrorId": "01a2a772-2c4c-7fac-ae38-9ac7234b6ebb", "FailedAt": "2026-12-24T09:46:47.2447184Z", "ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "ErrorCode": "HTTP008", "ExceptionType": "Tandem.Data.TandemException", "ExceptionDetails": "Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)", "ExceptionMessage": "POST http://127.0.0.1:18473 answered 500."}', 0);
INSERT INTO hangfire.state VALUES (105, 9, 'Scheduled', 'Retry attempt 3 of 14 after HTTP008', '2026-12-24 09:46:47.246825+00', '{"EnqueueAt": "2026-12-24T09:46:50.7689514Z", "ScheduledAt": "2026-12-24T09:46:47.2449632Z"}', 0);
INSERT INTO hangfire.state VALUES (107, 40, 'Processing', NULL, '2026-12-24 09:46:47.271029+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "e20e8248-5831-4e27-8304-c598fb3ac2ee", "StartedAt": "2026-12-24T09:46:47.2656012Z"}', 0);
INSERT INTO hangfire.state VALUES (112, 43, 'Processing', NULL, '2026-12-24 09:46:47.900791+00', '{"ServerId": "host:29951:3214ffce-49fc-478f-b0f6-fcf1be73e4f6", "WorkerId": "d607e013-2026-4705-adbf-d08d95357980", "StartedAt": "2026-12-24T09:46:47.8982703Z"}', 0);
INSERT INTO hangfire.state VALUES (114, 45, 'Enqueued', NULL, '2026-12-24 09:46:55.262558+00', '{"Queue": "plain", "EnqueuedAt": "2026-12-24T09:46:54.8687851Z"}', 0);
INSERT INTO hangfire.state VALUES (115, 46, 'Scheduled', NULL, '2026-12-24 09:46:55.290897+00', '{"EnqueueAt": "2026-12-24T09:46:56.2722821Z", "ScheduledAt": "2026-12-24T09:46:55.2723584Z"}', 0);
INSERT INTO hangfire.state VALUES (116, 47, 'Awaiting', NULL, '2026-12-24 09:46:55.463856+00', '{"Options": "OnlyOnSucceededState", "ParentId": "45", "NextState": "{\"$type\":\"Hangfire.States.EnqueuedState, Hangfire.Core\",\"Queue\":\"default\",\"Reason\":null}", "Expiration": "365.00:00:00"}', 0);
INSERT INTO public."VersionInfo" VALUES (1, '2026-12-24 09:46:33.265416', 'CreateProducts');
INSERT INTO public."VersionInfo" VALUES (2, '2026-12-24 09:46:33.292895', 'IndexProductsByName');
INSERT INTO tandem.activity VALUES ('2026-12-24 09:46:30+00', 49, 0, 0, 0);
INSERT INTO tandem.api_key OVERRIDING SYSTEM VALUE VALUES (1, 'storefront', '\xabc43c55751b80a58fdd643142c77aedb8ccc0f02583db8934fb7cfe38d24f67', '{state:read:votes.*,state:write:votes.*}', '2026-12-24 09:46:47.483829+00', NULL, NULL);
INSERT INTO tandem.api_key OVERRIDING SYSTEM VALUE VALUES (2, 'revoked', '\x6b94c15dcbb02b246ce70ae998d8d241a0cf8007697e658320c9e6f6a90166c5', '{state:read:votes.*,state:write:votes.*}', '2026-12-24 09:46:47.520852+00', NULL, '2026-12-24 09:46:47.528559+00');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1cf2-7667-9520-f6db0973a895', 11, 11, '2026-12-24 09:46:43.343593+00', '2026-12-24 09:46:43.314066+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1cf2-7667-9520-f6db0973a895","occurredAt":"2026-12-24T09:46:43.3140663Z","type":"ShopError","code":"SYS008","severity":"error","service":"custom","message":"One wording","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"fingerprint":["billing","declined"],"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1f96-7d05-9561-d344d1e4aa80', 15, 1, '2026-12-24 09:46:43.998972+00', '2026-12-24 09:46:43.990785+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1f96-7d05-9561-d344d1e4aa80","occurredAt":"2026-12-24T09:46:43.9907856Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"GET http://127.0.0.1:18473/down/declared answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"poll","stackTrace":"Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":5.7,"allocatedBytes":57144,"context":{"data":{"status":500,"reply":""},"poll":{"id":"config.declared"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-2389-7d34-a9e0-91943c1b4e9d', 17, 16, '2026-12-24 09:46:45.02445+00', '2026-12-24 09:46:45.001929+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-2389-7d34-a9e0-91943c1b4e9d","occurredAt":"2026-12-24T09:46:45.0019295Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473 answered 500.","sqlState":null,"operation":"tandem.alert","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":101.1,"allocatedBytes":254328,"context":{"data":{"status":500,"reply":""},"job":{"id":"9","queue":"errors"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1b8e-7580-a1ed-733714c7ed8c', 1, 1, '2026-12-24 09:46:43.148726+00', '2026-12-24 09:46:42.958947+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1b8e-7580-a1ed-733714c7ed8c","occurredAt":"2026-12-24T09:46:42.9589477Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"GET http://127.0.0.1:18473/down/declared answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"poll","stackTrace":"Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":642.7,"allocatedBytes":2929744,"context":{"data":{"status":500,"reply":""},"poll":{"id":"config.declared"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1bd8-725f-ba51-4283968da601', 2, 2, '2026-12-24 09:46:43.153437+00', '2026-12-24 09:46:43.032992+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1bd8-725f-ba51-4283968da601","occurredAt":"2026-12-24T09:46:43.0329922Z","type":"ShopError","code":"SYS008","severity":"error","service":"numbers","message":"No reply from pay-3 in 5000 ms","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1c84-77de-ac27-011c82400c08', 3, 3, '2026-12-24 09:46:43.209837+00', '2026-12-24 09:46:43.204523+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1c84-77de-ac27-011c82400c08","occurredAt":"2026-12-24T09:46:43.2045231Z","type":"ShopError","code":"SYS008","severity":"error","service":"quoted","message":"Column ''total'' does not exist","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1c94-7c24-8202-cd9546db81c9', 4, 4, '2026-12-24 09:46:43.220913+00', '2026-12-24 09:46:43.22019+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1c94-7c24-8202-cd9546db81c9","occurredAt":"2026-12-24T09:46:43.2201902Z","type":"ShopError","code":"SYS008","severity":"error","service":"wording","message":"The token bucket is empty","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1c9e-7c19-b51e-1bb01b63efea', 5, 5, '2026-12-24 09:46:43.241329+00', '2026-12-24 09:46:43.230346+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1c9e-7c19-b51e-1bb01b63efea","occurredAt":"2026-12-24T09:46:43.2303462Z","type":"ShopError","code":"SYS008","severity":"error","service":"secret","message":"Login refused for Host=db;Password=[redacted]","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1cab-7b57-9609-d3fea60a8ca7', 6, 6, '2026-12-24 09:46:43.253439+00', '2026-12-24 09:46:43.243841+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1cab-7b57-9609-d3fea60a8ca7","occurredAt":"2026-12-24T09:46:43.2438416Z","type":"ShopError","code":"SYS008","severity":"error","service":"bearer","message":"Refused Authorization: [redacted]","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1cba-7079-a914-a745bd167fa0', 7, 7, '2026-12-24 09:46:43.268141+00', '2026-12-24 09:46:43.258983+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1cba-7079-a914-a745bd167fa0","occurredAt":"2026-12-24T09:46:43.2589835Z","type":"ShopError","code":"SYS008","severity":"error","service":"url","message":"Cannot open postgres://app:[redacted]@db/shop","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1ccb-738d-a4cb-3e5600cff7d0', 8, 8, '2026-12-24 09:46:43.276762+00', '2026-12-24 09:46:43.275004+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1ccb-738d-a4cb-3e5600cff7d0","occurredAt":"2026-12-24T09:46:43.2750049Z","type":"ShopError","code":"SYS008","severity":"error","service":"learned","message":"Lost server paris","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1d1e-78a9-8e29-e2f2e402ddfd', 12, 13, '2026-12-24 09:46:43.361435+00', '2026-12-24 09:46:43.358981+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1d1e-78a9-8e29-e2f2e402ddfd","occurredAt":"2026-12-24T09:46:43.358981Z","type":"ShopError","code":"SYS008","severity":"error","service":"merged","message":"The disk is full","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1d25-7081-9ff2-d39b0119c6ec', 13, 13, '2026-12-24 09:46:43.378478+00', '2026-12-24 09:46:43.365123+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1d25-7081-9ff2-d39b0119c6ec","occurredAt":"2026-12-24T09:46:43.3651236Z","type":"ShopError","code":"SYS008","severity":"error","service":"merged","message":"Out of space","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-2454-741e-91e4-e5d79e29df73', 18, 17, '2026-12-24 09:46:45.20648+00', '2026-12-24 09:46:45.204887+00', 3, 'b2c4a2ddd1dd330665dfe96c928ccccf', NULL, 'key:admin', '{"id":"01a2a772-2454-741e-91e4-e5d79e29df73","occurredAt":"2026-12-24T09:46:45.2048878Z","type":"System.InvalidOperationException","code":"SYS001","severity":"error","service":"Shop","message":"The packing station is closed.","sqlState":null,"operation":"pack","component":"job","stackTrace":"System.InvalidOperationException: The packing station is closed.\n   at Shop.Handlers.HandleAsync(Pack args, JobContext job, CancellationToken cancellationToken) in /tandem/samples/Shop/Handlers.cs:line 25\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":"b2c4a2ddd1dd330665dfe96c928ccccf","visit":null,"user":"key:admin","address":null,"elapsedMs":6.4,"allocatedBytes":40744,"context":{"job":{"id":"12","queue":"default"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-2c4c-7fac-ae38-9ac7234b6ebb', 22, 16, '2026-12-24 09:46:47.246681+00', '2026-12-24 09:46:47.244996+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-2c4c-7fac-ae38-9ac7234b6ebb","occurredAt":"2026-12-24T09:46:47.244996Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473 answered 500.","sqlState":null,"operation":"tandem.alert","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":7.2,"allocatedBytes":119760,"context":{"data":{"status":500,"reply":""},"job":{"id":"9","queue":"errors"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-2eba-7f42-9db8-64d5f845f24d', 23, NULL, '2026-12-24 09:46:47.866706+00', '2026-12-24 09:46:47.866145+00', NULL, NULL, NULL, NULL, '{"id":"01a2a772-2eba-7f42-9db8-64d5f845f24d","occurredAt":"2026-12-24T09:46:47.866145Z","type":"ShopError","code":"SYS008","severity":"error","service":"ungrouped","message":"It came just before the upgrade","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1d38-7669-9b09-c9d768dd6c77', 14, 14, '2026-12-24 09:46:43.393818+00', '2026-12-24 09:46:43.384794+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1d38-7669-9b09-c9d768dd6c77","occurredAt":"2026-12-24T09:46:43.384794Z","type":"ShopError","code":"SYS008","severity":"error","service":"resolved","message":"The printer is on fire","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-2678-7fe9-a588-57637a7394b0', 20, 16, '2026-12-24 09:46:45.757416+00', '2026-12-24 09:46:45.752742+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-2678-7fe9-a588-57637a7394b0","occurredAt":"2026-12-24T09:46:45.7527425Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473 answered 500.","sqlState":null,"operation":"tandem.alert","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473 answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.SendAlertHandler.HandleAsync(SendAlert args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Errors/Alerts/SendAlert.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":3.5,"allocatedBytes":105880,"context":{"data":{"status":500,"reply":""},"job":{"id":"9","queue":"errors"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1cda-78dd-b983-40d0f291bc01', 9, 8, '2026-12-24 09:46:43.291443+00', '2026-12-24 09:46:43.29077+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1cda-78dd-b983-40d0f291bc01","occurredAt":"2026-12-24T09:46:43.2907701Z","type":"ShopError","code":"SYS008","severity":"error","service":"learned","message":"Lost server lyon","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-1ce7-77db-ac16-9752b88e5a89', 10, 8, '2026-12-24 09:46:43.303998+00', '2026-12-24 09:46:43.303354+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-1ce7-77db-ac16-9752b88e5a89","occurredAt":"2026-12-24T09:46:43.3033546Z","type":"ShopError","code":"SYS008","severity":"error","service":"learned","message":"Lost server nice","sqlState":null,"operation":null,"component":"rest","stackTrace":"   at Shop.Billing.Charge(Int32 cents) in /app/Billing.cs:line 12\n   at Shop.Checkout.Pay()","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":null,"allocatedBytes":null,"context":{"order":7,"password":"[redacted]"}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-2090-7ab6-a578-7e84916b1859', 16, 15, '2026-12-24 09:46:44.25561+00', '2026-12-24 09:46:44.240751+00', 3, 'b93ad626dfad42c3961eccaeac8e664a', NULL, 'key:admin', '{"id":"01a2a772-2090-7ab6-a578-7e84916b1859","occurredAt":"2026-12-24T09:46:44.2407514Z","type":"Tandem.Data.TandemException","code":"SHOP001","severity":"error","service":"Shop","message":"No tea is left in warehouse 7.","sqlState":null,"operation":"reserve","component":"inventory","stackTrace":"Tandem.Data.TandemException: No tea is left in warehouse 7.\n   at Shop.ShopRoutes.SellOut() in /tandem/samples/Shop/ShopRoutes.cs:line 67\n   at lambda_method399(Closure, EndpointFilterInvocationContext)\n   at Tandem.Host.ValidationRoutes.<>c__DisplayClass2_0.<<ValidateBody>b__0>d.MoveNext() in /tandem/src/Host/Validation/ValidationRoutes.cs:line 25\n--- End of stack trace from previous location ---\n   at Microsoft.AspNetCore.Http.RequestDelegateFactory.<ExecuteValueTaskOfObject>g__ExecuteAwaited|130_0(ValueTask`1 valueTask, HttpContext httpContext, JsonTypeInfo`1 jsonTypeInfo)\n   at Tandem.Host.RequestPipeline.WriteAsync(HttpContext context, PipelineRoute route, Caller caller) in /tandem/src/Host/Http/RequestPipeline.cs:line 140\n   at Tandem.Host.RequestPipeline.AnswerAsync(HttpContext context, PipelineRoute route) in /tandem/src/Host/Http/RequestPipeline.cs:line 59","traceId":"b93ad626dfad42c3961eccaeac8e664a","visit":null,"user":"key:admin","address":"127.0.0.1","elapsedMs":10.7,"allocatedBytes":130536,"context":{"data":{"sku":"tea"},"request":{"route":"POST /shop/sell-out","path":"/shop/sell-out","user":"key:admin","address":"127.0.0.1"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-258f-7cff-9ebf-b4d155a679f4', 19, 18, '2026-12-24 09:46:45.522407+00', '2026-12-24 09:46:45.519536+00', 3, '16ef99981e8f257fa111f389fa9abb22', NULL, 'key:admin', '{"id":"01a2a772-258f-7cff-9ebf-b4d155a679f4","occurredAt":"2026-12-24T09:46:45.5195362Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"POST http://127.0.0.1:18473/down/retrying answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"job","stackTrace":"Tandem.Data.TandemException: POST http://127.0.0.1:18473/down/retrying answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.HttpJobHandler.HandleAsync(HttpJob args, JobContext job, CancellationToken cancellationToken) in /tandem/src/Jobs/Kinds/HttpJob.cs:line 29\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 44\n   at Tandem.Jobs.JobRunner.RunAsync(TypedCall call, JobClaim claim, PerformContext context) in /tandem/src/Jobs/Queues/JobRunner.cs:line 60\n   at Tandem.Jobs.TypedJob.Run(String kind, String args, String terms, PerformContext context) in /tandem/src/Jobs/Queues/TypedJob.cs:line 24\n   at InvokeStub_TypedJob.Run(Object, Span`1)\n   at System.Reflection.MethodBaseInvoker.InvokeWithFewArgs(Object obj, BindingFlags invokeAttr, Binder binder, Object[] parameters, CultureInfo culture)","traceId":"16ef99981e8f257fa111f389fa9abb22","visit":null,"user":"key:admin","address":null,"elapsedMs":7.5,"allocatedBytes":122008,"context":{"data":{"status":500,"reply":""},"job":{"id":"26","queue":"default"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_event OVERRIDING SYSTEM VALUE VALUES ('01a2a772-268a-74bf-8148-1b5842d4944f', 21, 1, '2026-12-24 09:46:45.785027+00', '2026-12-24 09:46:45.770817+00', 3, NULL, NULL, NULL, '{"id":"01a2a772-268a-74bf-8148-1b5842d4944f","occurredAt":"2026-12-24T09:46:45.7708178Z","type":"Tandem.Data.TandemException","code":"HTTP008","severity":"error","service":"Shop","message":"GET http://127.0.0.1:18473/down/declared answered 500.","sqlState":null,"operation":"call 127.0.0.1:18473","component":"poll","stackTrace":"Tandem.Data.TandemException: GET http://127.0.0.1:18473/down/declared answered 500.\n   at Tandem.Jobs.OutboundResponse.ThrowIfFailed(TimeProvider time) in /tandem/src/Jobs/Outbound/OutboundResponse.cs:line 44\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.OutboundClient.ExchangeAsync(OutboundRequest request, CancellationToken caller) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 105\n   at Tandem.Jobs.PipelineCalls.InvokeAsync[T](ResilienceContext context, Func`2 action) in /tandem/src/Jobs/Resilience/PipelineCalls.cs:line 12\n   at Tandem.Jobs.Boundary.RunAsync[T](Func`2 action, CancellationToken cancellationToken) in /tandem/src/Jobs/Boundaries/Boundary.cs:line 59\n   at Tandem.Jobs.OutboundClient.SendAsync(OutboundRequest request, CancellationToken cancellationToken) in /tandem/src/Jobs/Outbound/OutboundClient.cs:line 45\n   at Tandem.Jobs.PollSources.FetchAsync(HttpSource source, String validators, TimeSpan timeout, CancellationToken cancellationToken) in /tandem/src/Jobs/Polls/PollSources.cs:line 19\n   at Tandem.Jobs.PollExecution.<>c__DisplayClass20_0.<<StartAsync>b__0>d.MoveNext() in /tandem/src/Jobs/Polls/PollExecution.cs:line 84\n--- End of stack trace from previous location ---\n   at Tandem.Jobs.PollExecution.RunAsync(PollRun run, Int64 askedAt, Func`2 willRetry, TimeSpan shift) in /tandem/src/Jobs/Polls/PollExecution.cs:line 42","traceId":null,"visit":null,"user":null,"address":null,"elapsedMs":6.3,"allocatedBytes":81648,"context":{"data":{"status":500,"reply":""},"poll":{"id":"config.declared"},"system":{"machine":"vm","process":29951,"environment":"Production","runtime":"10.0.12"}}}');
INSERT INTO tandem.error_fingerprint VALUES ('1:3d2226656c2b1b11237e21c17c371049', 1, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:fb489d5989750099a135125799f4cd66', 2, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:e6dbfa06f47bf4e200bc5ca66ac37aed', 3, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:17011f5d8117e93d8b782cbe3cbd1d30', 4, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:49f2366d459d3101f8b5eaab285330f7', 5, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:bde9dbf6875bc0bc41b92d7092042e48', 6, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:9a052824df7be4bd17c5baf8144e6ddb', 7, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:8da22e03c1dac4c742deb83860a3cad5', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:30f3b58b1a766bc8c90b75e43f909a83', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:112110d8baa8a335d1e5c60b22e82895', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('id:9', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('id:10', 8, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:ce431b387dab64eec9585badcb8ef68e', 8, true);
INSERT INTO tandem.error_fingerprint VALUES ('1:dd027290d1c274ca82e1288d1d3ba03a', 11, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:bf373e7d75a65fe807179c6b7c88c5d1', 13, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:1b6d63ee1152f52e7b380dee2794b8be', 14, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:edfb5ad907cf1a65b81f457026256f24', 13, false);
INSERT INTO tandem.error_fingerprint VALUES ('id:12', 13, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:e07ac4b27f5be61ffc444cb95092970f', 15, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:0ecbf79700b239905726b45a1dfe3901', 16, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:e3bbad6bf06e256c6352b09f6b9b12eb', 17, false);
INSERT INTO tandem.error_fingerprint VALUES ('1:1634ff81c15cddeda1d492cfde1dafa3', 18, false);
INSERT INTO tandem.error_hour VALUES (5, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (4, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (3, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (2, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (7, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (6, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (8, '2026-12-24 09:00:00+00', 3);
INSERT INTO tandem.error_hour VALUES (14, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (11, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (13, '2026-12-24 09:00:00+00', 2);
INSERT INTO tandem.error_hour VALUES (15, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (17, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (18, '2026-12-24 09:00:00+00', 1);
INSERT INTO tandem.error_hour VALUES (1, '2026-12-24 09:00:00+00', 3);
INSERT INTO tandem.error_hour VALUES (16, '2026-12-24 09:00:00+00', 3);
INSERT INTO tandem.error_inbox VALUES (true, 0, '2026-12-24 09:46:44.774462+00');
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (2, 'No reply from pay-3 in 5000 ms', 'ShopError', 'SYS008', NULL, 3, 'numbers', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:43.032992+00', '2026-12-24 09:46:43.032992+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (3, 'Column ''total'' does not exist', 'ShopError', 'SYS008', NULL, 3, 'quoted', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:43.204523+00', '2026-12-24 09:46:43.204523+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (4, 'The token bucket is empty', 'ShopError', 'SYS008', NULL, 3, 'wording', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:43.22019+00', '2026-12-24 09:46:43.22019+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (5, 'Login refused for Host=db;Password=[redacted]', 'ShopError', 'SYS008', NULL, 3, 'secret', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:43.230346+00', '2026-12-24 09:46:43.230346+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (6, 'Refused Authorization: [redacted]', 'ShopError', 'SYS008', NULL, 3, 'bearer', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:43.243841+00', '2026-12-24 09:46:43.243841+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (7, 'Cannot open postgres://app:[redacted]@db/shop', 'ShopError', 'SYS008', NULL, 3, 'url', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:43.258983+00', '2026-12-24 09:46:43.258983+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (8, 'Lost server paris', 'ShopError', 'SYS008', NULL, 3, 'learned', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 3, 3, '2026-12-24 09:46:43.275004+00', '2026-12-24 09:46:43.303354+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (11, 'One wording', 'ShopError', 'SYS008', NULL, 3, 'custom', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:43.314066+00', '2026-12-24 09:46:43.314066+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (13, 'Out of space', 'ShopError', 'SYS008', NULL, 3, 'merged', NULL, 'rest', 'open', NULL, NULL, NULL, 0, 2, 2, '2026-12-24 09:46:43.358981+00', '2026-12-24 09:46:43.365123+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (14, 'The printer is on fire', 'ShopError', 'SYS008', NULL, 3, 'resolved', NULL, 'rest', 'resolved', 'key:admin', '2026-12-24 09:46:44.201747+00', 'Put out', 0, 1, 1, '2026-12-24 09:46:43.384794+00', '2026-12-24 09:46:43.384794+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (15, 'No tea is left in warehouse 7.', 'Tandem.Data.TandemException', 'SHOP001', NULL, 3, 'Shop', 'reserve', 'inventory', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:44.240751+00', '2026-12-24 09:46:44.240751+00', '{key:admin}', '{127.0.0.1}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (1, 'GET http://127.0.0.1:18473/down/declared answered 500.', 'Tandem.Data.TandemException', 'HTTP008', NULL, 3, 'Shop', 'call 127.0.0.1:18473', 'poll', 'open', NULL, NULL, NULL, 0, 3, 3, '2026-12-24 09:46:42.958947+00', '2026-12-24 09:46:45.770817+00', '{}', '{}', NULL, NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (18, 'POST http://127.0.0.1:18473/down/retrying answered 500.', 'Tandem.Data.TandemException', 'HTTP008', NULL, 3, 'Shop', 'call 127.0.0.1:18473', 'job', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:45.519536+00', '2026-12-24 09:46:45.519536+00', '{key:admin}', '{}', 'new', NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (16, 'POST http://127.0.0.1:18473 answered 500.', 'Tandem.Data.TandemException', 'HTTP008', NULL, 3, 'Shop', 'tandem.alert', 'job', 'open', NULL, NULL, NULL, 0, 3, 3, '2026-12-24 09:46:45.001929+00', '2026-12-24 09:46:47.244996+00', '{}', '{}', 'new', NULL);
INSERT INTO tandem.error_pattern OVERRIDING SYSTEM VALUE VALUES (17, 'The packing station is closed.', 'System.InvalidOperationException', 'SYS001', NULL, 3, 'Shop', 'pack', 'job', 'open', NULL, NULL, NULL, 0, 1, 1, '2026-12-24 09:46:45.204887+00', '2026-12-24 09:46:45.204887+00', '{key:admin}', '{}', 'new', NULL);
INSERT INTO tandem.error_slot VALUES ('1:db7a72ea70fcf58e7f8d637ed694d4ca', 2, false);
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
INSERT INTO tandem.idempotency VALUES ('\xfd44c9d16b7bf568a9f320ce6d878d759a6aaeac14e192c0e3270c622733447f', '\x16bee4611631047d2e495c502b4af00a6c8dd8ff1ea5553543858f4bdf51339d', '\x09f0c9f09282bb45a0b512478762d0bdc6568b396d4a8769c9800d194dc18d1cf9b3a70ef481830bd87e5501189cc4696042aa98a9642c9595ea40009be4f32eb235316786f11dfff9fb96072640af9d06936284c2ab3fd87e74022684489075e2c08a515c56b7b33c1ee6fd6953c2025d85cc3e2ffd6e2095384663cc965926d7138cf17569a2ff264e20a2b489a2b5a991a7d6dc3490e0c9fa92739f36cf74cf4b1805c02ffacb35d443532858693e9a7612bc5bc55621e290efe1364f3894ea3525a8997ef9ce86dddf312f8230d3a665503a5f1e8cca09cf910084c07aa733c83830154bf38fa3bd489e43509565151c98265154696c93a90642204919e395d1dba8', '2026-12-25 09:46:47.555405+00');
INSERT INTO tandem.job VALUES (1, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (2, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (3, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (4, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (6, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (7, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (8, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (9, 'tandem.alert', 'errors', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (11, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (10, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizkbLi5uVLcLDhoJAc-gNs19mfZZ-F3-HR5qmunZBExkQUiSesElIqNpPvOebexjwcrgz7_UGpyeXrJmXFEVbm6n7ilLX5xm7rKm2mpXmUgBTZL_1LiEtFI7gRGh_PBkTMURYxGnFTjC2LjCMBv6vPUxPsEc0vQ8P62-PD5UzsWXiOhvsrzm66wKrf_83PcLf7Og-PnmY0SGJhML7YyW8JPJb16xb7XWZFm3lWKW6J-DONKDmewaxXoAHgjuYnwtXhuHDlW7yaafwClZBy51vHWkjH3og0Ka1HRZpCRY0zaTipzW5ud9WJ1EW72SyWtuNNA0lUly3fHfjswfGj8Dii_Qoz-J-S4juT-BBsZEuoYx9FApgx_tuqhShNyJ_cnYuHzljzu8L957kSjTw1kZHAt33DD_qSrl6rs3oQHbyUK7eTt7F2HUM6ewRZoq5wOpQiKzUaCBnKjf9AAJVTXgyYd8EmkW4W3cyw93gyhxztVlNX6rTQnYxcFmiJlevpfMT8GtoxT_lD8-ud3y1bX5lOjlwfLp7ahab6W2QRXamYWtgOLeuzeFGl6tz863qGXi1x9AH-oXdOFbzmfrwfSMpqp1HrsP5s1ht9mkQoO1XkqmQMk3LNwPnzDJ6fHxbcfQ1lELHHZcPu98CTrxPyTHnet1', '{"percent":50,"message":"Halfway"}');
INSERT INTO tandem.job VALUES (12, 'pack', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (13, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (14, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizkUVD3EZbvgm66WVg-Ix6DAm-6hruDkId20kycqq7mAolj_oIduz-Afz3UG4CMTSjwEaiAWEJoLTE-F4-4GWFVzHkxxwO7O-8dEEymceGpgzv5ysGr1r_7vxo_381HfGTwg7Bomqn4qGgNZ5-NnzZa3XyuqHsVPo0stov2f4B2_q5QK6klIlyBaenAMn3QCWdV21a98ZDDSLXwc6YtHUOtdT7pCOJmX8sIy06LunAGaW7QaYUpQhNPIDt0184JT3erTFbH5SMja0Jcl8fZ2_w1Ina8uGRLU9okC18KuI4cCqCa_e31AV6JTn28yARTEJnpgfIcSkaLZMUPA0kavqPiw1JR0gW82uJLF6eWZMgtYwniAQjasIA5mjD9lgTdNvmQ4uDUJoV1Kf0-ZpEuYcR1fijbpdDXAWieYF3iYftuUB_--rXL_NQfqRACUxfGZREU97td5zB7_L7KJ0P6uz5iYeRI9TSj5NG2v1jh-LiE1eDwYWDG7yrYGVGUWl7mK_Jq3-IZb3T1Fjd6WpdhqwO1S7lngH0HV67tayXXE5wQo3rZQuOmmxK26u4xP8eGSxRr0HplC5v8XxySRllAfkEvbiO_h-EkREXSod4QMsoPKw2iRFKm_ZBjWXQIUpoJRkjS75AyQwtwJCgF5CtLIoiOa', NULL);
INSERT INTO tandem.job VALUES (15, 'ship', 'held', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizmy7W_yiw5HwEH_lz8J57drH0QgQa803AMpkZDZOHa_jjQWKnJGYwSpW9Mnp8Vs6pa3DYhrPolTXlnCKWeR4vgnwIzPaUIiEKv80sBkEuaJZ18AEmiEoJgxjBthcbOhBdJ9OfUMGehKmpXodcVmVaG4SM3G1p4_dTMG7_5mgf6z5pz_n4dE1R6aLZmMws3RlRmoWAwGgx8HmhkbV6y9gUGenBFIalUehv-eR4tI_HgcvtjJHsgvjSKi714ek6VMQFJJrAOTIu4NHbPLa1mVoApAPPqnd9tkFvBbBKiJaxh6XWUS0HsfQsWJi1gB2j_MRv0MgjJLxhHpsNO4yv2gwxauRX2Y9cRmoINShq1hxURhW9xuC1dMPdz16knYK_uEEXotXWSmHm8qgYfnre9xF6TwOQIKco3JnXf49kdS0jbWY8vQH8PYVQKvpkftvmGM-BJCiIMiJu8PkGPUHq8bP8CZ0VIt4ElDfV176tYH-Ru9aGAmpUO9fUvy4wtd1LfbiSx55HY_Ce7vcAmovGxfApeEMTSr-bWnKKmQDBwPCFfAiL1ZGwGw4wAXRxXErcFvq_HNXfoUP4MkWYQH9-h1vTBlAdZ1SpR8ACVwX7e7YS0YgHQT3sZREZTHq42UOhyeWe9wSg8hhuhNn8yOJiDuaqwc', NULL);
INSERT INTO tandem.job VALUES (16, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizm0g5FrUXRvUxtFfWRY5PnO3Yij4R0SOuSPlIfZqzt8Ba5iAtNTpDPUVIXGjom-t6SEw34bvIywfXYm31c4WYg7SjfVVBLI-6tYCn8_dPKQ-6MoqJs-O4kwzUY9LJ4ipqOlIAdE_0zmiMEZuDXukkMg3bw4qX3soYvMSEbIXNcmPGYSXeEkGvKq9Ql3d0kveS4SBxkeX1l8iTlITPNVefjLBiGQRKQClJMg55NrOToPnUm1hQiDfbESknbpGOcBBQ8VUfpT8FC-o_Ejfz_wljzRYfz161jlRwNLxprpO4VKR22ZVUpA28xY_6dJhOpFe3jkjtG9R7Yz_Y0Cz48ALwPmAdPqDjFcn-PNIF6E7j_JGyWPkW0MP1oycSlTjOpEeM2wGvbJZOUMKArNNczLOnG53FjsjogY9k1gxQxvd3EU23X7JWMo34s8wteU48sp547mUjWz6FA8yraCVa-AbsKFZi1SsgFJMqpnHSla0MH_NjYk_OWrfTYCD5TaFINzAXD4Ee8Pljjkxei2FXQnek7L413GMujqmQmC5AUrExfaoqkNnaa7WoIvtQDLcd-y29AHF3T3bKCZs6jgiQYgCnDS5ASdGyCiHXECj43ZL8oKWuqa4ERLUjvsGsKdocKta6lm2e7sQ-mfNy3LI0n66O9E', NULL);
INSERT INTO tandem.job VALUES (17, 'ship', 'shipping', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizl84DzpNImFf32mt0_8DjH3x5rjVZeMqSoKUyZDEvFLYwfHpGDAE36n0nXrlQGUgvco2YSt6_Ytaj7CkveRwwSLveIxlEXPH6uxUbHrFl65JfDHHEiEYdpsinoOmPGy7Vl-FGqvjtzK1_YdGMEDKaOs2xO64GoZjBmHpziXo3cBvgRAR-V98sy_lgwvNjkKfYcP9Xavsl-24K8ssAJiqBYrE_y4pbNRY4i0tr0MeZpslBAl-tbZz1McgLPuCr924xXiGGgEPsXSLAXp8SvrJ0u-pSeIh86HfOa306hQwEsypWutlg9RGCRRoCUHANhZ8vR8b4tYQOLjsJltkX8Xzjd49I7ZlsqJbRy8RjWp0d-e4TBJGxSSWz1VWOhrTcuRMuXS_1ScFFvvhmosW8GD_0FopVrAny0j8zBApZm35WxJOoCtonhOMVjmpBVfDw2qusSt8ewAD9N-jTcfELtqnuZ_NAZ-Af7mGLcGR74aXWb35MLwHdGrxgUYQ8emkSaOvgJd4gMS6Lu2uMtTRtwknviHr88BhCU3IssW_pogx5YDOVsRnym8vaQ6llfeJ440bAOcfauqeq4dSMDCBj80GFfphs7uQ3evU46VoKMBMZlWay5pNOs2n1Hwzelm6xtcNl3-gPNpLPbm7nbT9IVln08Z', NULL);
INSERT INTO tandem.job VALUES (18, 'noop', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (19, 'noop', 'held', 0, 'only-one', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (20, 'http', 'held', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizn2GerzngJlRIcwdWA_8TVKhdVm6wf1H0av77QIOMRmRTJ6DdloFgGlDDKBwNXS80OMTo0tj1zpKCKZPlNl_HIVxaXwuxACjwD_23Lm9WyJNPLaA3WN2Zqn8_AmCY2CbhtL6hE94PHRIQGfl-wJ-_wUvJOaB7w0uIXGgDvsd5cW1bQnUBj5tw8SgtIP6SuzmNOa5pcnCjhhcZMOZmRnPvgY5aNU_rW8jg-76jKS7lV3svzCgQuo0Yvg3GRY6j7WGDI', NULL);
INSERT INTO tandem.job VALUES (21, 'http', 'held', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizmBveJ1G0Gh8NP7XikPUpCpQA8Lrea0VCuOMnWdfMvhPAAzBRbDUK8psJQA1V6XXgVOw0LJzUAbqxNrCvtKm6b7Ro9bHhEr7mcb1OiIrN7BezQx0qg47vrJH9KRpgpMks2yzoW00-YWza9xnO1JSJCR9dj31YNRFUiYdOZqj_-ZWqj0LQPQVBcWHM9PAAQzNVMTwXgyfhYUXRaKymzVuoja9P4YlD3EzWWNn1w9r8y9JPCxhKfTpvVyeElrfbArNlo', NULL);
INSERT INTO tandem.job VALUES (22, 'http', 'held', 0, NULL, 'in-order', 1, NULL, NULL);
INSERT INTO tandem.job VALUES (23, 'http', 'held', 0, NULL, 'in-order', 1, NULL, NULL);
INSERT INTO tandem.job VALUES (24, 'http', 'held', 0, NULL, 'in-order', 1, NULL, NULL);
INSERT INTO tandem.job VALUES (25, 'noop', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (26, 'http', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (27, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (28, 'noop', 'held', 0, 'tandem.mine', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (29, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (30, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (31, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (32, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (33, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (34, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (35, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (36, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (37, 'http', 'default', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizk-bUjz3qE_oaLtE5eBJLjx80Y1ju0Uz_rcTXVIiUM-eCTABtQaYro9pLOhTB8xF--O0HOt0P4sAgCpIaTSNbF7vqpqd8e1fYUjd37-dlMvozcNt-ctiIxctXN4zGJ_xCZ2IttqwmUuqNmKnFBVpfMr1U2fAJcmMk48IrRU2M_kXKUXUB0pWlIqBqGhhH_gpxGY8tByJ6guU9lyXlGnubYkMfTgzyUISOFtm-tLqoVZFYH_6BU2Do4SYSdDQuM75RfQrc2ShE34HWFlAns1on3XwA8b-qXrzPXGmXvta2LQvz02X_Myoboh9hNlWkejZW39CAnJCLPik6jyCAsa_6i2I4GiD_1sFEyjNDJRUCp5UyJ96dpBDcvfwskbg4AxJE8', NULL);
INSERT INTO tandem.job VALUES (39, 'tandem:event-handler', 'billing', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWiznN_KkZZLAkIR6bjzgXL2wqohkePP5DOW-aYQNY4_HoupUcQPCQrX9qX3ZSBxDznI_uvyGWvUiNBrqViBFiN4Wv3YhzJk_YpWxt0cL7EoeVYJAX-EZszmiuylsXyUn6kFqjjgnb8d7qYdbyX60_c_9jtP8mrv_GSHeiSKZb960WUPNZDK62SBjiTUllGBjoQbjI5Hs3m1Zy3I1ezVxRJhEdEvxwrujEkmnwVzSwMp7sePiRkurMMwdebmK3gBptHrmLiPpWzqRgzTflgHeJ3irJR-Nq1VifeCruXJFKVKvdcrMrobqae-qZsFkAf-rvyDWUhKGiVAPoajI0jviNGVMInM98m0oRbysP6APkSrTUd_DQwme3N4yWj5lXUmjuNj3NGagzE0LD36JmR8HS0dLXVEDPl5iZgn5dzqn_FJQFWu0lgkKHaL3MkYGk6VJ8c4xMjP5RObGI4hoLBDWJo5NwGv2WMnQGtC-9E8_Ho-aziq4whc_IPj5KgAxk4YmholZqaGX7suVOWH6dN0pS6O6tdKj3cDCUCALE4L1Su-VHcoXqxq-kAtapCDPjPnr3HxmQf1QYYawNAlgi7rSVMV93JbU5BYF6Y_Q1-59DQ65tMlgU7Kx9hfSiAB975Nsg8qJc9HZwBvfFu92pUZCs3G9goYhBg-WW9aBOC01XzCLmbsaZ2G90suyb4dC3kN_emp-81aMJGi3ajFkNEpNL7w8wLpE_rGit3D1MRKtlQBH6tZTQSfNmBw8EXSQ0EnPMKn2MENNPg-ONh-uZoYLdTZJj', NULL);
INSERT INTO tandem.job VALUES (38, 'ship', 'subscribed', 0, NULL, NULL, NULL, 'CfDJ8JKCu0WgtRJHh2LQvcZWizkOQ02-msGPxKfSFcYW4PFoDoXi2R9dyP9sthpMV6-YFh8OFwAFVvL2AMu5A4DCIVxf9mZzIueOtBs6OuXuyKNhJzXIL8sakL2lS6MJLJIjclck0RCC9UJ23QHQ5o1tYmgSjHbMMFkBOiCNnMoYUAka0XhXXon_YsnD-NzoS1zOuHvZQyManOPCuRimf4ejOexbCkaBC8167h3AirrcCg6BhUzH_LJzHKDk2ir1FIgjbyJ53VliMgOqQu8Z3Mns50wUdSxBKa4Bfm2f_G3zvMXhOvZvsqVZncawkilmvQzh61Fy_4JMVdMo4yS7njY5xRQXzC5NXYIPPC8eQ9nBBeyyfJ92Fqecve_-kV8m5kT9ZShZEis9SK93s50-Drr9m8PjkA7KKWWGIMG4eAyX4dsiPPwVcT7xXh7NAIykUw7onwE2R2NLhecf8aO-gI2aj-nDtyXSgC2zqhvIlTrosAqrLZni4kcLvPr9ISMRISuwbilK_5ealOnYs86LqGKirbRXMZLLfFeiYIJDuxTbGCYF6NR3mfodABT6cEVvq3YZwE05tfY9grK3DJjrpAnOVGZjgcNfMTDbBcJaT1EVe-DvX1VqFWlLjwuTRs_V2MvnfHiOvLmeke6NGEryeh6HevODFtZpjuMuJMkOmQVHLXGaCMK41fgUFSOqbhbrn2XT6hpGBxKRZ7voRhvjkyvKIWIY2jISuoqg_CEsixHy3GwsTwsqnlRdHbS2fLJY04LTeoFPo6-AaFY0rwONv8tuJrgaN-00vvE4DhQda9VXtBwT', '{"percent":50,"message":"Halfway"}');
INSERT INTO tandem.job VALUES (40, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (42, 'tandem.group-errors', 'errors', 0, 'tandem.group-errors', NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (44, 'tandem.poll', 'polls', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (41, 'tandem:scan-upload', 'uploads', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job VALUES (43, 'pack', 'default', 0, NULL, NULL, NULL, NULL, NULL);
INSERT INTO tandem.job_batch OVERRIDING SYSTEM VALUE VALUES (1, 25, 0, 0, 0, '2026-12-24 09:46:45.469915+00');
INSERT INTO tandem.job_dependency VALUES (12, 18, false);
INSERT INTO tandem.job_dependency VALUES (22, 25, false);
INSERT INTO tandem.job_dependency VALUES (23, 25, false);
INSERT INTO tandem.job_dependency VALUES (24, 25, false);
INSERT INTO tandem.job_queue VALUES (15, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (16, 'shipping', 0, NULL, true, '2026-12-24 09:51:45.382899+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (17, 'shipping', 0, NULL, true, '2026-12-31 08:26:45.388987+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (19, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (20, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (21, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (23, 'held', 0, 'in-order', false, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (24, 'held', 0, 'in-order', false, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (22, 'held', 0, 'in-order', true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (26, 'default', 0, NULL, true, '2026-12-24 09:51:45.524076+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (28, 'held', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (39, 'billing', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (9, 'errors', 0, NULL, true, '2026-12-24 09:46:50.772799+00', NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (41, 'uploads', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (42, 'errors', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (43, 'default', 0, NULL, true, NULL, '9269876f-0200-4bc6-9019-a0a9970c9d03', '2026-12-24 09:47:07.897043+00', 0);
INSERT INTO tandem.job_queue VALUES (44, 'polls', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_queue VALUES (45, 'plain', 0, NULL, true, NULL, NULL, NULL, 0);
INSERT INTO tandem.job_unique VALUES ('only-one', 19);
INSERT INTO tandem.job_unique VALUES ('tandem.mine', 28);
INSERT INTO tandem.job_unique VALUES ('tandem.group-errors', 42);
INSERT INTO tandem.key_ring OVERRIDING SYSTEM VALUE VALUES (1, '<key id="45bb8292-b5a0-4712-8762-d0bdc6568b39" version="1"><creationDate>2026-12-24T09:46:33.3259695Z</creationDate><activationDate>2026-12-24T09:46:33.3259695Z</activationDate><expirationDate>2027-03-24T09:46:33.3259695Z</expirationDate><descriptor deserializerType="Microsoft.AspNetCore.DataProtection.AuthenticatedEncryption.ConfigurationModel.AuthenticatedEncryptorDescriptorDeserializer, Microsoft.AspNetCore.DataProtection, Version=10.0.0.0, Culture=neutral, PublicKeyToken=adb9793829ddae60"><descriptor><encryption algorithm="AES_256_CBC" /><validation algorithm="HMACSHA256" /><masterKey p4:requiresEncryption="true" xmlns:p4="http://schemas.asp.net/2015/03/dataProtection"><!-- Warning: the key below is in an unencrypted form. --><value>AAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA==</value></masterKey></descriptor></descriptor></key>');
INSERT INTO tandem.log VALUES (1, 1, '2026-12-24 09:46:42.143486+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (2, 2, '2026-12-24 09:46:42.158483+00', 'job', '', '2,1');
INSERT INTO tandem.log VALUES (3, 3, '2026-12-24 09:46:42.741694+00', 'poll', 'config.answer', NULL);
INSERT INTO tandem.log VALUES (4, 4, '2026-12-24 09:46:42.741694+00', 'poll', 'stock', NULL);
INSERT INTO tandem.log VALUES (5, 5, '2026-12-24 09:46:42.841475+00', 'job', '', '2');
INSERT INTO tandem.log VALUES (6, 6, '2026-12-24 09:46:42.862012+00', 'job', '', '1');
INSERT INTO tandem.log VALUES (7, 7, '2026-12-24 09:46:43.149173+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (8, 8, '2026-12-24 09:46:43.313714+00', 'job', '', '4');
INSERT INTO tandem.log VALUES (9, 9, '2026-12-24 09:46:43.869839+00', 'job', '', '4');
INSERT INTO tandem.log VALUES (10, 10, '2026-12-24 09:46:43.902638+00', 'job', '', '6');
INSERT INTO tandem.log VALUES (11, 11, '2026-12-24 09:46:43.967582+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (12, 12, '2026-12-24 09:46:43.978171+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (13, 13, '2026-12-24 09:46:43.980618+00', 'job', '', '6');
INSERT INTO tandem.log VALUES (14, 14, '2026-12-24 09:46:43.999447+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (15, 15, '2026-12-24 09:46:44.013868+00', 'job', '', '7');
INSERT INTO tandem.log VALUES (16, 16, '2026-12-24 09:46:44.074526+00', 'job', '', '7');
INSERT INTO tandem.log VALUES (17, 17, '2026-12-24 09:46:44.280178+00', 'job', '', '8');
INSERT INTO tandem.log VALUES (18, 18, '2026-12-24 09:46:44.298352+00', 'job', '', '8');
INSERT INTO tandem.log VALUES (19, 19, '2026-12-24 09:46:44.897515+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (20, 20, '2026-12-24 09:46:45.024909+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (21, 21, '2026-12-24 09:46:45.027684+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (22, 22, '2026-12-24 09:46:45.046361+00', 'job', '', '11');
INSERT INTO tandem.log VALUES (23, 23, '2026-12-24 09:46:45.053299+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (24, 24, '2026-12-24 09:46:45.067796+00', 'job', '', '10');
INSERT INTO tandem.log VALUES (25, 25, '2026-12-24 09:46:45.069281+00', 'job', '', '11');
INSERT INTO tandem.log VALUES (26, 26, '2026-12-24 09:46:45.172292+00', 'state', 'closed.failed', NULL);
INSERT INTO tandem.log VALUES (27, 27, '2026-12-24 09:46:45.198432+00', 'job', '', '12');
INSERT INTO tandem.log VALUES (28, 28, '2026-12-24 09:46:45.20677+00', 'job', '', '12');
INSERT INTO tandem.log VALUES (29, 29, '2026-12-24 09:46:45.218961+00', 'job', '', '13');
INSERT INTO tandem.log VALUES (30, 30, '2026-12-24 09:46:45.232616+00', 'job', '', '13');
INSERT INTO tandem.log VALUES (31, 31, '2026-12-24 09:46:45.255663+00', 'job', '', '14');
INSERT INTO tandem.log VALUES (32, 32, '2026-12-24 09:46:45.512359+00', 'job', '', '26');
INSERT INTO tandem.log VALUES (33, 33, '2026-12-24 09:46:45.523024+00', 'job', '', '26');
INSERT INTO tandem.log VALUES (34, 34, '2026-12-24 09:46:45.534956+00', 'job', '', '27');
INSERT INTO tandem.log VALUES (35, 35, '2026-12-24 09:46:45.543428+00', 'job', '', '27');
INSERT INTO tandem.log VALUES (36, 36, '2026-12-24 09:46:45.74036+00', 'job', '', '3,9');
INSERT INTO tandem.log VALUES (37, 37, '2026-12-24 09:46:45.743532+00', 'job', '', '29');
INSERT INTO tandem.log VALUES (38, 38, '2026-12-24 09:46:45.745939+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (39, 39, '2026-12-24 09:46:45.754135+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (40, 40, '2026-12-24 09:46:45.757737+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (41, 41, '2026-12-24 09:46:45.760995+00', 'poll', 'plain', NULL);
INSERT INTO tandem.log VALUES (42, 42, '2026-12-24 09:46:45.766044+00', 'job', '', '29');
INSERT INTO tandem.log VALUES (43, 43, '2026-12-24 09:46:45.785924+00', 'job', '', '3');
INSERT INTO tandem.log VALUES (44, 44, '2026-12-24 09:46:45.793472+00', 'job', '', '30');
INSERT INTO tandem.log VALUES (45, 45, '2026-12-24 09:46:45.81301+00', 'job', '', '30');
INSERT INTO tandem.log VALUES (46, 46, '2026-12-24 09:46:45.820511+00', 'job', '', '31');
INSERT INTO tandem.log VALUES (47, 47, '2026-12-24 09:46:45.826065+00', 'poll', 'query', NULL);
INSERT INTO tandem.log VALUES (48, 48, '2026-12-24 09:46:45.829008+00', 'job', '', '31');
INSERT INTO tandem.log VALUES (49, 49, '2026-12-24 09:46:45.874386+00', 'job', '', '32');
INSERT INTO tandem.log VALUES (50, 50, '2026-12-24 09:46:45.903956+00', 'poll', 'sealed', NULL);
INSERT INTO tandem.log VALUES (51, 51, '2026-12-24 09:46:45.907345+00', 'job', '', '32');
INSERT INTO tandem.log VALUES (52, 52, '2026-12-24 09:46:45.995054+00', 'job', '', '33');
INSERT INTO tandem.log VALUES (53, 53, '2026-12-24 09:46:46.001554+00', 'poll', 'config.declared', NULL);
INSERT INTO tandem.log VALUES (54, 54, '2026-12-24 09:46:46.003753+00', 'job', '', '33');
INSERT INTO tandem.log VALUES (55, 55, '2026-12-24 09:46:46.037355+00', 'state', 'stock', NULL);
INSERT INTO tandem.log VALUES (56, 56, '2026-12-24 09:46:46.052863+00', 'job', '', '34');
INSERT INTO tandem.log VALUES (57, 57, '2026-12-24 09:46:46.062996+00', 'poll', 'stock', NULL);
INSERT INTO tandem.log VALUES (58, 58, '2026-12-24 09:46:46.066308+00', 'job', '', '34');
INSERT INTO tandem.log VALUES (59, 59, '2026-12-24 09:46:46.106962+00', 'state', 'stock', '[""]');
INSERT INTO tandem.log VALUES (60, 60, '2026-12-24 09:46:46.329915+00', 'job', '', '35');
INSERT INTO tandem.log VALUES (61, 61, '2026-12-24 09:46:46.347345+00', 'poll', 'closure.quote.4d4a2c6110f2174df345c55a', NULL);
INSERT INTO tandem.log VALUES (62, 62, '2026-12-24 09:46:46.350474+00', 'job', '', '35');
INSERT INTO tandem.log VALUES (63, 63, '2026-12-24 09:46:46.36431+00', 'job', '', '36');
INSERT INTO tandem.log VALUES (64, 64, '2026-12-24 09:46:46.378096+00', 'poll', 'closure.quote.be2c9bfbf2337ccc999d6186', NULL);
INSERT INTO tandem.log VALUES (65, 65, '2026-12-24 09:46:46.385886+00', 'job', '', '36');
INSERT INTO tandem.log VALUES (66, 66, '2026-12-24 09:46:46.611721+00', 'event', 'invoice:sent', '{"total":100}');
INSERT INTO tandem.log VALUES (67, 67, '2026-12-24 09:46:46.671008+00', 'job', '', '38');
INSERT INTO tandem.log VALUES (68, 68, '2026-12-24 09:46:46.682805+00', 'job', '', '37');
INSERT INTO tandem.log VALUES (69, 69, '2026-12-24 09:46:46.69351+00', 'job', '', '38');
INSERT INTO tandem.log VALUES (70, 70, '2026-12-24 09:46:46.697857+00', 'job', '', '38');
INSERT INTO tandem.log VALUES (71, 71, '2026-12-24 09:46:46.699853+00', 'job', '', '37');
INSERT INTO tandem.log VALUES (72, 72, '2026-12-24 09:46:46.747359+00', 'event', 'order:placed', '{"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2}}');
INSERT INTO tandem.log VALUES (73, 73, '2026-12-24 09:46:46.782185+00', 'state', 'doc.exact', NULL);
INSERT INTO tandem.log VALUES (74, 74, '2026-12-24 09:46:46.80216+00', 'state', 'doc.typed', NULL);
INSERT INTO tandem.log VALUES (75, 75, '2026-12-24 09:46:46.808582+00', 'state', 'doc.expiring', NULL);
INSERT INTO tandem.log VALUES (76, 76, '2026-12-24 09:46:46.812227+00', 'state', 'doc.deleted', NULL);
INSERT INTO tandem.log VALUES (77, 77, '2026-12-24 09:46:46.815079+00', 'state', 'doc.deleted', '[""]');
INSERT INTO tandem.log VALUES (78, 78, '2026-12-24 09:46:46.82027+00', 'state', 'doc.deleted', NULL);
INSERT INTO tandem.log VALUES (79, 79, '2026-12-24 09:46:46.966575+00', 'state', 'basket.1', NULL);
INSERT INTO tandem.log VALUES (80, 80, '2026-12-24 09:46:47.105533+00', 'component', '3acb305f5077c0f0c7faf3625abde254:cart:main', NULL);
INSERT INTO tandem.log VALUES (81, 81, '2026-12-24 09:46:47.120495+00', 'component', '6e39968ef3783ca5f5c61cb31ee96db3:cart:main', NULL);
INSERT INTO tandem.log VALUES (82, 82, '2026-12-24 09:46:47.204457+00', 'component', 'd656e814ea4c0710c40639ee01179694:cart:main', NULL);
INSERT INTO tandem.log VALUES (83, 83, '2026-12-24 09:46:47.219246+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (84, 84, '2026-12-24 09:46:47.235152+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (85, 85, '2026-12-24 09:46:47.236676+00', 'component', 'd656e814ea4c0710c40639ee01179694:cart:main', NULL);
INSERT INTO tandem.log VALUES (86, 86, '2026-12-24 09:46:47.247264+00', 'job', '', '9');
INSERT INTO tandem.log VALUES (87, 87, '2026-12-24 09:46:47.271321+00', 'job', '', '40');
INSERT INTO tandem.log VALUES (88, 88, '2026-12-24 09:46:47.28272+00', 'component', ':till:front', NULL);
INSERT INTO tandem.log VALUES (89, 89, '2026-12-24 09:46:47.308467+00', 'job', '', '40');
INSERT INTO tandem.log VALUES (90, 90, '2026-12-24 09:46:47.57997+00', 'state', 'votes.tea', NULL);
INSERT INTO tandem.log VALUES (91, 91, '2026-12-24 09:46:47.588955+00', 'component', 'bd24723ab694a02d6ff98184b9285080:cart:main', NULL);
INSERT INTO tandem.log VALUES (92, 92, '2026-12-24 09:46:47.884734+00', 'state', 'stuck.running', NULL);
INSERT INTO tandem.log VALUES (93, 93, '2026-12-24 09:46:47.901276+00', 'job', '', '43');
INSERT INTO tandem.log VALUES (94, 94, '2026-12-24 09:46:54.797621+00', 'state', 'stuck.running', NULL);
INSERT INTO tandem.log VALUES (95, 95, '2026-12-24 09:46:55.264358+00', 'job', '', '45');
INSERT INTO tandem.log VALUES (96, 96, '2026-12-24 09:46:55.291304+00', 'job', '', '46');
INSERT INTO tandem.log VALUES (97, 97, '2026-12-24 09:46:55.464236+00', 'job', '', '47');
INSERT INTO tandem.log VALUES (98, 98, '2026-12-24 09:46:55.63729+00', 'event', 'invoice:sent', '{"total":5}');
INSERT INTO tandem.log VALUES (99, 99, '2026-12-24 09:46:55.667097+00', 'event', 'invoice:sent', '{"total":200}');
INSERT INTO tandem.log VALUES (100, 100, '2026-12-24 09:46:55.703703+00', 'state', 'ledger.open', NULL);
INSERT INTO tandem.log VALUES (101, 101, '2026-12-24 09:46:55.93909+00', 'component', ':till:streamed', NULL);
INSERT INTO tandem.log_horizon VALUES (true, '2958af1b', 0, 0);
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
INSERT INTO tandem.node VALUES ('host:29951:a6a7', '{"circuits":{"backgroundJob":"closed","critical":"closed","database":"closed","development":"closed","externalService":"closed","failFast":"closed","outbound:127.0.0.1:18473":"closed","supplier":"closed","ui":"closed"},"counts":[{"operation":"job:http","calls":1,"successes":1,"retriedCalls":0,"attempts":1,"retries":1,"exceptions":{"HTTP008":1}},{"operation":"job:pack","calls":1,"successes":0,"retriedCalls":0,"attempts":1,"retries":0,"exceptions":{"InvalidOperationException":1}},{"operation":"job:ship","calls":2,"successes":2,"retriedCalls":0,"attempts":2,"retries":0,"exceptions":{}},{"operation":"job:tandem.alert","calls":0,"successes":0,"retriedCalls":0,"attempts":0,"retries":3,"exceptions":{"HTTP008":3}},{"operation":"job:tandem.group-errors","calls":9,"successes":9,"retriedCalls":0,"attempts":9,"retries":0,"exceptions":{}},{"operation":"job:tandem.poll","calls":10,"successes":9,"retriedCalls":1,"attempts":12,"retries":2,"exceptions":{"HTTP008":3}},{"operation":"outbound:127.0.0.1:18473","calls":12,"successes":5,"retriedCalls":0,"attempts":12,"retries":0,"exceptions":{"HTTP008":7}},{"operation":"supplier","calls":1,"successes":1,"retriedCalls":0,"attempts":1,"retries":0,"exceptions":{}}],"roles":"api,worker","workers":8,"version":"0.1.0","startedAt":"2026-12-24T09:46:39.2603149Z"}', '2026-12-24 09:46:47.810975+00');
INSERT INTO tandem.poll VALUES ('config.answer', 'config.answer', '{"interval":"1h","http":null,"sql":{"query":"SELECT 42 AS n","select":"0.n"},"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true}', NULL, 'ca1ad4a1e4cbc5b72ac0f696', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:46:33.869435+00', '2026-12-24 10:46:33.869435+00', NULL, NULL, 1, false, 0, 0, '73475cb40a568e8da8a045ce', NULL, '2026-12-24 09:46:42.73563+00', '2026-12-24 09:46:42.73563+00', NULL, 1, 0, 0, 0, 26.5488, 26.5488, 8394.046);
INSERT INTO tandem.poll VALUES ('plain', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/plain","method":null,"headers":null,"select":null},"timeout":"20s","retry":null,"event":null,"stopOnError":false,"enabled":true}', NULL, '9a1459b0f9b9bef96d2952e1', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:46:45.680787+00', '2026-12-24 10:46:45.680787+00', NULL, NULL, 29, false, 0, 0, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:46:45.760184+00', '2026-12-24 09:46:45.760184+00', NULL, 1, 0, 0, 0, 5.0469, 5.0469, 65.932);
INSERT INTO tandem.poll VALUES ('query', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/query?code=[redacted]","method":null,"headers":null,"select":null},"timeout":"20s","retry":null,"event":null,"stopOnError":false,"enabled":true}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizn73yGUlm8nKGEXmZD4WN0hVwvEOa8griUn8bJbJERO4PE00O0-jHVDxRqMiFM2hXzDgs_rXBL5vq9yUlGQGOoBCOs6yg-MgfGJWdJYzcjBcbpPZ3Z89t2DBPEXEUsDUq9aEf-wSrLjhJOfQonfRk3Y9zILflDxshx5lmimbTTK9oNj2cKjt6tFStvsPTZ2naZ_LCGi-SGxABy4D-cLlRO7mCppDXzrh9haNd7UoRnqyh7WAk-UtMm77h0kmjYnytVITq5gm_qiGRkJSaUdZjObvf5FHIwGdOV77pU2BWBST0gR_efs5Y_W6dfPozJy7SMFzKCs4CiWbjmE1IVtgvvsBn9YwVgSdOouaz7J0BPmIA', '7be7b86dc9e4f1097bf39f9f', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:46:45.792973+00', '2026-12-24 10:46:45.792973+00', NULL, NULL, 31, false, 0, 0, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:46:45.825984+00', '2026-12-24 09:46:45.825984+00', NULL, 1, 0, 0, 0, 1.8012, 1.8012, 29.653);
INSERT INTO tandem.poll VALUES ('config.declared', 'config.declared', '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/declared?code=[redacted]","method":null,"headers":{"Authorization":"[redacted]"},"select":null},"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizn08Yk0B_ERy4QhqgxVFB80lyJwf0Oqvgsz8kgISqhSAeBtsPZeNHkOYCJWTAGSZdwYsaZVNWSsBi_rtW9aAsiuhQlgGajhPbkYy9NGy3_Y40wyOXrrI_XvdHN_T66vR71sPQ96YQdfgR4qmgT7kb_VDg2kqT8BVtakWRARDspJvgGKLbP5HdPQqW3Vz6wghb4CSwaIEE0f7hezrHJcmt_4hWq7nXp2zA7v5rfWrQ8HXY0Z8XGABcfcAurgPGtZCP3dLipEC5t0qD8AjY044Gr77EbxAx-tsQwWUK_w6wht0UhGgioagRbtXonkUOD_LpMHbcouJ3kUTZzMFGjnKlnB5gqYdBincnA4KDJnpQem1NyNIwZhK7oJ3-CrPVc_2UFDcFFDTdAcKXmbjPqspS2w', '9c2c8ab065c689d23c1305db', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:46:39.013409+00', '2026-12-24 10:46:39.013409+00', NULL, NULL, 33, false, 1, 1, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:46:46.001427+00', '2026-12-24 09:46:46.001427+00', NULL, 4, 3, 0, 1, 573.8077000000001, 1.0424, 20.994);
INSERT INTO tandem.poll VALUES ('stock', 'stock', '{"interval":"1h","http":null,"timeout":null,"retry":{"strategy":"exponentialJitter"},"event":null,"stopOnError":false,"enabled":true}', NULL, 'ed1a6ebb10743e16608f9ff6', 1, '01:00:00', false, true, NULL, NULL, NULL, '2026-12-24 09:46:33.869435+00', NULL, '2026-12-24 09:46:46.085729+00', NULL, NULL, false, 1, 1, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:46:46.062866+00', '2026-12-24 09:46:46.062866+00', NULL, 2, 0, 0, 1, 385.2689, 3.9892, 14.601);
INSERT INTO tandem.poll VALUES ('closure.quote.4d4a2c6110f2174df345c55a', 'closure.quote', '{"interval":"1h","http":null,"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true,"arguments":{"size":"extraLarge","window":"90m"}}', NULL, 'ed1a6ebb10743e16608f9ff6', 1, '01:00:00', true, true, NULL, 'user:idp:ann', '2026-12-24 09:47:46.368029+00', '2026-12-24 09:46:46.2915+00', '2026-12-24 10:46:46.2915+00', NULL, NULL, 35, false, 0, 0, 'd5b8dd96dde7509307552e72', NULL, '2026-12-24 09:46:46.347249+00', '2026-12-24 09:46:46.347249+00', NULL, 1, 0, 0, 0, 8.6961, 8.6961, 40.345);
INSERT INTO tandem.poll VALUES ('sealed', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/sealed?token=[redacted]","method":null,"headers":{"authorization":"[redacted]"},"select":null},"timeout":"20s","retry":null,"event":null,"stopOnError":false,"enabled":true}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizk_M8Ktt0w6tyNJYWHbD2FRhkubU2bEe_-OJITMjWvilbg6R4wIyciVrJXmQV17KioHZHAhnF6X4OrGsVS0dPWjk69AUDDpYp3-un7pnNDSFi-6UkcSW03qh8qpscAfL9Fl-21Rqj6ml2HVwYfzByZcPeTWcpp-llJphlB_oGKMhCmMBgz8nEhRewzwA8DDC0YhcnjiwUwTSHVPqiwTdTRPga08iC2v88m0fNvTzUraSXgx5p6ydf_WixHOPoGJingHvYn4dlvh1GeoyMatjNtyfvAFgSGJbh_pWndXpVKw3aowgD_Bsq4-XWgAA2WjOn0V8G5rpKdLibEQHYlCQp-TtIGXNI8IeoJin3vz6aKuNDyKNo7cuACSKa1szDWKyad8wILtGZkMMM3Plb1fSLrpK7Dx2Z7p9wwreouEyh2-FQ', 'c429f73655d449533b67942c', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:46:45.854185+00', '2026-12-24 10:46:45.854185+00', NULL, NULL, 32, false, 0, 0, '6b86b273ff34fce19d6b804e', NULL, '2026-12-24 09:46:45.902335+00', '2026-12-24 09:46:45.902335+00', NULL, 1, 0, 0, 0, 25.7805, 25.7805, 21.351);
INSERT INTO tandem.poll VALUES ('closure.quote.be2c9bfbf2337ccc999d6186', 'closure.quote', '{"interval":"1h","http":null,"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true,"arguments":{"size":"extraLarge","window":"90m","user":"ann"}}', NULL, 'ed1a6ebb10743e16608f9ff6', 1, '01:00:00', true, true, 'user:idp:ann', 'user:idp:ann', '2026-12-24 09:47:46.373308+00', '2026-12-24 09:46:46.325172+00', '2026-12-24 10:46:46.325172+00', NULL, NULL, 36, false, 0, 0, 'a009fd9f8f7878047d69e767', NULL, '2026-12-24 09:46:46.377969+00', '2026-12-24 09:46:46.377969+00', NULL, 1, 0, 0, 0, 8.3993, 8.3993, 40.836);
INSERT INTO tandem.poll VALUES ('pending', NULL, '{"interval":"1h","http":{"url":"http://127.0.0.1:18473/down/pending","method":null,"headers":null,"select":null},"timeout":null,"retry":null,"event":null,"stopOnError":false,"enabled":true}', NULL, 'd5ce161b7d7f0aed89a36c19', 1, '01:00:00', true, true, NULL, NULL, NULL, '2026-12-24 09:46:47.94282+00', '2026-12-24 09:46:57.949418+00', '2026-12-24 09:46:47.94282+00', '2af5a242-97b8-4140-b7bb-7ca2ef352c5c', 44, false, 0, 0, NULL, NULL, NULL, NULL, NULL, 0, 0, 0, 0, 0, NULL, NULL);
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
INSERT INTO tandem.rate_window VALUES ('mount address:127.0.0.1', 1, '2026-12-25 09:46:47.191318+00');
INSERT INTO tandem.rate_window VALUES ('mount key:admin', 2, '2026-12-25 09:46:47.25783+00');
INSERT INTO tandem.schedule VALUES ('nightly', '{"job":{"kind":"http","args":{"url":"http://127.0.0.1:18473/schedules/nightly?token=[redacted]","headers":{"authorization":"[redacted]"}},"queue":"default"},"cron":"30 2 * * *","every":null,"timeZone":"Europe/Berlin","overlap":"queue","misfire":"catchUp","paused":true}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizk8GAOdCNAPQC8SH_R6PZ0B4RHDwp8Xb3fnFYC57tk2LpBo0QTB9-zzlgXRN_aLUUawlJIuTEAkogO30dKrKIrw4euddkeQJAvYeYoEUNLoQ01XNMz0kRDcRYoeihHv3-vMm4ZC0mq9aJLqR34xx-ccmkORt-DhkXXMSeCtMRkHZWBxLvWu9pSW9ljATN4jRsRhORZogl5u_jJ4zqojrQ_-s0DvgTAMSeqIEMFG-F0QuYc0NBdgiQJF-8IHfy1nSH7bZIV3OsNeZXi3U_4aylSA2x1FT67oFsb0skRrdqNA0f6pfiPEeoK7t6-I8MwMKpy7XhRJAPA3jw2Kkboax0uQ0EePLiS_UX8_ZfO7KuvboWRnyvYo5zrsHoB0ckxdeMCMMZZ0lEezcOLyp4JkzPkfji2KlLRnHB5doNp3CHgCP4tn56G6ku4PvGaSAsL62ZO2225wZkFKRH34pdi58X0A', '{"cron":"30 2 * * *","every":null,"timeZone":"Europe/Berlin"}', 'default', false, true, true, '2026-12-25 01:30:00+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schedule VALUES ('due', '{"job":{"kind":"http","args":{"url":"http://127.0.0.1:18473/schedules/due?token=[redacted]","headers":{"authorization":"[redacted]"}},"queue":"default"},"cron":null,"every":"9m","timeZone":null,"overlap":"skip","misfire":"runOnce","paused":false}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizk0bamDHLdflY3lRp_CIlv_26THaqYNok3dxasXhz3GscLWiTyTUiXWIT1RHBkx-w8zKxGwvyxlXW0FXoa2H-Ib_fBycDoosQsP4h-vUPR56YcFbskLQQ1gS2RqP913xT7MXSsvROtyZPfVtoKlRV-7oHmQZGTba3-Bx2cj9VFBEb1PIe22722N3VWYBgdK9Mc-I2t_GkILhgwY87jHzY3LyjK65JSIOoYFf1613lXHpfFGYIZxcIvxMWM_New0TB8wOaxen7bPudWCDH0CU2M7aCpgu4lVpSrmpksHj9w4FDdxU4RSDnl6VdY0r4FAAKIhFhGBSUsannU7VyfhM8YM_mXc2nJNsAkNQuN0jGDvdYbfpuDVTUTFQdTegzVQYASEMA-3IswcK_ZhUCXg3EOaj85XLjg-MqR83ERXfXKMXAvhmb96mGf8ozqvhC7Io0g', '{"cron":null,"every":"9m","timeZone":null}', 'default', false, false, false, '2026-12-24 09:55:45.645363+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schedule VALUES ('prefixed', '{"job":{"kind":"noop","queue":"prefixed","uniqueKey":"tandem.my-schedule"},"cron":null,"every":"9m","timeZone":null,"overlap":"skip","misfire":"runOnce","paused":false}', NULL, '{"cron":null,"every":"9m","timeZone":null}', 'prefixed', false, false, false, '2026-12-24 09:55:45.663045+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schedule VALUES ('declared', '{"job":{"kind":"ship","args":{"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"[redacted]","lineCount":2},"event":null}},"cron":null,"every":"1h","timeZone":null,"overlap":"skip","misfire":"runOnce","paused":false}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizlBNRne85FwI5g9t9n1nG7dH3vmxx40xVvarImPmtkf0prXKX1NbZJPwyAmulV7ZPVFjnMN7iP231PBssgZCxLElmhmEOC5y2B5fGHYOokAwW17KLFuUEBYNV9gbZRk33_w4txPhk1ROsUcivpnY3ZR5W75rHBvZtsIHzxODAjKMv1KRFBKM6t6GmASOot1VyU-XVAHZvCMT2olX3imL2M8hcbk4c2Wjrlq6cWMNPuvFiTgYgQAnh6b6z2aJsqHurY7EEI4_XMZOahuqcIHn7c9DuzYXgg0CwB3_kkMjZYFMSZFmzf31kYnRu8-Nxr17Bpe6Z5mZHQOJyrRG6OuCIhnKk_BmnoYwPc0lRKTefM-9P5gw2-PquwP65fEbhJfegxc6D1XfOZiU3Ncbcf8IzIwnM0UuALjsdHwMIKESYD0fPvQUxN6Gy2iIFgv_2n0FWWqEIfGLK1eSJFJ9DyfYN3hABmGPCNiNB-WsQj_fg1CrVaCUAWM6H0KUQq398OI_CeC2DaFaeadDkOPxFPeMoGZjvWI74WmPeLvl1ZGQFs_HZSGadii7dBZLIu9BmOPTvgEhGihXVBuVIHkmKJnV03xu8qHkCiSX-c1pmtZvZU83UbftTtZAHxoe8yTe4ZAN-zTluF3vl_5x2yYruTtkPgkdKvvTrFvo4AZdV9d-XsO7ZwuNzKQjV0NifO-jhuk5wiIFDvm95Jdp6efmE9kD47W1B8_qVgRYyuFDmlbIvgM1ynAB_ydyk4O7roEkiQi6YZrR9lZ3INiMVVojDqqvL0F2c72bHmXqPjyYPDHzMgK2kN10URHoD816IuRMSub8Y8', '{"cron":null,"every":"1h","timeZone":null}', 'shipping', true, false, true, '2026-12-24 10:46:51.377224+00', NULL, NULL, 0, NULL);
INSERT INTO tandem.schema_version VALUES (1, '2026-12-24 09:46:33.012381', 'API keys, Data Protection keys and idempotency records');
INSERT INTO tandem.schema_version VALUES (2, '2026-12-24 09:46:33.051087', 'State documents, the log and subscriptions');
INSERT INTO tandem.schema_version VALUES (3, '2026-12-24 09:46:33.081996', 'Queues, leases and locks beside Hangfire''s schema');
INSERT INTO tandem.schema_version VALUES (4, '2026-12-24 09:46:33.115953', 'Polls');
INSERT INTO tandem.schema_version VALUES (5, '2026-12-24 09:46:33.135064', 'The error inbox');
INSERT INTO tandem.schema_version VALUES (6, '2026-12-24 09:46:33.226626', 'What nodes report, and resets of circuit breakers');
INSERT INTO tandem.schema_version VALUES (7, '2026-12-24 09:46:33.238076', 'Schedules');
INSERT INTO tandem.schema_version VALUES (8, '2026-12-24 09:46:33.247515', 'Rate limits and uploads');
INSERT INTO tandem.state VALUES ('closed.failed', 1, 1, '2026-12-24 09:46:45.172292+00', NULL, 'true');
INSERT INTO tandem.state VALUES ('stock', 2, 1, '2026-12-24 09:46:46.106962+00', NULL, '2');
INSERT INTO tandem.state VALUES ('doc.exact', 1, 1, '2026-12-24 09:46:46.782185+00', NULL, '{"z":0.10,"a":[815289915557675120,1e400],"text":"Zoë\u0000","token":"kept"}');
INSERT INTO tandem.state VALUES ('doc.typed', 1, 1, '2026-12-24 09:46:46.80216+00', NULL, '{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2}');
INSERT INTO tandem.state VALUES ('doc.expiring', 1, 1, '2026-12-24 09:46:46.808582+00', '2026-12-24 09:51:46.808582+00', '1');
INSERT INTO tandem.state VALUES ('doc.deleted', 3, 1, '2026-12-24 09:46:46.82027+00', '2027-01-23 09:46:46.82027+00', NULL);
INSERT INTO tandem.state VALUES ('basket.1', 1, 1, '2026-12-24 09:46:46.966575+00', '2027-01-23 09:46:46.966575+00', '{"customer":"ann","lines":[2,3],"total":5}');
INSERT INTO tandem.state VALUES ('3acb305f5077c0f0c7faf3625abde254:cart:main', 2, 1, '2026-12-24 09:46:47.105533+00', '2027-01-23 09:46:47.105533+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizmDZrQ_QVk2PncjB0QSN6NcQqZWoNUS9u2mabIEJ_xF7ABNdTl9DMwA1lCXd21K5yOE8wFWKg8L3zvT497mw4S68Ki1IsoBKgUdSV2dul9dZw"}}}');
INSERT INTO tandem.state VALUES ('6e39968ef3783ca5f5c61cb31ee96db3:cart:main', 2, 1, '2026-12-24 09:46:47.120495+00', '2027-01-23 09:46:47.120495+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizn-dQkNxmVjVFI8ca8sVdoc3H8PiT-Nqc1e9tco3DcVidpG8L1SYmQ8D7SOQzgPst_0F610ppYhE0ntZp237sfo9BCSarc0y_ADuzHHO85FXw"}}}');
INSERT INTO tandem.state VALUES ('d656e814ea4c0710c40639ee01179694:cart:main', 2, 1, '2026-12-24 09:46:47.236676+00', '2027-01-23 09:46:47.204457+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizkWYsAYfGetfv_7CfmR08Ak_tLuFl0aFf3c1yc8nAeNTaPAZRhOPkZcLeUvptgRhz-UJQa1M24w5PheNGjXBxvtZHCkHiaw2XEAMRjTbmDrKw"}}}');
INSERT INTO tandem.state VALUES (':till:front', 2, 1, '2026-12-24 09:46:47.28272+00', '2027-01-23 09:46:47.28272+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state VALUES ('votes.tea', 1, 1, '2026-12-24 09:46:47.57997+00', NULL, '1');
INSERT INTO tandem.state VALUES ('bd24723ab694a02d6ff98184b9285080:cart:main', 2, 1, '2026-12-24 09:46:47.588955+00', '2027-01-23 09:46:47.588955+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizk0zOALHnERCtXBean7OpqAZH-lx8JFcNbI0GociYmEScJU65jBh2bsdusj0QqBpRBQE1RZsSJnNDNaWMGemGYjICGbU_MKwq4XbGy8GUUzmg"}}}');
INSERT INTO tandem.state VALUES ('stuck.running', 2, 1, '2026-12-24 09:46:54.797621+00', '2027-01-23 09:46:54.797621+00', NULL);
INSERT INTO tandem.state VALUES ('ledger.open', 1, 1, '2026-12-24 09:46:55.703703+00', NULL, '205');
INSERT INTO tandem.state VALUES (':till:streamed', 2, 1, '2026-12-24 09:46:55.93909+00', '2027-01-23 09:46:55.93909+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state_history VALUES ('closed.failed', 1, '2026-12-24 09:46:45.172617+00', 'true');
INSERT INTO tandem.state_history VALUES ('stock', 1, '2026-12-24 09:46:46.038323+00', '1');
INSERT INTO tandem.state_history VALUES ('stock', 2, '2026-12-24 09:46:46.107444+00', '2');
INSERT INTO tandem.state_history VALUES ('doc.exact', 1, '2026-12-24 09:46:46.782451+00', '{"z":0.10,"a":[815289915557675120,1e400],"text":"Zoë\u0000","token":"kept"}');
INSERT INTO tandem.state_history VALUES ('doc.typed', 1, '2026-12-24 09:46:46.802494+00', '{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2}');
INSERT INTO tandem.state_history VALUES ('doc.expiring', 1, '2026-12-24 09:46:46.808957+00', '1');
INSERT INTO tandem.state_history VALUES ('doc.deleted', 1, '2026-12-24 09:46:46.812331+00', '1');
INSERT INTO tandem.state_history VALUES ('doc.deleted', 2, '2026-12-24 09:46:46.815242+00', '2');
INSERT INTO tandem.state_history VALUES ('doc.deleted', 3, '2026-12-24 09:46:46.820466+00', NULL);
INSERT INTO tandem.state_history VALUES ('basket.1', 1, '2026-12-24 09:46:46.966775+00', '{"customer":"ann","lines":[2,3],"total":5}');
INSERT INTO tandem.state_history VALUES ('3acb305f5077c0f0c7faf3625abde254:cart:main', 1, '2026-12-24 09:46:47.105696+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('3acb305f5077c0f0c7faf3625abde254:cart:main', 2, '2026-12-24 09:46:47.105696+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizmDZrQ_QVk2PncjB0QSN6NcQqZWoNUS9u2mabIEJ_xF7ABNdTl9DMwA1lCXd21K5yOE8wFWKg8L3zvT497mw4S68Ki1IsoBKgUdSV2dul9dZw"}}}');
INSERT INTO tandem.state_history VALUES ('6e39968ef3783ca5f5c61cb31ee96db3:cart:main', 1, '2026-12-24 09:46:47.120678+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('6e39968ef3783ca5f5c61cb31ee96db3:cart:main', 2, '2026-12-24 09:46:47.120678+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizn-dQkNxmVjVFI8ca8sVdoc3H8PiT-Nqc1e9tco3DcVidpG8L1SYmQ8D7SOQzgPst_0F610ppYhE0ntZp237sfo9BCSarc0y_ADuzHHO85FXw"}}}');
INSERT INTO tandem.state_history VALUES ('d656e814ea4c0710c40639ee01179694:cart:main', 1, '2026-12-24 09:46:47.204599+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('d656e814ea4c0710c40639ee01179694:cart:main', 2, '2026-12-24 09:46:47.236815+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizkWYsAYfGetfv_7CfmR08Ak_tLuFl0aFf3c1yc8nAeNTaPAZRhOPkZcLeUvptgRhz-UJQa1M24w5PheNGjXBxvtZHCkHiaw2XEAMRjTbmDrKw"}}}');
INSERT INTO tandem.state_history VALUES (':till:front', 1, '2026-12-24 09:46:47.282899+00', '{"v":1,"state":{"count":100}}');
INSERT INTO tandem.state_history VALUES (':till:front', 2, '2026-12-24 09:46:47.282899+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state_history VALUES ('votes.tea', 1, '2026-12-24 09:46:47.580108+00', '1');
INSERT INTO tandem.state_history VALUES ('bd24723ab694a02d6ff98184b9285080:cart:main', 1, '2026-12-24 09:46:47.589073+00', '{"v":2,"state":{"count":0,"order":null,"voucher":null}}');
INSERT INTO tandem.state_history VALUES ('bd24723ab694a02d6ff98184b9285080:cart:main', 2, '2026-12-24 09:46:47.589073+00', '{"v":2,"state":{"count":1,"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"not-a-secret","lineCount":2},"voucher":{"$sealed":"CfDJ8JKCu0WgtRJHh2LQvcZWizk0zOALHnERCtXBean7OpqAZH-lx8JFcNbI0GociYmEScJU65jBh2bsdusj0QqBpRBQE1RZsSJnNDNaWMGemGYjICGbU_MKwq4XbGy8GUUzmg"}}}');
INSERT INTO tandem.state_history VALUES ('stuck.running', 1, '2026-12-24 09:46:47.884842+00', 'true');
INSERT INTO tandem.state_history VALUES ('stuck.running', 2, '2026-12-24 09:46:54.79816+00', NULL);
INSERT INTO tandem.state_history VALUES ('ledger.open', 1, '2026-12-24 09:46:55.703929+00', '205');
INSERT INTO tandem.state_history VALUES (':till:streamed', 1, '2026-12-24 09:46:55.939282+00', '{"v":1,"state":{"count":100}}');
INSERT INTO tandem.state_history VALUES (':till:streamed', 2, '2026-12-24 09:46:55.939282+00', '{"v":1,"state":{"count":102}}');
INSERT INTO tandem.state_rule VALUES ('basket.*', '{"pattern":"basket.*","initial":{"lines":[]},"schema":{"lines.*":["required","integer"]},"readOnly":["customer"],"derived":{"total":{"sum":["lines.*"]}},"history":3,"ttl":"30d"}');
INSERT INTO tandem.state_rule_revision VALUES (true, 1);
INSERT INTO tandem.subscription VALUES ('large', '{"events":"invoice:*","job":{"kind":"http","args":{"url":"http://127.0.0.1:18473/events/large?token=[redacted]","headers":{"authorization":"[redacted]"}},"queue":"default"},"where":{"total":{"$gte":100}}}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizlc3H7yoeMoW8hwLijCPmMC3KBMvz8VuL7-l7ZjzEdJo2LmKn3fJqyCiI1uXgb8os-yTsGLshivQyM6tlnaQrLC3e72cUuMwBv-BhhkPppd1ipdiWRK95KDtCKNGKRFUrU4YbKnsvCA_PvvHN5rs0ctSwxxQBUzytRac3qQBv6JcJo2PcByAtHIxh42TuhW-iwxR6W2DkC7KbSiak7MbRe6UWofZ1btiRKSgGsLPCHSES3tqho2CgiYr8R_PUDYHJCmPCmcNc2lgjuRo9hHUbbK6DJYHknT0QgKHDUOkAXGP2G05eMfjeLi54hJK-C8C4NLkRNQByBbtuiOHOA_BR2xNu1-gLS-9gYzgqWZzWYYumeC0cfHeMMHoZp5cFeqNQw', 72);
INSERT INTO tandem.subscription VALUES ('typed', '{"events":"invoice:*","job":{"kind":"ship","args":{"order":{"id":"00000000-0000-4000-8000-000000000001","customer":"Zoë <\"茶\"> & 🫖","size":"extraLarge","total":19.90,"serial":9007199254740993,"placedAt":"2020-02-29T09:30:00+02:00","due":"2020-03-01","window":"90m","label":"AAH/","lines":[{"sku":"tea","qty":2},{"sku":"pot","qty":1}],"stock":{"North Hall":3},"payment":{"$type":"card","brand":"debit"},"note":null,"apiKey":"[redacted]","lineCount":2},"event":null},"queue":"subscribed"},"where":null}', 'CfDJ8JKCu0WgtRJHh2LQvcZWizlU1PgOaHwftG0d5XXlJtQx5o1sT-yYaG5ImzuCtOJwCpst-y7Bjnrc-Vz9FPo3zckTUWU2NZ8ni5kgDDg0CkzrB4fJ7Dw99a-lrz0fGVRk-yiopR-uuUVS1oCwC5X3AR8BA49AFpVh8B7touQBXxDg9ss9-i-_eKd-sS4mMz_UEQSU62SMDSLvijSfGqF9ZagO-cXQnB6VXjduD54FLO8kSQPTtuv-GYfDcHuztSooimT9sx2VDNMbxo6TirSsu5gUKMP8HwoQsRYz9VhZEYiQZ0iI37nTaoRypuvFXOHtzzqNTtZA8fjKZweRFs1ARvvwIe7UqQlPJ6QlzRc5j35FP2T2MYFETZh38EMdLKcqxSKFpQdjQQno4AhNWhG16VHDgDlIOcZFYL4wXe4gbG3QIHQVFg5RZ4XrUx346dnPYalxrsMoLcydREKrY3wv46Ny0R5ET0a1HmX6PE1HGgr9adHFJfcN1gGqATjX1KtdAhkRQcmRcNdn_PXP31ricsGXLN8a4pOlC-YJhr_rFsKEtIAPOE8ihfOsfu583pX-IGJBZVgKIvBbX661o1645z212z1ItiPrgSqjt1TY8dL9Vdo1vrn_2sQBr1-WZH1PCSwJMOVidSyVfo_6_jXMWEIDAfQ5djRmEdGExFy-B1fQ4B56tbE7U94BBI-h1sCgUBsRXKH37UTpTAQ99sqH8qW_Ze-w36tf7pSGkB-p8g3je86q9D2ztMyCAn_WuphkNOFH9h6M04Gb7ojRvqpKLeQ', 72);
INSERT INTO tandem.upload VALUES ('c1c5d0f0-49a1-46a6-b897-445269625543', '3acb305f5077c0f0c7faf3625abde254:cart:main', 'key:admin', 'key:admin', 9, 9, 'filename bGlzdC50eHQ=', 'list.txt', 'text/plain', 'quarantined', '2026-12-25 09:46:47.361085+00');
INSERT INTO tandem.upload VALUES ('41d3ee57-87cd-46e4-9d93-e078b308534d', '3acb305f5077c0f0c7faf3625abde254:cart:main', 'key:admin', 'key:admin', 9, 5, 'filename bGlzdC50eHQ=', 'list.txt', NULL, 'receiving', '2026-12-25 09:46:47.415375+00');
INSERT INTO tandem.upload_chunk VALUES ('c1c5d0f0-49a1-46a6-b897-445269625543', 0, '\x677265656e20746561');
INSERT INTO tandem.upload_chunk VALUES ('41d3ee57-87cd-46e4-9d93-e078b308534d', 0, '\x626c61636b');
SELECT pg_catalog.setval('hangfire.aggregatedcounter_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.counter_id_seq', 70, true);
SELECT pg_catalog.setval('hangfire.hash_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.job_id_seq', 47, true);
SELECT pg_catalog.setval('hangfire.jobparameter_id_seq', 10, true);
SELECT pg_catalog.setval('hangfire.jobqueue_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.list_id_seq', 1, false);
SELECT pg_catalog.setval('hangfire.set_id_seq', 10, true);
SELECT pg_catalog.setval('hangfire.state_id_seq', 116, true);
SELECT pg_catalog.setval('public.products_id_seq', 1, false);
SELECT pg_catalog.setval('tandem.api_key_id_seq', 2, true);
SELECT pg_catalog.setval('tandem.error_event_number_seq', 23, true);
SELECT pg_catalog.setval('tandem.error_pattern_id_seq', 18, true);
SELECT pg_catalog.setval('tandem.job_batch_id_seq', 1, true);
SELECT pg_catalog.setval('tandem.key_change_id_seq', 1, true);
SELECT pg_catalog.setval('tandem.key_ring_id_seq', 1, true);
SELECT pg_catalog.setval('tandem.log_inbox_id_seq', 101, true);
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
