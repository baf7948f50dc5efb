"""Decision trees that choose their own alpha by cross-validation."""

from collections.abc import Callable
from typing import Any, ClassVar, Literal, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from sklearn.base import BaseEstimator, ClassifierMixin, RegressorMixin, clone, is_classifier
from sklearn.metrics import get_scorer
from sklearn.model_selection import check_cv
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor
from sklearn.utils import _safe_indexing, indexable
from sklearn.utils.parallel import Parallel, delayed
from sklearn.utils.validation import check_is_fitted

from .._errors import InvalidInput, unknown_choice
from ._path import Path, Reals, Risk
from ._prune import prune
from ._scores import FOR_CLASSIFIERS, FOR_REGRESSORS, Fold, Scores

Self = TypeVar("Self", bound="_PrunedTreeCV")

DOCSTRING = """A decision tree, pruned at the alpha that cross-validates best.

    It fits once on all the samples and once for each fold, however many alphas there are.

    Args:
        estimator: The unfitted tree to grow; by default a plain `DecisionTree{kind}`. Its own
            `ccp_alpha` is ignored.
        cv: As for `GridSearchCV`: a number of folds, a splitter, or a list of splits.
        scoring: One of {scores}; by default the first. Sample weights count in it too.
        rule: "best" takes the best mean score, and "1se" the smallest tree within one standard
            error of it. Ties go to the smaller tree.
        ccp_alphas: A list of candidates. By default, the geometric mean of the ends of each range
            on the path that is wider than rounding.
        risk: "impurity", or for a classifier "misclassification".
        n_jobs: How many threads fit the folds.
        random_state: If given, it replaces the estimator's.

    Attributes:
        ccp_alpha_: The chosen alpha.
        best_estimator_: The tree fitted on all the samples, pruned at that alpha.
        best_index_, best_score_: Its place in `cv_results_`, and its mean score.
        cv_results_: Arrays by rising alpha: `ccp_alpha`, `n_leaves`, `mean_test_score`,
            `std_test_score`, and `split0_test_score` and so on.
    """


def _documented(kind: str, scores: Scores) -> str:
    return DOCSTRING.format(kind=kind, scores=", ".join(f'"{name}"' for name in scores))


def _score_fold(
    tree: Any,
    data: tuple[Any, Any, Reals | None],
    split: tuple[Any, Any],
    alphas: Reals,
    risk: Risk,
    score: Callable[[Fold], Reals],
) -> Reals | None:
    """The held-out score at each alpha, or None if nothing of any weight is held out."""
    x, y, weights = data
    train, test = split
    held_out = np.ones(len(y))[test] if weights is None else weights[test]
    if not held_out.any():
        return None
    tree.fit(_safe_indexing(x, train), y[train], None if weights is None else weights[train])
    path = Path(tree, risk)
    leaves = tree.apply(_safe_indexing(x, test)).astype(np.int64)
    scores = score(Fold(tree, path, leaves, y[test].reshape(len(leaves), -1), held_out))
    chosen: Reals = scores[path.index_at(alphas)]
    return chosen


