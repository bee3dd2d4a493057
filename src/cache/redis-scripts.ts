import { SOFT_PURGE_PREFIXES } from './soft-purge.ts';

// A site's purges are one sorted set, KEYS[1], which maps each tag to the time of its latest purge. An entry stores the
// time at which its build began, and is valid while none of its tags was purged later. So a purge writes only its own
// tags. Two members are not tags: " clock" is the latest time issued, and all entries older than " floor" are purged.

/** Above this many tags, the oldest are removed and the floor is raised past their times. */
const MAX_TAGS = 100_000;

const TICK = `
local function tick(sender, tags)
  -- A full Redis refuses a script whose first write may need memory. A purge must hold, and the set's size is bounded.
  redis.call('ZREM', KEYS[1], ' none')
  local time = redis.call('TIME')
  local latest = tonumber(redis.call('ZSCORE', KEYS[1], ' clock')) or 0
  local clock = math.max(latest + 1, time[1] * 1000 + math.floor(time[2] / 1000))
  -- Without the set, as after a restart or an eviction, nothing can be vouched for.
  if latest == 0 then redis.call('ZADD', KEYS[1], clock, ' floor') end
  redis.call('ZADD', KEYS[1], clock, ' clock')
  redis.call('PUBLISH', KEYS[1], '[' .. string.format('%.0f', clock) .. ',"' .. sender .. '",' .. tags .. ']')
  return clock
end`;

/** ARGV: the sender, and the tags as JSON. */
export const PURGE_SCRIPT = `${TICK}
local tags = cjson.decode(ARGV[2])
local clock = tick(ARGV[1], ARGV[2])
for _, tag in ipairs(tags) do
  if tag == '*' then
    redis.call('DEL', KEYS[1])
    redis.call('ZADD', KEYS[1], clock, ' clock', clock, ' floor')
    return clock
  end
  redis.call('ZADD', KEYS[1], clock, '#' .. tag)
end
local excess = redis.call('ZCARD', KEYS[1]) - ${MAX_TAGS}
if excess > 0 then
  local floor = redis.call('ZRANGE', KEYS[1], excess, excess, 'WITHSCORES')[2]
  redis.call('ZREMRANGEBYSCORE', KEYS[1], '-inf', '(' .. floor)
  redis.call('ZADD', KEYS[1], floor, ' floor')
end
return clock`;

/** ARGV: a time. Returns the tags that were purged after it. */
export const PURGED_SINCE_SCRIPT = `
local floor = tonumber(redis.call('ZSCORE', KEYS[1], ' floor'))
if not floor or floor > tonumber(ARGV[1]) then return { '*' } end
local tags = {}
for _, member in ipairs(redis.call('ZRANGEBYSCORE', KEYS[1], '(' .. ARGV[1], '+inf')) do
  if member:sub(1, 1) == '#' then tags[#tags + 1] = member:sub(2) end
end
return tags`;

/** KEYS[2] is the entry. Returns its bytes, and 1 if one of its tags has been expired. */
export const GET_SCRIPT = `${TICK}
local floor = tonumber(redis.call('ZSCORE', KEYS[1], ' floor'))
if not floor then
  tick('', '[]')
  return false
end
local stamp, tags = unpack(redis.call('HMGET', KEYS[2], 'stamp', 'tags'))
stamp = tonumber(stamp)
if not stamp or stamp < floor then return false end
local function is_purged(tag) return stamp < (tonumber(redis.call('ZSCORE', KEYS[1], '#' .. tag)) or 0) end
local expired = 0
for _, tag in ipairs(cjson.decode(tags)) do
  if is_purged(tag) then return false end
  if is_purged('${SOFT_PURGE_PREFIXES.now}' .. tag) or is_purged('${SOFT_PURGE_PREFIXES.soon}' .. tag) then expired = 1 end
end
return { redis.call('HGET', KEYS[2], 'entry'), expired }`;

/** KEYS[1] is the entry. ARGV: its stamp, tags, bytes and lifetime in milliseconds. */
export const SET_SCRIPT = `
if tonumber(ARGV[1]) < (tonumber(redis.call('HGET', KEYS[1], 'stamp')) or 0) then return end
redis.call('HSET', KEYS[1], 'stamp', ARGV[1], 'tags', ARGV[2], 'entry', ARGV[3])
redis.call('PEXPIRE', KEYS[1], ARGV[4])`;

/** KEYS[1] holds the id of the Redis process. ARGV: the current id. Returns the previous one. */
export const SWAP_SERVER_ID_SCRIPT = `
local previous = redis.call('GET', KEYS[1])
-- As above, this first write lets the next one through when Redis is full.
redis.call('DEL', KEYS[1])
redis.call('SET', KEYS[1], ARGV[1])
return previous`;
