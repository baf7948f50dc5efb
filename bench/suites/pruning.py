"""prunus.sklearn against scikit-learn itself."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from measure import Row, Settings, agree, apart, fastest
from prunus.sklearn import PrunedTreeClassifierCV, PrunedTreeRegressorCV, pruning_path
from sklearn import datasets
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor

LIMIT = 150


def path(settings: Settings) -> Iterator[Row]:
    for samples in settings.sizes(6_000, 20_000, 60_000):
        data = datasets.make_friedman1(samples, noise=1, random_state=0)
        fitted = DecisionTreeRegressor(random_state=0).fit(*data)
        seconds, ours = fastest(partial(pruning_path, fitted))
        peer = apart("peers.scikit", "path", fitted, limit=LIMIT)
        if not peer.stopped:
            # It has an entry for each of several tied branches, so only the last is compared.
            alphas, impurities = peer.answer["ccp_alphas"], peer.answer["impurities"]
            at = np.searchsorted(ours.ccp_alphas, alphas + 1e-12, side="right") - 1
            last = np.diff(alphas, append=np.inf) > 2e-12
            agree(np.allclose(ours.impurities[at][last], impurities[last]), "the pruning paths")
        yield Row(
            "path", "regression", fitted.tree_.node_count, seconds, peer.seconds, peer.stopped
        )


def cross_validation(settings: Settings) -> Iterator[Row]:
    samples = 50 if settings.quick else 4_000
    x, y = datasets.load_diabetes(return_X_y=True)
    cases = {
        "diabetes": (
            PrunedTreeRegressorCV(DecisionTreeRegressor(random_state=0)),
            (x[:samples], y[:samples]),
        ),
        "noisy classes": (
            PrunedTreeClassifierCV(DecisionTreeClassifier(random_state=0)),
            datasets.make_classification(samples, 5, flip_y=0.3, random_state=0),
        ),
    }
    for case, (model, data) in cases.items():
        yield _beside_grid_search("cv", case, model, data)


def roc_auc(settings: Settings) -> Iterator[Row]:
    samples = 100 if settings.quick else 2_000
    cases = {
        "breast cancer": datasets.load_breast_cancer(return_X_y=True),
        "noisy classes": datasets.make_classification(samples, 5, flip_y=0.3, random_state=0),
    }
    for case, data in cases.items():
        model = PrunedTreeClassifierCV(DecisionTreeClassifier(random_state=0), scoring="roc_auc")
        yield _beside_grid_search("cv-roc-auc", case, model, data)


def _beside_grid_search(comparison: str, case: str, model: Any, data: Any) -> Row:
    seconds, _ = fastest(partial(model.fit, *data))
    results = model.cv_results_
    alphas = results["ccp_alpha"]
    search = model.estimator, alphas, model.scoring
    peer = apart("peers.scikit", "grid_search", *search, *data, limit=LIMIT)
    if not peer.stopped:
        same = np.allclose(results["mean_test_score"], peer.answer, rtol=0, atol=1e-10)
        agree(same, f"GridSearchCV's scores on {case}")
    nodes = 2 * int(results["n_leaves"][0]) - 1
    figures = {"alphas": float(len(alphas))}
    return Row(comparison, case, nodes, seconds, peer.seconds, peer.stopped, figures)
