"""Start-up: hands the board's `machine` and `time` to the firmware, which imports neither."""

import sys

# Each place on the path costs three look-ups on the flash, even for a module that is built in.
usual_path, sys.path[:] = sys.path[:], [".frozen"]
try:
    import time

    import machine
    import vfs
    from flashbdev import bdev

    machine.freq(240_000_000)
    try:
        # A look-up reads whole folders. The stock mount reads 32 bytes at a time, so this one is faster.
        flash = vfs.VfsLfs2(bdev, readsize=128, lookahead=64, mtime=False)
    except OSError:
        pass  # not LittleFS: it stays as it is mounted
    else:
        vfs.umount("/")
        vfs.mount(flash, "/")

    sys.path.append("")
    from hydrostand.memory.collector import CollectingOften

    sys.path.pop()
    with CollectingOften():
        from hydrostand.system import supervisor
    supervisor.run(machine, time)  # type: ignore[arg-type]  # mypy knows only CPython's time
except KeyboardInterrupt:
    import machine

    # A weak supply can make the USB chip send a stray Ctrl-C. If a real tool sent it, its soft reset stops this timer.
    machine.Timer(0, mode=machine.Timer.ONE_SHOT, period=30_000, callback=lambda _: machine.reset())
    print("It restarts in 30 s. To stay here: machine.Timer(0).deinit()")
finally:
    sys.path[:] = usual_path
