"""scikit-learn's own pruning path, and its own way to choose alpha."""

from typing import Any

from measure import Outcome, fastest
from sklearn.model_selection import GridSearchCV
from sklearn.tree._tree import ccp_pruning_path


def path(fitted: Any) -> Outcome:
    """The routine alone: the public method would fit the tree again first."""
    return Outcome(*fastest(lambda: ccp_pruning_path(fitted.tree_)))


def grid_search(tree: Any, alphas: Any, scoring: str | None, x: Any, y: Any) -> Outcome:
    search = GridSearchCV(tree, {"ccp_alpha": alphas}, scoring=scoring)
    seconds, _ = fastest(lambda: search.fit(x, y))
    return Outcome(seconds, search.cv_results_["mean_test_score"])
