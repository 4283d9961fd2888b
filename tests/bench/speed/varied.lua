-- Gives wrk 4,096 requests with different times, in turn. The argument is a path in which T0 and T1 stand for
-- two times of the track.

local requests, turn = {}, 0

function init(arguments)
  math.randomseed(1)
  for i = 1, 4096 do
    local path = arguments[1]:gsub("T0", string.format("%.6f", math.random() * 500))
    requests[i] = wrk.format("GET", (path:gsub("T1", string.format("%.6f", 500 + math.random() * 500))))
  end
end

function request()
  turn = turn % #requests + 1
  return requests[turn]
end

function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
  print(string.format('{"count": %d, "rate": %f, "p99": %f, "failed": %d}', summary.requests,
    summary.requests / summary.duration * 1e6, latency:percentile(99) / 1e6, failed))
end
