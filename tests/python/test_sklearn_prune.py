"""Paths and pruned trees, against scikit-learn's own."""

import pickle
from fractions import Fraction

import numpy as np
import pytest
import sklearn
from matplotlib.backends.backend_agg import FigureCanvasAgg
from prunus import InvalidInput
from prunus.sklearn import PrunedTreeClassifierCV, prune, pruning_path
from sklearn import datasets, ensemble
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.pipeline import make_pipeline
from sklearn.tree import (
    DecisionTreeClassifier,
    DecisionTreeRegressor,
    ExtraTreeRegressor,
    export_graphviz,
    export_text,
    plot_tree,
)

FIELDS = ["children_left", "children_right", "feature", "threshold", "impurity", "n_node_samples"]
FIELDS += ["weighted_n_node_samples", "value", "max_depth", "node_count"]
HAS_MISSING_VALUES = not sklearn.__version__.startswith("1.2.")


def load(name):
    x, y = getattr(datasets, f"load_{name}")(return_X_y=True)
    return x[:600], y[:600]


def with_weights(x, y):
    return x, y, np.random.default_rng(0).uniform(0, 3, len(y))


def with_gaps(x, y):
    if not HAS_MISSING_VALUES:
        pytest.skip("this scikit-learn refuses missing values")
    return np.where(np.random.default_rng(0).random(x.shape) < 0.15, np.nan, x), y


def with_two_outputs(x, y):
    return x, np.column_stack([y, x[:, 0] > 13])


CASES = {
    "iris": (DecisionTreeClassifier(), lambda: load("iris")),
    "digits": (DecisionTreeClassifier(), lambda: load("digits")),
    "entropy": (DecisionTreeClassifier(criterion="entropy"), lambda: load("breast_cancer")),
    "class weights": (DecisionTreeClassifier(class_weight="balanced"), lambda: load("wine")),
    "two outputs": (DecisionTreeClassifier(), lambda: with_two_outputs(*load("wine"))),
    "gaps": (DecisionTreeClassifier(), lambda: with_gaps(*load("breast_cancer"))),
    "diabetes": (DecisionTreeRegressor(), lambda: load("diabetes")),
    "sample weights": (DecisionTreeRegressor(), lambda: with_weights(*load("diabetes"))),
    "best first": (DecisionTreeRegressor(max_leaf_nodes=40), lambda: load("diabetes")),
    "few leaves": (DecisionTreeClassifier(max_leaf_nodes=15), lambda: load("breast_cancer")),
    "median": (DecisionTreeRegressor(criterion="absolute_error"), lambda: load("linnerud")),
    "extra": (ExtraTreeRegressor(criterion="poisson"), lambda: load("diabetes")),
}


def assert_same_tree(ours, theirs):
    for field in FIELDS:
        np.testing.assert_array_equal(getattr(ours.tree_, field), getattr(theirs.tree_, field))
    np.testing.assert_array_equal(*(each.tree_.__getstate__()["nodes"] for each in (ours, theirs)))


