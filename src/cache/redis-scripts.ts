// A site's purges are one sorted set, KEYS[1], which maps each tag to the time of its latest purge. An entry stores the
// time at which its build began, and is valid while none of its tags was purged later. So a purge writes only its own
// tags. Two members are not tags: " clock" is the latest time issued, and all entries older than " floor" are purged.

/** Above this many tags, the oldest are removed and the floor is raised past their times. */
const MAX_TAGS = 100_000;

const TICK = `
local function tick(sender, tags)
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

/** KEYS[2] is the entry. */
export const GET_SCRIPT = `${TICK}
local floor = tonumber(redis.call('ZSCORE', KEYS[1], ' floor'))
if not floor then
  tick('', '[]')
  return false
end
local stamp, tags = unpack(redis.call('HMGET', KEYS[2], 'stamp', 'tags'))
stamp = tonumber(stamp)
if not stamp or stamp < floor then return false end
for _, tag in ipairs(cjson.decode(tags)) do
  if stamp < (tonumber(redis.call('ZSCORE', KEYS[1], '#' .. tag)) or 0) then return false end
end
return redis.call('HGET', KEYS[2], 'entry')`;

/** KEYS[1] is the entry. ARGV: its stamp, tags, bytes and lifetime in milliseconds. */
export const SET_SCRIPT = `
if tonumber(ARGV[1]) < (tonumber(redis.call('HGET', KEYS[1], 'stamp')) or 0) then return end
redis.call('HSET', KEYS[1], 'stamp', ARGV[1], 'tags', ARGV[2], 'entry', ARGV[3])
redis.call('PEXPIRE', KEYS[1], ARGV[4])`;
