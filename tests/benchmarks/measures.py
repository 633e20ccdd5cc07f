"""Measures of memory, and of how the window feels."""

import time
import tracemalloc
from contextlib import contextmanager
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def run_until(done):
    """Qt's own loop, which lets worker threads run as they do in the program."""
    loop, poll = QEventLoop(), QTimer(interval=1)
    poll.timeout.connect(lambda: loop.quit() if done() else None)
    poll.start()
    loop.exec()


def edit_to_paint(analyst, edit):
    """Seconds from an edit until the window has been painted with its results."""
    start = time.perf_counter()
    edit()
    run_until(lambda: analyst.results.is_current)
    QApplication.processEvents()
    return time.perf_counter() - start


def bare_redraw(bench):
    """Seconds for plain pyqtgraph to take two new curves and paint them."""
    plot, x = pg.PlotWidget(), np.linspace(0, 30, 121)
    plot.resize(780, 380)
    plot.show()

    def redraw():
        plot.clear()
        plot.plot(x, np.sqrt(x), antialias=True)
        plot.plot(x, x / 6, antialias=True)
        plot.grab()

    seconds = bench.seconds(redraw, 15)
    plot.close()
    return seconds


@contextmanager
def stalls():
    """Fills the list that it gives with the gaps, in seconds, between turns of the event loop."""
    ticks, gaps, timer = [time.perf_counter()], [], QTimer(interval=2)
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start()
    yield gaps
    timer.stop()
    gaps += [later - earlier for earlier, later in pairwise([*ticks, time.perf_counter()])]
