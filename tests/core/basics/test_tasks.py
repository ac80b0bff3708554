import numpy as np
import pytest

import losmimo_core as lm
from losmimo_core.basics import tasks
from tests.helpers import paper


def test_losing_the_last_worker_ends_the_job_and_hands_over_the_finished_points(monkeypatch):
    from distributed import LocalCluster

    monkeypatch.setattr(tasks, "_SECONDS_WITHOUT_WORKERS", 0.3)
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": None, "silence_logs": 50}
    with LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options) as cluster:
        seen = []

        def lose_the_worker(progress):
            seen.append(progress.partial)
            if progress.fraction > 0 and cluster.workers:
                cluster.scale(0)

        with pytest.raises(lm.PlannerError, match="lost its last worker"):
            lm.sweep(
                paper(), ["link.distance=2m:4m:1000"], scheduler=cluster.scheduler_address, callback=lose_the_worker
            )
    assert 0 < seen[-1].done.sum() < 1000


@pytest.mark.slow
def test_a_cluster_gives_the_same_results_even_when_a_worker_is_lost():
    from distributed import LocalCluster

    plan = paper(tolerance__position="1 mm", tolerance__trials=1500)
    layout, vary = lm.design(plan), ["link.distance=2m:4m:400"]
    with LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50
    ) as cluster:
        victims, lost_at = [next(iter(cluster.workers.values())).process.process], []

        def lose_a_worker(progress):
            if progress.fraction > 0 and victims:
                victims.pop().kill()
                lost_at.append(progress.fraction)

        swept = lm.sweep(plan, vary, scheduler=cluster.scheduler_address, callback=lose_a_worker)
        spread = lm.tolerance(plan, layout, cluster.scheduler_address)
    assert 0 < lost_at[0] < 1
    np.testing.assert_array_equal(swept.values, lm.sweep(plan, vary).values)
    np.testing.assert_array_equal(
        spread.samples["effective_rank"], lm.tolerance(plan, layout).samples["effective_rank"]
    )
