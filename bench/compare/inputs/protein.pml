# PyMOL rocks one of the proteins that it comes with, as a movie. The last argument is the seconds to time.
load $PYMOL_DATA/demo/il2.pdb
show spheres, resi 1-60
spectrum
orient
# Zero would mean one frame in 30 ms.
set movie_fps, -1
set movie_rock, 1
set rock_delay, 0
mset 1 x100000
mplay
python
import sys, threading, time

def measure():
    while cmd.get_frame() < 5:
        time.sleep(0.1)
    first, start = cmd.get_frame(), time.monotonic()
    time.sleep(float(sys.argv[-1]))
    print("frames a second:", (cmd.get_frame() - first) / (time.monotonic() - start))

threading.Thread(target=measure).start()
python end
