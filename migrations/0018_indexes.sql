-- Indexes on tables that may be large and busy.

-- The ready jobs of queues that limit their groups. Its first column is pinwork.turn_key, and its condition pinwork.awaits_turn.
CREATE INDEX CONCURRENTLY jobs_by_group ON pinwork.jobs (
  (queue || ' ' || length(kind)::text || ' ' || kind || ' ' || version::text || ' ' || (2000 - priority)::text
    || (app_id + 10000000000)::text || coalesce(group_key, '')),
  run_at, id
)
WITH (deduplicate_items = off) WHERE CASE WHEN lane < 0 THEN stage END = 'ready';

-- The ready jobs of the other queues, whatever their lane and kind. Its condition is pinwork.is_in_order.
CREATE INDEX CONCURRENTLY jobs_in_order ON pinwork.jobs (queue, (-priority), run_at, id)
WITH (deduplicate_items = off) WHERE CASE WHEN lane >= 0 THEN stage END = 'ready';

-- The jobs on canaries' candidates. No other job is ever in these.
CREATE INDEX CONCURRENTLY jobs_on_candidate ON pinwork.jobs (canary_id, stage) WHERE on_candidate;
CREATE INDEX CONCURRENTLY finished_jobs_on_candidate ON pinwork.finished_jobs (state, canary_id) WHERE on_candidate AND state <> 'completed';
