"""The best subtree off the path, and estimators other than scikit-learn's plain trees."""

import copy

import numpy as np
import pytest
from prunus import InvalidInput
from prunus.sklearn import PrunedTreeClassifierCV, prune, pruning_path
from sklearn import datasets, ensemble
from sklearn.base import BaseEstimator, clone
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor

WINE = datasets.load_wine(return_X_y=True)
CIRCLES = datasets.make_circles(300, noise=0.1, factor=0.5, random_state=0)

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


def risks(tree):
    return tree.weighted_n_node_samples * tree.impurity


def least_risks(tree, node=0):
    """By the number of leaves, over every subtree."""
    best = {1: risks(tree)[node]}
    if tree.children_left[node] >= 0:
        right = least_risks(tree, tree.children_right[node])
        for i, x in least_risks(tree, tree.children_left[node]).items():
            for j, y in right.items():
                best[i + j] = min(best.get(i + j, np.inf), x + y)
    return best


@pytest.mark.parametrize("data", [CIRCLES, datasets.make_moons(200, noise=0.4, random_state=0)])
def test_the_best_subtree_of_each_size(data):
    fitted = DecisionTreeClassifier(random_state=0).fit(*data)
    best = least_risks(fitted.tree_)
    assert len(pruning_path(fitted).n_leaves) < len(best)
    for most in [*best, 10**30]:
        tree = prune(fitted, max_leaves=most, on_path=False).tree_
        assert tree.n_leaves <= most
        least = min(risk for leaves, risk in best.items() if leaves <= most)
        assert risks(tree)[tree.children_left < 0].sum() == pytest.approx(least)


def test_a_forest_off_the_path():
    forest = ensemble.RandomForestClassifier(3, random_state=0).fit(*CIRCLES)
    assert [tree.get_n_leaves() for tree in prune(forest, max_leaves=4, on_path=False)] == [4] * 3
    with pytest.raises(InvalidInput, match="needs max_leaves"):
        prune(forest, 0.1, on_path=False)


@pytest.mark.parametrize(
    ("bagging", "alpha"),
    [
        (ensemble.BaggingClassifier(max_features=0.5), "estimator__ccp_alpha"),
        (ensemble.BaggingRegressor(DecisionTreeRegressor(max_depth=5)), "estimator__ccp_alpha"),
        (
            ensemble.BaggingRegressor(make_pipeline(StandardScaler(), DecisionTreeRegressor())),
            "estimator__decisiontreeregressor__ccp_alpha",
        ),
    ],
)
def test_bagging_prunes_to_what_a_refit_gives(bagging, alpha):
    x, y = WINE
    fitted = bagging.set_params(n_estimators=3, random_state=0).fit(x, y)
    pruned = prune(fitted, 0.0567)
    assert pruned.get_params()[alpha] == 0.0567
    assert not fitted.get_params().get(alpha)
    np.testing.assert_array_equal(pruned.predict(x), clone(pruned).fit(x, y).predict(x))
    assert (pruned.predict(x) != fitted.predict(x)).any()


@pytest.mark.parametrize("size", [{"ccp_alpha": 0}, {"ccp_alpha": 1e-9}, {"max_leaves": 2}])
def test_a_tree_that_was_cut_by_hand(size):
    fitted = DecisionTreeClassifier(random_state=0).fit(*WINE)
    tree = fitted.tree_
    for node in tree.children_left[0], tree.children_right[0]:
        tree.children_left[node] = tree.children_right[node] = -1
    pruned = prune(fitted, **size)
    assert (pruned.tree_.node_count, pruned.get_depth()) == (3, 1)
    np.testing.assert_array_equal(pruned.predict_proba(WINE[0]), fitted.predict_proba(WINE[0]))


def test_errors_are_not_read_from_clipped_shares():
    model = DecisionTreeClassifier(monotonic_cst=[1, 0], random_state=0)
    with pytest.raises(InvalidInput, match="monotonic_cst"):
        pruning_path(model.fit(*CIRCLES), risk="misclassification")
    with pytest.raises(InvalidInput, match="monotonic_cst"):
        PrunedTreeClassifierCV(model, risk="misclassification").fit(*CIRCLES)


class Foreign(BaseEstimator):
    """Like a survival tree, it has neither impurities nor a ccp_alpha."""

    def fit(self, x, y):
        self.tree_ = DecisionTreeRegressor(random_state=0).fit(x, y).tree_
        self.tree_.impurity[:] = np.inf
        return self


def test_any_estimator_with_a_tree_and_a_risk():
    fitted = Foreign().fit(*WINE)
    with pytest.raises(InvalidInput, match="give risk="):
        prune(fitted, max_leaves=3)
    pruned = prune(fitted, max_leaves=3, risk=fitted.tree_.n_node_samples**2, on_path=False)
    assert pruned.tree_.n_leaves == 3
    assert vars(pruned).keys() == {"tree_"}


def test_state_that_is_known_is_mended_and_other_state_is_warned_of():
    class Counting(DecisionTreeClassifier):
        def _set_complexity(self):
            self.complexity_ = self.get_n_leaves() - 1

    tree = Counting(random_state=0).fit(*WINE)
    tree._set_complexity()
    assert prune(tree, 1).complexity_ == 0
    tree.rules_ = ["a rule for each leaf"]
    with pytest.warns(UserWarning, match="rules_ of the pruned Counting") as caught:
        prune(tree, 1)
    assert caught[0].filename == __file__

    forest = ensemble.RandomForestClassifier(2, random_state=0).fit(*WINE)
    forest.pipelines_ = [make_pipeline(copy.deepcopy(tree)) for tree in forest]
    assert [each[-1].get_n_leaves() for each in prune(forest, 1).pipelines_] == [1, 1]


def with_another_tree():
    fitted = Foreign()
    fitted.tree_ = object()
    return fitted


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (with_another_tree, "not scikit-learn's"),
        (Foreign, "not fitted"),
        (lambda: None, "not NoneType"),
        (lambda: ensemble.BaggingRegressor(Ridge(), 2).fit(*WINE), "decision trees, not Ridge"),
        (lambda: ensemble.RandomTreesEmbedding(2).fit(WINE[0]), "by leaf"),
        (lambda: ensemble.IsolationForest(n_estimators=2).fit(WINE[0]), "not IsolationForest"),
        (lambda: ensemble.AdaBoostRegressor(n_estimators=2).fit(*WINE), "not AdaBoost"),
    ],
)
def test_what_cannot_be_pruned_is_refused(make, message):
    with pytest.raises(InvalidInput, match=message):
        prune(make(), 0.1)
