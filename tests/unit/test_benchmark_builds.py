import numpy as np

from benchmarks.builds import measure


def test_a_builds_peak_memory_leaves_out_the_benchmarks_own(tmp_path):
    own_gigabytes = np.ones(100_000_000).nbytes / 1e9
    _, peak_gigabytes = measure(["python", "-c", "pass"], {}, tmp_path)
    assert peak_gigabytes < own_gigabytes / 2
