"""The pruning path of a fitted estimator, and pruned copies of it."""

import copy
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np
from sklearn.ensemble import (
    ExtraTreesClassifier,
    ExtraTreesRegressor,
    RandomForestClassifier,
    RandomForestRegressor,
)
from sklearn.pipeline import Pipeline
from sklearn.tree import BaseDecisionTree
from sklearn.utils import Bunch
from sklearn.utils.validation import check_is_fitted

from .._errors import InvalidInput
from ._path import Path, Risk

T = TypeVar("T")

FORESTS = (RandomForestClassifier, RandomForestRegressor, ExtraTreesClassifier, ExtraTreesRegressor)
OUT_OF_BAG = ("oob_score_", "oob_decision_function_", "oob_prediction_")


def pruning_path(fitted: Any, *, risk: Risk = "impurity") -> Bunch:
    """Every tree that cost-complexity pruning makes of a fitted decision tree.

    Args:
        fitted: A fitted decision tree or extra tree; of a forest, one of its `estimators_`.
        risk: What a node costs as a leaf: its weighted "impurity", as in scikit-learn; its share of
            the "misclassification" rate; or an array with a value for each node.

    Returns:
        The arrays `ccp_alphas`, `impurities` (the leaves' total risk) and `n_leaves`, from the
        whole tree at alpha 0 to the root alone. The alphas rise strictly, and each is the least
        that gives its tree, so splits that gain nothing go at the least positive float. The path
        of a tree that is already pruned starts at its own `ccp_alpha`. The alphas are breakpoints,
        where scikit-learn's rounding may fall either way: to fit again, take one between two.
    """
    if not isinstance(fitted, BaseDecisionTree):
        raise _wrong_estimator("pruning_path needs one decision tree", fitted)
    check_is_fitted(fitted)
    path = Path(fitted, risk)
    least = _least_alpha(fitted, risk)
    rest = slice(path.index_at(least), None)
    return Bunch(
        ccp_alphas=np.maximum(path.alphas[rest], least),
        impurities=path.core.risks()[rest],
        n_leaves=path.core.leaves()[rest],
    )


def prune(
    fitted: T,
    ccp_alpha: float | None = None,
    *,
    max_leaves: int | None = None,
    risk: Risk = "impurity",
) -> T:
    """A new estimator with the trees that fitting with `ccp_alpha` gives.

    Args:
        fitted: A fitted decision tree, extra tree, random forest or forest of extra trees. A
            forest's out-of-bag scores are not carried over, since they are the unpruned trees'.
        ccp_alpha: The price of a leaf.
        max_leaves: In place of `ccp_alpha`: for each tree, the largest on its path that has at
            most this many leaves.
        risk: See `pruning_path`.

    Returns:
        The copy. With the risk "impurity", each tree's `ccp_alpha` parameter is set, and a refit
        gives the same tree unless that alpha is within rounding of a breakpoint. With `max_leaves`
        a forest's trees each have their own alpha, so the forest's is left as it was, and a refit
        of the forest does not give them.
    """
    source: Any = fitted
    if not isinstance(source, (BaseDecisionTree, *FORESTS)):
        raise _wrong_estimator("prune needs a decision tree or a forest", source)
    check_is_fitted(source)
    _check_size(ccp_alpha, max_leaves)
    if ccp_alpha is not None and ccp_alpha < (least := _least_alpha(source, risk)):
        message = f"it is already pruned with ccp_alpha={least}, so less cannot be had from it"
        raise InvalidInput(f"ccp_alpha is {ccp_alpha}, but {message}")
    if isinstance(source, BaseDecisionTree):
        pruned = _pruned_tree(source, ccp_alpha, max_leaves, risk)
    elif isinstance(risk, str):
        trees = [_pruned_tree(tree, ccp_alpha, max_leaves, risk) for tree in source.estimators_]
        pruned = _copy_with(source, source.estimators_, trees)
        for name in OUT_OF_BAG:
            vars(pruned).pop(name, None)
        if _is_impurity(risk) and ccp_alpha is not None:
            pruned.ccp_alpha = ccp_alpha
    else:
        raise InvalidInput("a risk for each node needs one tree, not a forest")
    result: T = pruned
    return result


def _wrong_estimator(need: str, given: Any) -> InvalidInput:
    advice = ""
    if isinstance(given, FORESTS):
        advice = ": pass one of its estimators_"
    elif isinstance(given, Pipeline):
        advice = ": pass its last step, pipeline[-1]"
    elif hasattr(given, "best_estimator_"):
        advice = ": pass its best_estimator_"
    return InvalidInput(f"{need}, not {type(given).__name__}{advice}")


def _is_impurity(risk: Risk) -> bool:
    """Whether alphas mean what scikit-learn's `ccp_alpha` does."""
    return isinstance(risk, str) and risk == "impurity"


def _least_alpha(fitted: Any, risk: Risk) -> float:
    """Below this, a tree would need branches that it has lost."""
    trees = getattr(fitted, "estimators_", [fitted])
    return float(max(tree.ccp_alpha for tree in trees)) if _is_impurity(risk) else 0.0


def _check_size(ccp_alpha: object, max_leaves: object) -> None:
    if (ccp_alpha is None) == (max_leaves is None):
        raise InvalidInput("give either ccp_alpha or max_leaves")
    if ccp_alpha is not None and not (isinstance(ccp_alpha, Real) and float(ccp_alpha) >= 0):
        raise InvalidInput(f"ccp_alpha is {ccp_alpha!r}, but must be a number that is 0 or more")
    if max_leaves is not None and not (isinstance(max_leaves, Integral) and int(max_leaves) >= 1):
        raise InvalidInput(f"max_leaves is {max_leaves!r}, but must be a positive integer")


def _copy_with(estimator: Any, old: object, new: object) -> Any:
    """A deep copy in which one part is replaced, and so never copied."""
    return copy.deepcopy(estimator, {id(old): new})


def _pruned_tree(fitted: Any, alpha: float | None, max_leaves: int | None, risk: Risk) -> Any:
    path = Path(fitted, risk)
    if alpha is None:
        assert max_leaves is not None
        alpha = float(path.inner_alphas()[np.count_nonzero(path.core.leaves() > max_leaves)])
    if alpha == 0:  # scikit-learn then neither prunes nor renumbers
        return copy.deepcopy(fitted)
    pruned = _copy_with(fitted, fitted.tree_, path.subtree(int(path.index_at(float(alpha)))))
    if _is_impurity(risk):
        pruned.ccp_alpha = max(alpha, fitted.ccp_alpha)
    return pruned