class _PrunedTreeCV(BaseEstimator):
    _tree_type: ClassVar[Any]
    _scores: ClassVar[Scores]

    def __init__(
        self,
        estimator: Any = None,
        *,
        cv: Any = 5,
        scoring: str | None = None,
        rule: Literal["best", "1se"] = "best",
        ccp_alphas: ArrayLike | None = None,
        risk: Literal["impurity", "misclassification"] = "impurity",
        n_jobs: int | None = None,
        random_state: Any = None,
    ) -> None:
        self.estimator = estimator
        self.cv = cv
        self.scoring = scoring
        self.rule = rule
        self.ccp_alphas = ccp_alphas
        self.risk = risk
        self.n_jobs = n_jobs
        self.random_state = random_state

    def fit(self: Self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> Self:
        """Grows the tree, scores every alpha, and prunes. `groups` goes to the splitter."""
        score = self._checked_score()
        whole = self._unfitted().fit(X, y, sample_weight)
        path = Path(whole, self.risk)
        alphas = self._candidates(path)

        X, y, groups = indexable(X, np.asarray(y), groups)
        weights = None
        if sample_weight is not None:
            weights = np.broadcast_to(np.asarray(sample_weight, dtype=np.float64), len(y))
        splits = check_cv(self.cv, y, classifier=is_classifier(self)).split(X, y, groups)
        folds = Parallel(self.n_jobs, prefer="threads")(
            delayed(_score_fold)(self._unfitted(), (X, y, weights), split, alphas, self.risk, score)
            for split in splits
        )
        self._choose(alphas, path, np.array([fold for fold in folds if fold is not None]))
        self.best_estimator_ = prune(whole, self.ccp_alpha_, risk=self.risk)
        for name in ("classes_", "n_features_in_", "feature_names_in_", "n_outputs_"):
            self.__dict__.pop(name, None)
            if hasattr(whole, name):
                setattr(self, name, getattr(whole, name))
        return self

    def predict(self, X: Any) -> Any:
        """The pruned tree's predictions."""
        return self._fitted().predict(X)

    def score(self, X: Any, y: Any, sample_weight: Any = None) -> float:
        """The pruned tree's score by `scoring`, as in `GridSearchCV`."""
        scorer = get_scorer(self._scoring())
        return float(scorer(self._fitted(), X, y, sample_weight=sample_weight))

    @property
    def feature_importances_(self) -> Any:
        """Those of the pruned tree."""
        return self._fitted().feature_importances_

    def _fitted(self) -> Any:
        check_is_fitted(self)
        return self.best_estimator_

    def _unfitted(self) -> Any:
        tree = self._tree_type() if self.estimator is None else clone(self.estimator)
        if self.random_state is not None:
            tree.set_params(random_state=self.random_state)
        return clone(tree.set_params(ccp_alpha=0.0))

    def _checked_score(self) -> Callable[[Fold], Reals]:
        if self.estimator is not None and not isinstance(self.estimator, self._tree_type):
            raise InvalidInput(f"estimator must be a {self._tree_type.__name__}")
        if self.rule not in ("best", "1se"):
            raise unknown_choice("rule", self.rule, ["best", "1se"])
        if not isinstance(self.risk, str):
            raise InvalidInput("risk must be a name, since each fold has nodes of its own")
        return self._scores[self._scoring()]

    def _scoring(self) -> str:
        scoring = next(iter(self._scores)) if self.scoring is None else self.scoring
        if not isinstance(scoring, str) or scoring not in self._scores:
            raise unknown_choice("scoring", scoring, self._scores)
        return scoring

    def _candidates(self, path: Path) -> Reals:
        if self.ccp_alphas is None:
            # Rounding in the impurities splits a tie into alphas a few digits apart. The trees
            # between them are left out, since no fit could be relied on to give them again.
            wide = np.append(np.diff(path.alphas) >= 1e-9 * path.alphas[1:], True)
            return np.compress(wide, path.inner_alphas())
        if np.ndim(self.ccp_alphas) != 1:
            raise InvalidInput(f"ccp_alphas is {self.ccp_alphas!r}, but must be a list of alphas")
        alphas = np.unique(np.asarray(self.ccp_alphas, dtype=np.float64))
        if alphas.size == 0 or not (alphas >= 0).all():
            raise InvalidInput("ccp_alphas must have one number or more, and none below 0")
        return alphas

    def _choose(self, alphas: Reals, path: Path, scores: Reals) -> None:
        """`scores` has a row for each fold."""
        if len(scores) < (2 if self.rule == "1se" else 1):
            raise InvalidInput(f"{len(scores)} folds are too few for the rule {self.rule!r}")
        means = scores.mean(axis=0)
        best = np.flatnonzero(means == means.max())[-1]
        if self.rule == "1se":
            error = scores[:, best].std(ddof=1) / np.sqrt(len(scores))
            best = np.flatnonzero(means >= means[best] - error)[-1]
        self.best_index_ = int(best)
        self.best_score_ = float(means[best])
        self.ccp_alpha_ = float(alphas[best])
        self.cv_results_ = {
            "ccp_alpha": alphas,
            "n_leaves": path.core.leaves()[path.index_at(alphas)],
            "mean_test_score": means,
            "std_test_score": scores.std(axis=0),
            **{f"split{fold}_test_score": row for fold, row in enumerate(scores)},
        }

    def __sklearn_tags__(self) -> Any:
        tags, own = super().__sklearn_tags__(), self._unfitted().__sklearn_tags__()
        tags.input_tags, tags.target_tags = own.input_tags, own.target_tags
        tags.classifier_tags, tags.regressor_tags = own.classifier_tags, own.regressor_tags
        return tags

    def _more_tags(self) -> Any:
        """The same, before scikit-learn 1.6."""
        return self._unfitted()._get_tags()


class PrunedTreeClassifierCV(ClassifierMixin, _PrunedTreeCV):
    __doc__ = _documented("Classifier", FOR_CLASSIFIERS)
    _tree_type = DecisionTreeClassifier
    _scores = FOR_CLASSIFIERS
    score = _PrunedTreeCV.score  # in place of the mixin's

    def predict_proba(self, X: Any) -> Any:
        """The share of each class in each sample's leaf."""
        return self._fitted().predict_proba(X)

    def predict_log_proba(self, X: Any) -> Any:
        """The logarithm of `predict_proba`."""
        return self._fitted().predict_log_proba(X)


class PrunedTreeRegressorCV(RegressorMixin, _PrunedTreeCV):
    __doc__ = _documented("Regressor", FOR_REGRESSORS)
    _tree_type = DecisionTreeRegressor
    _scores = FOR_REGRESSORS
    score = _PrunedTreeCV.score  # in place of the mixin's
