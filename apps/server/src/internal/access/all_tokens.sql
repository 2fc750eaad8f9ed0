-- Every token: those that release 1 also honours, and the workers' tokens with limits that it must not see.
CREATE OR REPLACE VIEW pinwork.all_tokens AS
SELECT id, created_at, expires_at, app_id, role, digest, name, NULL::text[] AS queues FROM pinwork.tokens
UNION ALL
SELECT id, created_at, expires_at, app_id, 'worker', digest, name, queues FROM pinwork.worker_tokens;
