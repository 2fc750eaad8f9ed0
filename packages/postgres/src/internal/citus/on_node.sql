-- These are called only in a partition on Citus. routines.ts tells how.

-- Whether this node has the partition. For a caller that `p_writes`, it then stays here until the transaction ends:
-- the lock is the one that Citus takes for a write of its own, and a move waits for it.
CREATE OR REPLACE FUNCTION pinwork.enter_partition(p_first_shard bigint, p_writes boolean) RETURNS boolean
LANGUAGE plpgsql SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF current_setting('pinwork_partition.entered', true) = 'pinwork' THEN
    RETURN true;
  END IF;
  IF p_writes THEN
    PERFORM lock_shard_metadata(5, ARRAY[p_first_shard]);
  END IF;
  PERFORM FROM pg_dist_placement JOIN pg_dist_local_group USING (groupid) WHERE shardid = p_first_shard;
  IF NOT FOUND OR NOT p_writes THEN
    RETURN FOUND;
  END IF;

  -- A snapshot from before the lock would not show a move. Locking the row fails if there has been one.
  IF current_setting('transaction_isolation') <> 'read committed' THEN
    PERFORM FROM pg_dist_placement WHERE shardid = p_first_shard FOR SHARE;
  END IF;
  IF NOT pinwork.has_numbers((SELECT numbers_from FROM pinwork.this_partition)) THEN
    PERFORM pinwork.start_numbers();
  END IF;
  PERFORM set_config('pinwork_partition.entered', 'pinwork', true);
  RETURN true;
END
$$;

-- Whether this node's sequence is in the first half of the present block, which has ten billion numbers.
CREATE OR REPLACE FUNCTION pinwork.has_numbers(p_from bigint) RETURNS boolean LANGUAGE plpgsql AS $$
BEGIN
  RETURN coalesce(pg_sequence_last_value(to_regclass('pinwork.job_numbers')) - p_from BETWEEN 0 AND 5000000000, false);
END
$$;

-- Starts the next block, which is above every number that any node has given. So ids go on rising after a move.
CREATE OR REPLACE FUNCTION pinwork.start_numbers() RETURNS void LANGUAGE plpgsql AS $$
DECLARE
  v_propagation text := current_setting('citus.enable_ddl_propagation');
  v_from        bigint;
BEGIN
  SELECT numbers_from INTO v_from FROM pinwork.this_partition FOR UPDATE;
  IF pinwork.has_numbers(v_from) THEN
    RETURN;
  END IF;
  IF to_regclass('pinwork.job_numbers') IS NULL THEN
    PERFORM set_config('citus.enable_ddl_propagation', 'off', true);
    CREATE SEQUENCE pinwork.job_numbers;
    GRANT USAGE ON SEQUENCE pinwork.job_numbers TO PUBLIC;
    PERFORM set_config('citus.enable_ddl_propagation', v_propagation, true);
  END IF;
  UPDATE pinwork.this_partition SET numbers_from = v_from + 10000000000 RETURNING numbers_from INTO v_from;
  IF v_from % 100000000000000 >= 99990000000000 THEN
    RAISE sequence_generator_limit_exceeded USING MESSAGE = 'The partition pinwork has run out of ids';
  END IF;
  -- It is there already if the last call was rolled back.
  IF NOT pinwork.has_numbers(v_from) THEN
    PERFORM setval('pinwork.job_numbers', v_from);
  END IF;
END
$$;

-- The defaults of the columns that are identities elsewhere.
CREATE OR REPLACE FUNCTION pinwork.next_number() RETURNS bigint LANGUAGE plpgsql AS $$
BEGIN
  RETURN nextval('pinwork.job_numbers');
END
$$;

CREATE OR REPLACE FUNCTION pinwork.next_app_id() RETURNS integer LANGUAGE plpgsql AS $$
DECLARE
  v_id integer;
BEGIN
  UPDATE pinwork.this_partition SET last_app_id = last_app_id + 1 RETURNING last_app_id INTO v_id;
  RETURN v_id;
END
$$;

-- Does nothing but pass through its gate. A transaction calls it first, since a move would not wait for its row locks.
CREATE OR REPLACE FUNCTION pinwork.hold_partition() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  PERFORM FROM pinwork.this_partition;
END
$$;

-- Postgres cannot prepare a transaction that has sent a NOTIFY, and Citus may prepare any that it has opened.
CREATE OR REPLACE FUNCTION pinwork.notify_unless_prepared(p_channel text, p_payload text) RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  IF current_setting('application_name') NOT LIKE 'citus_internal%' THEN
    PERFORM pg_notify(p_channel, p_payload);
  END IF;
END
$$;
