-- Sends a hint with the commit of a transaction that is not Pinwork's own, and says whether it will. It never waits.
--
-- NOTIFY takes a server-wide lock at commit, so of the open transactions that began in the same 50 ms, only one carries
-- a topic's hint. Listeners repeat it for the others, which commit at about the same time. Since the lock is for those
-- 50 ms only, a transaction that stays open silences no later one. It takes at most 64 locks, however many its topics.
CREATE OR REPLACE FUNCTION pinwork.hint_at_commit(p_topic text) RETURNS boolean LANGUAGE plpgsql AS $$
DECLARE
  v_period bigint := floor(extract(epoch FROM transaction_timestamp()) * 20);
  v_share  bigint := hashtextextended(p_topic COLLATE "C", v_period) & 63;
BEGIN
  IF NOT pg_try_advisory_xact_lock(hashtextextended('pinwork.hints', v_period * 64 + v_share)) THEN
    RETURN false;
  END IF;
  -- Postgres would refuse the commit once a listener that is stuck has filled its queue.
  IF pg_notification_queue_usage() > 0.5 THEN
    RETURN false;
  END IF;
  PERFORM pg_notify('pinwork', 'shared ' || p_topic);
  RETURN true;
END
$$;
