"""Run the tests of the AVX-512 twin on an emulated processor: `python tools/emulate.py KERNEL`.

QEMU has no AVX-512, and Bochs emulates only whole machines. So this boots a Linux kernel, such as
the vmlinuz of Debian's linux-image-cloud-amd64, whose first process is this Python. It needs the
packages bochs, bochs-term, bochsbios, vgabios, isolinux, syslinux-common, genisoimage and cpio.
"""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from pathlib import Path

from commands import ROOT, require

TESTS = ROOT / "tests" / "numerics" / "test_paths.py"
PATIENCE = 900  # seconds

# Its last line of output is the verdict.
GUEST = """
import runpy, time, traceback
try:
    tests = runpy.run_path({tests!r})
    print([each.__module__ for each in tests["TRACKERS"]])
    assert tests["TRACKERS"][-1].__module__.endswith("avx512")
    for name in [each for each in tests if each.startswith("test_")]:
        print(name, flush=True)
        tests[name]()
    print("VERDICT passed", flush=True)
except BaseException:
    traceback.print_exc()
    print("VERDICT failed", flush=True)
time.sleep(1000)
"""
# Linux is asked for as little as possible, since every instruction is slow.
BOOT = """default linux
label linux
kernel /kernel
append initrd=/files console=ttyS0 quiet mitigations=off nokaslr noxsaves clearcpuid=xsavec {words}
"""
MACHINE = """megs: 768
cpu: model=corei7_skylake_x, ips=200000000
ata0-master: type=cdrom, path=disc.iso, status=inserted
boot: cdrom
com1: enabled=1, mode=file, dev=console
display_library: term
sound: driver=dummy
log: log
"""


def files_to_carry() -> set[Path]:
    """Those that the tests load here, and the libraries that they need."""
    script = f"import runpy, sys, time, traceback; runpy.run_path({str(TESTS)!r}); "
    script += (
        "print(*[getattr(each, '__file__', None) for each in sys.modules.values()], sep='\\n')"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    files = {Path(each) for each in loaded if Path(each).is_file()}
    files |= {TESTS, Path(sys.executable).resolve(), *(ROOT / "src").rglob("*_avx512*.so")}
    binaries = [each for each in files if each.suffix != ".py"]
    needed = subprocess.check_output(["ldd", *binaries], text=True)
    compiled = [
        each for file in files for each in file.parent.glob(f"__pycache__/{file.stem}.*.pyc")
    ]
    return files | {*compiled, *map(Path, re.findall(r"(/\S+) \(0x", needed))}


def make_disc(kernel: Path, folder: Path) -> None:
    tree, disc = folder / "tree", folder / "disc"
    for file in files_to_carry():
        copy = tree / file.relative_to("/")
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(file, copy)
    (tree / "guest.py").write_text(GUEST.format(tests=str(TESTS)))
    disc.mkdir()
    subprocess.run("find | cpio --quiet -oH newc > ../disc/files", shell=True, cwd=tree, check=True)
    shutil.copy(kernel, disc / "kernel")
    shutil.copy("/usr/lib/ISOLINUX/isolinux.bin", disc)
    shutil.copy("/usr/lib/syslinux/modules/bios/ldlinux.c32", disc)
    path = f"PYTHONPATH={ROOT / 'src'}:{sysconfig.get_path('purelib')}"
    words = f"PYTHONHOME={sys.base_prefix} {path} rdinit={Path(sys.executable).resolve()}"
    (disc / "isolinux.cfg").write_text(BOOT.format(words=f"{words} -- -S /guest.py"))
    options = ["-quiet", "-b", "isolinux.bin", "-no-emul-boot", "-boot-info-table"]
    options += ["-boot-load-size", "4", "-o", "disc.iso", "disc"]
    subprocess.run(["genisoimage", *options], cwd=folder, check=True)


def console_of_a_run(folder: Path) -> str:
    (folder / "machine").write_text(MACHINE)
    (folder / "commands").write_text("continue\n")  # for the debugger, in which it starts
    console, deadline = folder / "console", time.monotonic() + PATIENCE
    console.touch()
    command = ["bochs", "-q", "-f", "machine", "-rc", "commands"]
    environment, silent = os.environ | {"TERM": "dumb"}, subprocess.DEVNULL
    with subprocess.Popen(
        command, cwd=folder, env=environment, stdin=subprocess.PIPE, stdout=silent, stderr=silent
    ) as bochs:
        while bochs.poll() is None and time.monotonic() < deadline:
            if re.search(r"VERDICT \w+\s|Kernel panic", console.read_text(errors="replace")):
                break
            time.sleep(1)
        bochs.kill()
    return console.read_text(errors="replace")


def main() -> None:
    if len(sys.argv) != 2:
        raise SystemExit(__doc__)
    require({"bochs": "bochs bochs-term", "genisoimage": "genisoimage", "cpio": "cpio"})
    with tempfile.TemporaryDirectory() as folder:
        make_disc(Path(sys.argv[1]), Path(folder))
        console = console_of_a_run(Path(folder))
    print(console)
    raise SystemExit("VERDICT passed" not in console)


if __name__ == "__main__":
    main()
