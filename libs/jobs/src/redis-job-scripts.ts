import { RedisScript } from '#storage';
import { MAX_RANK } from './job-store.js';

// `open` scores each unfinished job, as "run:bytes", by the moment it is erased; `bytes` is their sum.
const CLOSE = `
  local function close(open, bytes, entry)
    if redis.call('ZREM', open, entry) == 1 then redis.call('DECRBY', bytes, string.match(entry, ':(%d+)$')) end
  end
  local function closeLapsed(open, bytes, now)
    for _, entry in ipairs(redis.call('ZRANGEBYSCORE', open, '-inf', now, 'LIMIT', 0, 1000)) do
      close(open, bytes, entry)
    end
  end`;

const IS_OPEN = `
  local function isOpen(job, run)
    local current, status = unpack(redis.call('HMGET', job, 'run', 'status'))
    return current == run and (status == 'queued' or status == 'running'), status
  end`;

export const EXISTS = -1;
export const FULL = -2;

export const CREATE = new RedisScript<number>(`${CLOSE}
  local job, work, open, bytes, owner = unpack(KEYS)
  local run, account, deadline, eraseAt, forgetAt, size, now = unpack(ARGV)
  local room = cjson.decode(ARGV[8])
  local status = redis.call('HGET', job, 'status')
  if status and status ~= 'failed' and status ~= 'cancelled' then
    redis.call('DEL', work)
    return ${EXISTS}
  end
  closeLapsed(open, bytes, now)
  redis.call('ZREMRANGEBYSCORE', owner, '-inf', now)
  local rank = math.min(redis.call('ZCARD', owner), ${MAX_RANK})
  local limit = rank < room.expressRanks and room.express or room.ordinary
  if redis.call('ZCARD', open) >= limit.jobs or (redis.call('GET', bytes) or 0) + size > limit.bytes then
    redis.call('DEL', work)
    return ${FULL}
  end
  local entry = run .. ':' .. size
  redis.call('DEL', job)
  redis.call('HSET', job, 'run', run, 'status', 'queued', 'account', account, 'deadline', deadline,
    'entry', entry, 'owner', owner)
  redis.call('PEXPIREAT', job, forgetAt)
  redis.call('PEXPIREAT', work, eraseAt)
  redis.call('ZADD', open, eraseAt, entry)
  redis.call('INCRBY', bytes, size)
  redis.call('ZADD', owner, eraseAt, entry)
  redis.call('PEXPIREAT', owner, eraseAt)
  return rank`);

export const START = new RedisScript<[account: Buffer, deadline: Buffer] | null>(`${IS_OPEN}
  local open, status = isOpen(KEYS[1], ARGV[1])
  if not open then return nil end
  if status == 'queued' and ARGV[2] ~= '' then redis.call('HSET', KEYS[1], 'deadline', ARGV[2]) end
  redis.call('HSET', KEYS[1], 'status', 'running')
  return redis.call('HMGET', KEYS[1], 'account', 'deadline')`);

export const NOTE = new RedisScript<Buffer | null>(`
  if redis.call('EXISTS', KEYS[1]) == 0 then return nil end
  redis.call(ARGV[3] == 'first' and 'HSETNX' or 'HSET', KEYS[1], ARGV[1], ARGV[2])
  return redis.call('HGET', KEYS[1], ARGV[1])`);

export const END = new RedisScript<number>(`${CLOSE}${IS_OPEN}
  local job, work, open, bytes = unpack(KEYS)
  local run, status, outcome, forgetAt, channel, ref = unpack(ARGV)
  if not isOpen(job, run) then return 0 end
  local entry, owner = unpack(redis.call('HMGET', job, 'entry', 'owner'))
  close(open, bytes, entry)
  redis.call('ZREM', owner, entry)
  redis.call('DEL', work)
  redis.call('HSET', job, 'status', status, 'outcome', outcome)
  redis.call('PEXPIREAT', job, forgetAt)
  redis.call('PUBLISH', channel, ref)
  return 1`);

export const ERASE = new RedisScript<null>(`${IS_OPEN}
  if redis.call('HGET', KEYS[1], 'run') == ARGV[1] and not isOpen(KEYS[1], ARGV[1]) then redis.call('DEL', KEYS[1]) end`);

export const SWEEP = new RedisScript<null>(`${CLOSE}
  closeLapsed(KEYS[1], KEYS[2], ARGV[1])`);

export const PAUSE = new RedisScript<null>(`
  if tonumber(redis.call('GET', KEYS[1]) or 0) < tonumber(ARGV[1]) then redis.call('SET', KEYS[1], ARGV[1]) end`);
