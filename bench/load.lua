-- Sends the requests in a file ("method<tab>path<tab>body or forwarded URI" on each line) in turn, and checks every answer.
local requests, position = {}, 0
local expected, answers, wanted
wrong = 0

local threads = {}
function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  for line in io.lines(args[1]) do
    local method, path, rest = line:match('^(.-)\t(.-)\t(.*)$')
    local headers = { ['Authorization'] = 'Bearer ' .. args[2] }
    if method == 'GET' then
      headers['X-Forwarded-Uri'], headers['X-Forwarded-Method'], rest = rest, 'GET', nil
    else
      headers['Content-Type'] = 'application/json'
    end
    requests[#requests + 1] = wrk.format(method, path, headers, rest)
  end
  expected, answers, wanted = args[3], tonumber(args[4]), tonumber(args[5])
  -- A collection in the load generator would show up as the server's latency.
  collectgarbage()
end

function request()
  position = position % #requests + 1
  return requests[position]
end

function response(status, _, body)
  local found, from = 0, 1
  while expected ~= '' and found < answers do
    local _, last = body:find(expected, from, true)
    if not last then break end
    found, from = found + 1, last + 1
  end
  if status ~= wanted or (expected ~= '' and found ~= answers) then wrong = wrong + 1 end
end

function done(summary, latency)
  local errors = summary.errors
  local failed = threads[1]:get('wrong') + errors.connect + errors.read + errors.write + errors.timeout
  print(string.format('{"rate": %f, "p99": %f, "failed": %d}', summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000, failed))
end
