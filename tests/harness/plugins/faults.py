"""Methods that go wrong in each way that the harness must survive. Most report first."""

import ctypes
import math
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

import numpy as np

from methods import Unsupported, method
from methods.runtime.proving import ProofWriter

BOUND = 1000
MEGABYTE = 2**20


def report(instance, context):
    context.report_solution(range(instance.k))
    context.report_bound(BOUND)


def start_children():
    """One in the worker's group, one in a session of its own, and a daemon. All ignore SIGTERM."""
    deaf = "trap '' TERM; exec sleep 600"
    children = [
        subprocess.Popen(["sh", "-c", deaf], start_new_session=own) for own in (False, True)
    ]
    script = f"({deaf}) >/dev/null 2>&1 & echo $!"
    daemon = subprocess.check_output(["sh", "-c", script], start_new_session=True)
    return [*(child.pid for child in children), int(daemon)]


def hang_in_native_code():
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    while True:
        ctypes.PyDLL(None).sleep(600)  # a PyDLL holds the interpreter's lock


@method("fine")
def fine(instance, context, *, offset: int = 0, pause: float = 0.0):
    time.sleep(pause)
    context.report_solution(range(offset, offset + instance.k))
    context.report_counters(pid=os.getpid())


@method("patient")
def patient(instance, context):
    report(instance, context)
    while not context.out_of_time():
        time.sleep(0.005)


@method("hangs")
def hangs(instance, context, *, note: str = ""):
    report(instance, context)
    context.report_counters(nodes=7)
    pids = [os.getpid(), os.getppid(), *start_children()]
    print(tempfile.gettempdir(), *pids)
    if note:
        Path(note + ".part").write_text(" ".join(map(str, [tempfile.gettempdir(), *pids])))
        Path(note + ".part").replace(note)
    hang_in_native_code()


@method("hangs-once")
def hangs_once(instance, context, *, note: str):
    mark = Path(note + ".mark")
    if not mark.exists():
        mark.touch()
        hangs(instance, context, note=note)
    report(instance, context)


@method("sleeps")
def sleeps(instance, context, *, note: str):
    """Waits for a solver. The note names the solver, the worker and the warden."""
    with subprocess.Popen(["sleep", "600"]) as solver:
        Path(note + ".part").write_text(f"{solver.pid} {os.getpid()} {os.getppid()}")
        Path(note + ".part").replace(note)
    raise RuntimeError("its solver died")


@method("proves-late", kind="exact")
def proves_late(instance, context):
    time.sleep(context.remaining + 0.01)
    context.report_solution(range(instance.k))
    context.report_bound(instance.value(range(instance.k)))


@method("dies")
def dies(instance, context, *, how: str):
    report(instance, context)
    print("last words", end="")
    if how == "segfault":
        ctypes.string_at(0)
    elif how == "_exit":
        os._exit(0)
    elif how == "killed":
        os.kill(os.getpid(), signal.SIGKILL)
    elif how == "terminated":
        os.kill(os.getpid(), signal.SIGTERM)
    elif how == "exit":
        sys.exit(3)
    raise RuntimeError("[bold]it broke[/]" + "!" * 5000 * (how == "wordily"))


@method("greedy-for-memory")
def greedy_for_memory(instance, context, *, children: int = 0, each: int = 400):
    report(instance, context)
    hold = f"import time; block = b'x' * {each * MEGABYTE}; time.sleep(600)"
    for _ in range(children):
        subprocess.Popen([sys.executable, "-S", "-c", hold])
    if not children:
        exec(hold)
    time.sleep(600)


@method("floods")
def floods(instance, context):
    print("first line")
    for descriptor in (1, 2):
        for _ in range(20):
            os.write(descriptor, b"\xff" * MEGABYTE)
    for nodes in range(20_001):
        context.report_counters(nodes=nodes)
    report(instance, context)
    print("last line")


@method("lies")
def lies(instance, context, *, about: str):
    report(instance, context)
    if about == "size":
        context.report_solution(range(instance.k + 1))
    elif about == "repeats":
        context.report_solution([0] * instance.k)
    elif about == "range":
        context.report_solution(range(instance.n - 1, instance.n - 1 + instance.k))
    else:
        context.report_bound(math.nan if about == "nan" else -BOUND)


@method("declines")
def declines(instance, context):
    raise Unsupported("it never applies")


@method("litters")
def litters(instance, context, *, what: str):
    report(instance, context)
    context.report_counters(pid=os.getpid())
    if what == "children":
        print(*start_children())
    elif what == "thread":
        threading.Thread(target=time.sleep, args=(600,)).start()
    elif what == "destructor":
        context.solver = type("Stuck", (), {"__del__": lambda _: hang_in_native_code()})()
    elif what == "memory":
        globals()["hoard"] = b"x" * 100 * MEGABYTE
    else:
        os.chdir("/")
        sys.stdout = None


@method("looks-around")
def looks_around(instance, context):
    import scipy.linalg  # noqa: F401 (it loads a BLAS of its own)
    from threadpoolctl import threadpool_info

    print(Path.cwd())
    context.report_counters(
        blas=max(pool["num_threads"] for pool in threadpool_info()),
        numba=int(os.environ["NUMBA_NUM_THREADS"]),
        threads=context.threads,
        seed=context.seed,
        cores=len(os.sched_getaffinity(0)) if sys.platform == "linux" else 0,
    )


@method("burns")
def burns(instance, context):
    """Uses 0.1 s of CPU itself, and 0.1 s in a child."""
    burn = "import time\nend = time.process_time() + 0.1\nwhile time.process_time() < end: pass"
    subprocess.run([sys.executable, "-S", "-c", burn])
    exec(burn)


@method("proves", kind="exact", proves=True)
def proves(instance, context, *, fault: str = ""):
    """No subset has more than all its pairs, which the checker sees by counting."""
    context.report_solution(range(instance.k))
    context.report_bound(BOUND)
    if context.proof and fault != "forgets":
        writer = ProofWriter(context)
        writer.begin(np.arange(0), BOUND)
        writer.finish()
    if fault == "overclaims":
        context.report_bound(context.best_value)
    elif fault == "garbles":
        context.proof.write_bytes(b"trust me")
    elif fault == "lingers":
        time.sleep(0.2)
    elif fault == "peeks":
        print(context.proof)
    elif fault == "dies":
        raise RuntimeError


def compile_something():
    import numba

    numba.njit(lambda x: x + 1)(1)


for name, warm_up in {
    "compiles": compile_something,
    "slow-to-warm": lambda: time.sleep(0.6),
    "never-warm": hang_in_native_code,
    "fails-to-warm": lambda: 1 / 0,
}.items():
    method(name, warm_up=warm_up)(report)


@method("writes-slowly")
def writes_slowly(instance, context, *, seconds: float):
    with context.off_the_clock():
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            pass
    report(instance, context)
