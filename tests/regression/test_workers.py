"""How many processes a suite is given."""

from types import SimpleNamespace

import pytest

from evaluator.regression import workers


@pytest.mark.parametrize(("platform", "started"), [("win32", 61), ("linux", 128)])
def test_windows_is_asked_for_no_more_than_it_allows(monkeypatch, platform, started):
    asked, pool = [], SimpleNamespace(shutdown=lambda cancel_futures: None)
    monkeypatch.setattr(workers, "sys", SimpleNamespace(platform=platform))
    monkeypatch.setattr(workers, "ProcessPoolExecutor", lambda count, *_: asked.append(count) or pool)
    assert (list(workers.run_locally([], 128)), asked) == ([], [started])
