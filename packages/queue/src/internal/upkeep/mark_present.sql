-- Notes that some process fires schedules. It writes only if no other has just done so.
CREATE OR REPLACE FUNCTION pinwork.mark_present() RETURNS void LANGUAGE plpgsql AS $$
BEGIN
  INSERT INTO pinwork.last_maintenance (last_seen_at)
  SELECT now() WHERE NOT EXISTS (SELECT FROM pinwork.last_maintenance WHERE last_seen_at > now() - interval '4 seconds')
  ON CONFLICT (singleton) DO UPDATE SET last_seen_at = excluded.last_seen_at;
END
$$;
