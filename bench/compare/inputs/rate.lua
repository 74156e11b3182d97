-- Prints the rate at which mpv shows the frames of a 25 Hz video, timed for as long as the option "seconds" says.
local first, start

mp.observe_property("time-pos", "number", function(_, position)
    if not start and position and position > 0.4 then
        first, start = position, mp.get_time()
    elseif start and mp.get_time() - start > tonumber(mp.get_opt("seconds")) then
        print("frames a second: " .. 25 * (position - first) / (mp.get_time() - start))
    end
end)
