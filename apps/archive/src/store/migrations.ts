import type { Migrations } from '#storage';

const ID = 'id serial PRIMARY KEY';
const DOCUMENT = 'document_id int NOT NULL REFERENCES archive_documents ON DELETE CASCADE';
const LABEL = 'int REFERENCES archive_labels ON DELETE SET NULL';

export const ARCHIVE_MIGRATIONS: Migrations = {
  part: 'archive',
  steps: [
    `CREATE TABLE archive_state (version bigint NOT NULL);
     INSERT INTO archive_state VALUES (0);
     CREATE TABLE archive_keys (secret_id text PRIMARY KEY, wrapped bytea NOT NULL);

     CREATE TABLE archive_users (${ID},
       username text NOT NULL,
       password_hash text NOT NULL,
       role text NOT NULL,
       all_patients boolean NOT NULL CHECK (all_patients OR role <> 'admin'),
       is_active boolean NOT NULL DEFAULT true,
       date_joined timestamptz NOT NULL DEFAULT now());
     CREATE UNIQUE INDEX archive_unique_username ON archive_users (lower(username));
     CREATE TABLE archive_tokens (${ID},
       user_id int NOT NULL REFERENCES archive_users,
       hash bytea NOT NULL UNIQUE,
       kind text NOT NULL,
       name text NOT NULL,
       created timestamptz NOT NULL DEFAULT now(),
       expires_at timestamptz);

     CREATE TABLE archive_patients (${ID}, clinic_id text NOT NULL, date_of_birth date NOT NULL, name text NOT NULL);
     CREATE INDEX ON archive_patients (clinic_id);
     CREATE TABLE archive_identities (
       clinic_id text,
       date_of_birth date,
       initials text,
       patient_id int NOT NULL REFERENCES archive_patients ON DELETE CASCADE,
       CONSTRAINT archive_unique_clinic_id PRIMARY KEY (clinic_id, date_of_birth));
     CREATE INDEX ON archive_identities (date_of_birth);
     CREATE INDEX ON archive_identities (patient_id);
     CREATE TABLE archive_grants (
       user_id int REFERENCES archive_users,
       patient_id int REFERENCES archive_patients ON DELETE CASCADE,
       PRIMARY KEY (user_id, patient_id));

     CREATE TABLE archive_labels (${ID},
       kind text NOT NULL,
       name text NOT NULL,
       owner_id int REFERENCES archive_users,
       match text NOT NULL DEFAULT '',
       matching_algorithm int NOT NULL DEFAULT 1,
       is_insensitive boolean NOT NULL DEFAULT true,
       color text NOT NULL DEFAULT '#a6cee3',
       is_inbox_tag boolean NOT NULL DEFAULT false,
       parent_id ${LABEL},
       path text NOT NULL DEFAULT '');
     CREATE UNIQUE INDEX archive_unique_name ON archive_labels (kind, coalesce(owner_id, 0), name);
     CREATE TABLE archive_custom_fields (${ID}, name text NOT NULL, data_type text NOT NULL, extra_data jsonb);
     CREATE UNIQUE INDEX archive_unique_name_of_field ON archive_custom_fields (name);

     CREATE TABLE archive_documents (${ID},
       title text NOT NULL,
       content text NOT NULL DEFAULT '',
       search tsvector NOT NULL DEFAULT '',
       created date NOT NULL DEFAULT current_date,
       created_by_hand boolean NOT NULL DEFAULT false,
       added timestamptz NOT NULL DEFAULT now(),
       modified timestamptz NOT NULL DEFAULT now(),
       deleted_at timestamptz,
       correspondent_id ${LABEL},
       document_type_id ${LABEL},
       storage_path_id ${LABEL},
       archive_serial_number bigint CONSTRAINT archive_unique_archive_serial_number UNIQUE,
       owner_id int REFERENCES archive_users,
       original_filename text NOT NULL,
       mime_type text NOT NULL,
       size int NOT NULL,
       checksum text NOT NULL,
       sha256 text NOT NULL,
       page_count int,
       patient_id int REFERENCES archive_patients,
       result json,
       first_reading json,
       review_reasons text[] NOT NULL DEFAULT '{}',
       reviewed_by int REFERENCES archive_users,
       reviewed_at timestamptz);
     CREATE INDEX ON archive_documents (created, id) WHERE deleted_at IS NULL;
     CREATE INDEX ON archive_documents (added, id) WHERE deleted_at IS NULL;
     CREATE INDEX ON archive_documents (deleted_at) WHERE deleted_at IS NOT NULL;
     CREATE INDEX ON archive_documents (id) WHERE review_reasons <> '{}';
     CREATE INDEX ON archive_documents USING gin (search) WITH (gin_pending_list_limit = 256);
     CREATE INDEX ON archive_documents (sha256);
     CREATE INDEX ON archive_documents (patient_id, owner_id);
     CREATE INDEX ON archive_documents (correspondent_id);
     CREATE INDEX ON archive_documents (document_type_id);
     CREATE INDEX ON archive_documents (storage_path_id);

     CREATE TABLE archive_files (${DOCUMENT} PRIMARY KEY, format smallint NOT NULL, original bytea NOT NULL, thumbnail bytea);
     ALTER TABLE archive_files ALTER original SET STORAGE EXTERNAL;
     CREATE TABLE archive_document_tags (${DOCUMENT},
       tag_id int REFERENCES archive_labels ON DELETE CASCADE,
       PRIMARY KEY (document_id, tag_id));
     CREATE INDEX ON archive_document_tags (tag_id);
     CREATE TABLE archive_field_values (${DOCUMENT},
       field_id int REFERENCES archive_custom_fields ON DELETE CASCADE,
       value jsonb,
       PRIMARY KEY (document_id, field_id));
     CREATE INDEX ON archive_field_values (field_id);
     CREATE TABLE archive_notes (${ID}, ${DOCUMENT},
       user_id int NOT NULL REFERENCES archive_users,
       note text NOT NULL,
       created timestamptz NOT NULL DEFAULT now());
     CREATE INDEX ON archive_notes (document_id);
     CREATE TABLE archive_shares (origin text PRIMARY KEY, ${DOCUMENT});
     CREATE INDEX ON archive_shares (document_id);

     CREATE TABLE archive_tasks (${ID},
       task_id uuid NOT NULL UNIQUE DEFAULT gen_random_uuid(),
       document_id int REFERENCES archive_documents ON DELETE CASCADE,
       owner_id int REFERENCES archive_users,
       filename text NOT NULL,
       type text NOT NULL DEFAULT 'auto_task',
       status text NOT NULL DEFAULT 'PENDING',
       result text,
       stages jsonb NOT NULL DEFAULT '[]',
       starts int NOT NULL DEFAULT 0,
       acknowledged boolean NOT NULL DEFAULT false,
       date_created timestamptz NOT NULL DEFAULT now(),
       date_done timestamptz);
     CREATE INDEX ON archive_tasks (document_id);
     CREATE INDEX ON archive_tasks (id) WHERE date_done IS NULL;

     CREATE TABLE archive_audit (
       id bigserial PRIMARY KEY,
       at timestamptz NOT NULL DEFAULT now(),
       user_id int REFERENCES archive_users,
       address text,
       action text NOT NULL,
       subject jsonb NOT NULL);
     CREATE FUNCTION archive_refuse_change() RETURNS trigger AS $$
     BEGIN RAISE EXCEPTION 'The audit log cannot be changed.'; END $$ LANGUAGE plpgsql;
     CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON archive_audit
       FOR EACH STATEMENT EXECUTE FUNCTION archive_refuse_change();`,

    // Trigrams, so that part of a name is found by an index. pg_trgm would need a privilege, and follows the locale.
    `CREATE FUNCTION archive_trigrams(clinic_id text, name text, born date) RETURNS text[]
     LANGUAGE plpgsql IMMUTABLE COST 1000 AS $$
     DECLARE about text := lower(concat_ws(' ', clinic_id, name, to_char(born, 'YYYY-MM-DD')) COLLATE "C");
     BEGIN RETURN ARRAY(SELECT substr(about, n, 3) FROM generate_series(1, length(about) - 2) n); END $$;
     CREATE INDEX ON archive_patients USING gin (archive_trigrams(clinic_id, name, date_of_birth)) WITH (fastupdate = off);`,
  ],
};
