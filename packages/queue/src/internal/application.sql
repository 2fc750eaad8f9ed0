-- An application's id, held against deletion. The default one is never deleted, and so is spared the lock.
CREATE OR REPLACE FUNCTION pinwork.hold_application(p_app text) RETURNS integer LANGUAGE plpgsql AS $$
BEGIN
  IF p_app = 'default' THEN
    RETURN (SELECT id FROM pinwork.applications WHERE name = p_app);
  END IF;
  RETURN (SELECT id FROM pinwork.applications WHERE name = p_app FOR KEY SHARE);
END
$$;

-- The unfinished go first: a job that finishes meanwhile is then seen by the second statement.
CREATE OR REPLACE FUNCTION pinwork.remove_application_jobs() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  DELETE FROM pinwork.jobs WHERE app_id = OLD.id;
  DELETE FROM pinwork.finished_jobs WHERE app_id = OLD.id;
  DELETE FROM pinwork.job_dependencies WHERE app_id = OLD.id;
  DELETE FROM pinwork.job_steps WHERE app_id = OLD.id;
  RETURN OLD;
END
$$;

CREATE OR REPLACE TRIGGER remove_jobs BEFORE DELETE ON pinwork.applications
FOR EACH ROW EXECUTE FUNCTION pinwork.remove_application_jobs();
