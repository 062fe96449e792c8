-- Sends the requests in a file ("path<tab>body" on each line) in turn, and checks every answer.
local requests, position = {}, 0
local expected, answers
wrong = 0

local threads = {}
function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  local headers = { ['Content-Type'] = 'application/json', ['Authorization'] = 'Bearer ' .. args[2] }
  for line in io.lines(args[1]) do
    local path, body = line:match('^(.-)\t(.*)$')
    requests[#requests + 1] = wrk.format('POST', path, headers, body)
  end
  expected, answers = args[3], tonumber(args[4])
  -- A collection in the load generator would show up as the server's latency.
  collectgarbage()
end

function request()
  position = position % #requests + 1
  return requests[position]
end

function response(status, _, body)
  local found, from = 0, 1
  while found < answers do
    local _, last = body:find(expected, from, true)
    if not last then break end
    found, from = found + 1, last + 1
  end
  if status ~= 200 or found ~= answers then wrong = wrong + 1 end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = threads[1]:get('wrong') + errors.connect + errors.read + errors.write + errors.timeout
  print(string.format('{"rate": %f, "p99": %f, "failed": %d}', summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000, failed))
end