@pytest.mark.parametrize("case", CASES)
def test_the_same_trees_between_breakpoints(case):
    model, data = clone(CASES[case][0]).set_params(random_state=0), CASES[case][1]()
    fitted = clone(model).fit(*data)
    path, theirs = pruning_path(fitted), model.cost_complexity_pruning_path(*data)
    assert path.ccp_alphas[0] == 0
    assert (np.diff(path.ccp_alphas) > 0).all()
    assert (path.n_leaves[0], path.n_leaves[-1]) == (fitted.get_n_leaves(), 1)

    noise = 1e-12 * path.impurities[-1]
    ends = np.append(path.ccp_alphas, 2 * path.ccp_alphas[-1])
    wide = np.flatnonzero(np.diff(ends) > noise)
    alphas = (ends[wide] + ends[wide + 1]) / 2
    places = np.searchsorted(theirs.ccp_alphas, alphas) - 1
    assert len(wide) == 1 + np.count_nonzero(np.diff(theirs.ccp_alphas) > noise)
    np.testing.assert_allclose(ends[wide], theirs.ccp_alphas[places], atol=noise)
    np.testing.assert_allclose(path.impurities[wide], theirs.impurities[places], atol=noise)
    for index, alpha in list(zip(wide, alphas, strict=True))[:: -(1 + len(wide) // 60)]:
        pruned, refitted = prune(fitted, alpha), model.set_params(ccp_alpha=alpha).fit(*data)
        assert_same_tree(pruned, refitted)
        assert pruned.get_n_leaves() == path.n_leaves[index]
        assert pruned.get_params() == refitted.get_params()
        np.testing.assert_array_equal(pruned.predict(data[0]), refitted.predict(data[0]))
    assert_same_tree(prune(fitted, 0), model.set_params(ccp_alpha=0).fit(*data))


@pytest.mark.parametrize(
    "forest",
    [
        ensemble.RandomForestClassifier(class_weight="balanced_subsample"),
        ensemble.RandomForestRegressor(max_samples=0.5),
        ensemble.ExtraTreesClassifier(),
        ensemble.ExtraTreesRegressor(),
    ],
)
def test_forests(forest):
    x, y = load("wine")
    forest.set_params(n_estimators=5, random_state=0)
    pruned = prune(clone(forest).fit(x, y), 0.0123)
    refitted = clone(forest).set_params(ccp_alpha=0.0123).fit(x, y)
    for ours, theirs in zip(pruned.estimators_, refitted.estimators_, strict=True):
        assert_same_tree(ours, theirs)
    assert pruned.get_params() == refitted.get_params()
    np.testing.assert_array_equal(pruned.predict(x), refitted.predict(x))
    assert max(tree.get_n_leaves() for tree in prune(pruned, max_leaves=3).estimators_) == 3


def test_out_of_bag_scores_are_not_carried_over():
    forest = ensemble.RandomForestClassifier(30, oob_score=True, random_state=0).fit(*load("iris"))
    assert not hasattr(prune(forest, 0.1), "oob_score_")
    assert forest.oob_score_ > 0.9


@pytest.fixture(scope="module")
def fitted():
    return DecisionTreeClassifier(random_state=0).fit(*load("digits"))


def test_a_pruned_tree_is_a_new_ordinary_estimator(fitted):
    x, y = load("digits")
    leaves = fitted.get_n_leaves()
    pruned = pickle.loads(pickle.dumps(prune(fitted, 0.03)))
    refitted = clone(pruned).fit(x, y)
    assert fitted.get_n_leaves() == leaves > pruned.get_n_leaves()
    assert export_text(pruned) == export_text(refitted)
    assert export_graphviz(pruned) == export_graphviz(refitted)
    figure = FigureCanvasAgg().figure
    assert len(plot_tree(pruned, ax=figure.subplots())) >= pruned.tree_.node_count
    np.testing.assert_array_equal(pruned.feature_importances_, refitted.feature_importances_)


def test_each_alpha_on_the_path_is_the_least_that_gives_its_tree(fitted):
    path = pruning_path(fitted)
    for index, alpha in enumerate(path.ccp_alphas[1:]):
        assert prune(fitted, alpha).get_n_leaves() == path.n_leaves[index + 1]
        assert prune(fitted, np.nextafter(alpha, 0)).get_n_leaves() == path.n_leaves[index]


@pytest.mark.parametrize("most", [1, 2, 7, 30, 10_000])
def test_max_leaves(fitted, most):
    sizes = pruning_path(fitted).n_leaves
    pruned = prune(fitted, max_leaves=most)
    assert pruned.get_n_leaves() == sizes[sizes <= most].max()
    assert_same_tree(pruned, clone(pruned).fit(*load("digits")))


def test_alphas_are_not_negative_where_scikit_learns_are():
    negative = 0
    for seed in range(10):
        rng = np.random.default_rng(seed)
        x, y = rng.integers(0, 4, (300, 4)), rng.integers(0, 3, 300) * 0.1 + 10
        model = DecisionTreeRegressor(random_state=0).fit(x, y)
        negative += model.cost_complexity_pruning_path(x, y).ccp_alphas.min() < 0
        assert (np.diff(pruning_path(model).ccp_alphas) > 0).all()
    assert negative > 0


def test_misclassification():
    x, y = load("digits")
    fitted = DecisionTreeClassifier(min_samples_leaf=4, random_state=0).fit(x, y)
    path = pruning_path(fitted, risk="misclassification")
    assert path.impurities[1] == path.impurities[0]  # some splits change no prediction
    assert np.diff(path.ccp_alphas[1:]).min() > 1e-6  # and ties are seen as ties
    for alpha, rate in zip(path.ccp_alphas, path.impurities, strict=True):
        pruned = prune(fitted, alpha, risk="misclassification")
        assert rate == np.mean(pruned.predict(x) != y)


@pytest.mark.parametrize("seed", range(5))
def test_the_users_own_risk_against_exact_arithmetic(fitted, seed):
    tree = fitted.tree_
    risk = np.random.default_rng(seed).normal(1, 0.4, tree.node_count) * tree.n_node_samples**1.2

    def best(node, alpha):
        as_leaf = (Fraction(risk[node]) + alpha, 1)
        if tree.children_left[node] < 0:
            return as_leaf
        left, right = best(tree.children_left[node], alpha), best(tree.children_right[node], alpha)
        return min(as_leaf, (left[0] + right[0], left[1] + right[1]))

    path = pruning_path(fitted, risk=risk)
    for index in range(1, len(path.ccp_alphas)):
        alpha = Fraction(np.nextafter(path.ccp_alphas[index], np.inf))
        total, leaves = best(0, alpha)
        assert (path.impurities[index], path.n_leaves[index]) == (
            float(total - alpha * leaves),
            leaves,
        )


def test_a_tree_with_no_split():
    stump = DecisionTreeRegressor().fit([[0], [0]], [1, 3])
    assert {name: x.tolist() for name, x in pruning_path(stump).items()} == {
        "ccp_alphas": [0],
        "impurities": [1],
        "n_leaves": [1],
    }
    assert prune(stump, 1).predict([[5]]) == prune(stump, max_leaves=1).predict([[5]]) == 2


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda tree: prune(tree), "either"),
        (lambda tree: prune(tree, 0.1, max_leaves=3), "either"),
        (lambda tree: prune(tree, -1), "0 or more"),
        (lambda tree: prune(tree, np.nan), "0 or more"),
        (lambda tree: prune(tree, max_leaves=0), "positive integer"),
        (lambda tree: prune(prune(tree, 0.1), 0.01), "pruned with ccp_alpha=0.1"),
        (lambda tree: pruning_path(tree, risk="gini"), "one of 'impurity'"),
        (lambda tree: pruning_path(tree, risk=[1, 2]), "shape"),
        (lambda tree: pruning_path(tree, risk=tree.tree_.impurity * np.nan), "position 0 is NaN"),
        (lambda tree: prune(ensemble.GradientBoostingRegressor(), 1), "tree or a forest"),
        (
            lambda tree: pruning_path(ensemble.RandomForestRegressor()),
            "one decision tree.* estimators_",
        ),
        (lambda tree: prune(make_pipeline(tree), 1), r"pipeline\[-1\]"),
        (lambda tree: prune(PrunedTreeClassifierCV().fit(*load("iris")), 1), "best_estimator_"),
    ],
)
def test_bad_arguments(fitted, ask, message):
    with pytest.raises(InvalidInput, match=message):
        ask(fitted)


def test_an_unfitted_tree():
    with pytest.raises(NotFittedError):
        pruning_path(DecisionTreeRegressor())


def test_the_path_of_a_pruned_tree_starts_at_its_alpha():
    pruned = DecisionTreeClassifier(ccp_alpha=0.02, random_state=0).fit(*load("digits"))
    path = pruning_path(pruned)
    assert (path.ccp_alphas[0], path.n_leaves[0]) == (0.02, pruned.get_n_leaves())
    assert [prune(pruned, x).get_n_leaves() for x in path.ccp_alphas] == path.n_leaves.tolist()


def test_a_forest_never_claims_less_alpha_than_one_of_its_trees_has():
    forest = ensemble.RandomForestClassifier(5, random_state=0).fit(*load("wine"))
    small = prune(forest, max_leaves=4)
    with pytest.raises(InvalidInput, match="already pruned"):
        prune(small, 1e-4)
    alpha = max(tree.ccp_alpha for tree in small.estimators_)
    again = prune(small, alpha)
    for ours, theirs in zip(again, clone(again).fit(*load("wine")), strict=True):
        assert_same_tree(ours, theirs)
