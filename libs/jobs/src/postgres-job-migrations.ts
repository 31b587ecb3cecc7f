import type { Migrations } from '#storage';

// `job_totals` has one row. It is the lock for admission and holds the backlog, so that nothing has to be counted.
export const JOB_MIGRATIONS: Migrations = {
  part: 'jobs',
  steps: [
    `CREATE TABLE jobs (
       ref text PRIMARY KEY,
       run text NOT NULL,
       status text NOT NULL,
       account jsonb NOT NULL,
       deadline bigint NOT NULL,
       outcome bytea,
       forget_at bigint NOT NULL);
     CREATE INDEX ON jobs (forget_at);

     CREATE TABLE job_work (
       run text PRIMARY KEY,
       owner text NOT NULL,
       erase_at bigint NOT NULL,
       ticket bytea NOT NULL,
       upload bytea NOT NULL);
     ALTER TABLE job_work ALTER upload SET STORAGE EXTERNAL;
     CREATE INDEX ON job_work (owner);

     CREATE TABLE job_notes (
       run text REFERENCES job_work ON DELETE CASCADE,
       name text,
       value bytea NOT NULL,
       PRIMARY KEY (run, name));

     CREATE TABLE job_totals (jobs int NOT NULL, bytes bigint NOT NULL, gemini_paused_until bigint NOT NULL);
     INSERT INTO job_totals VALUES (0, 0, 0);

     CREATE FUNCTION job_work_erased() RETURNS trigger AS $$
     BEGIN
       UPDATE job_totals SET jobs = jobs - 1, bytes = bytes - octet_length(OLD.upload);
       RETURN NULL;
     END $$ LANGUAGE plpgsql;
     CREATE TRIGGER erased AFTER DELETE ON job_work FOR EACH ROW EXECUTE FUNCTION job_work_erased();

     CREATE FUNCTION job_create(p_ref text, p_run text, p_owner text, p_account jsonb, p_deadline bigint,
                                p_erase_at bigint, p_forget_at bigint, p_ticket bytea, p_upload bytea,
                                p_room jsonb, p_max_rank int) RETURNS jsonb AS $$
     DECLARE totals job_totals; rank int; room jsonb;
     BEGIN
       SELECT * INTO totals FROM job_totals FOR UPDATE;
       IF EXISTS (SELECT FROM jobs WHERE ref = p_ref AND status NOT IN ('failed', 'cancelled')) THEN
         RETURN '"exists"';
       END IF;
       SELECT count(*) INTO rank FROM (SELECT FROM job_work WHERE owner = p_owner LIMIT p_max_rank) AS open;
       room := p_room -> CASE WHEN rank < (p_room ->> 'expressRanks')::int THEN 'express' ELSE 'ordinary' END;
       IF totals.jobs >= (room ->> 'jobs')::numeric
          OR totals.bytes + octet_length(p_upload) > (room ->> 'bytes')::numeric THEN
         RETURN '"full"';
       END IF;
       DELETE FROM jobs WHERE ref = p_ref;
       INSERT INTO jobs VALUES (p_ref, p_run, 'queued', p_account, p_deadline, NULL, p_forget_at);
       INSERT INTO job_work VALUES (p_run, p_owner, p_erase_at, p_ticket, p_upload);
       UPDATE job_totals SET jobs = jobs + 1, bytes = bytes + octet_length(p_upload);
       RETURN jsonb_build_object('rank', rank);
     END $$ LANGUAGE plpgsql;`,
  ],
};
