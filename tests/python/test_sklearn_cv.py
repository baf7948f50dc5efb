"""Cross-validation over the whole path, against GridSearchCV."""

import pickle

import numpy as np
import pandas as pd
import pytest
import sklearn
from prunus import InvalidInput
from prunus.sklearn import PrunedTreeClassifierCV, PrunedTreeRegressorCV
from sklearn import datasets
from sklearn.base import clone
from sklearn.metrics import accuracy_score, get_scorer, make_scorer, matthews_corrcoef, r2_score
from sklearn.model_selection import (
    GridSearchCV,
    GroupKFold,
    KFold,
    LeaveOneOut,
    StratifiedKFold,
    cross_validate,
)
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor
from sklearn.utils.estimator_checks import check_estimator

WINE = datasets.load_wine(return_X_y=True)
DIABETES = datasets.load_diabetes(return_X_y=True)
NAMED = WINE[0], np.array(["red", "white", "rosé"])[WINE[1]]
CLASSIFIER = DecisionTreeClassifier(class_weight={"red": 2}, min_samples_leaf=2, random_state=0)
REGRESSOR = DecisionTreeRegressor(max_depth=4, random_state=0)
CANCER = tuple(each[:250] for each in datasets.load_breast_cancer(return_X_y=True))
BINARY = DecisionTreeClassifier(min_samples_leaf=2, max_features=2, random_state=0)
FOLDS = KFold(3, shuffle=True, random_state=0)


@pytest.mark.parametrize(
    ("tree", "data", "scoring"),
    [
        (CLASSIFIER, NAMED, None),
        (CLASSIFIER, NAMED, "balanced_accuracy"),
        (CLASSIFIER, NAMED, "neg_log_loss"),
        (DecisionTreeClassifier(random_state=0), (WINE[0], WINE[1][:, None] == [0, 1]), None),
        (BINARY, CANCER, "roc_auc"),
        (BINARY, (CANCER[0], np.array(["no", "yes"])[CANCER[1]]), "roc_auc"),
        (BINARY, CANCER, "f1"),
        (BINARY, (CANCER[0], CANCER[1] + 1), "f1"),  # the positive class comes first
        (BINARY, CANCER, "precision"),
        (BINARY, CANCER, "recall"),
        (BINARY, CANCER, make_scorer(matthews_corrcoef)),
        (BINARY, CANCER, lambda tree, x, y: tree.score(x, y) - tree.get_n_leaves() / 100),
        (CLASSIFIER, NAMED, "roc_auc_ovr"),
        (CLASSIFIER, NAMED, "f1_macro"),
        (REGRESSOR, DIABETES, "neg_median_absolute_error"),
        (REGRESSOR, DIABETES, None),
        (REGRESSOR, (DIABETES[0], DIABETES[1] + 1e7), "neg_mean_squared_error"),
        (REGRESSOR, DIABETES, "neg_mean_absolute_error"),
        (REGRESSOR, datasets.load_linnerud(return_X_y=True), "r2"),
        (REGRESSOR, datasets.load_linnerud(return_X_y=True), "neg_root_mean_squared_error"),
    ],
)
def test_the_same_scores_as_a_grid_search(tree, data, scoring):
    kind = PrunedTreeRegressorCV if tree is REGRESSOR else PrunedTreeClassifierCV
    ours = kind(tree, cv=FOLDS, scoring=scoring).fit(*data)
    grid = {"ccp_alpha": ours.cv_results_["ccp_alpha"]}
    theirs = GridSearchCV(tree, grid, cv=FOLDS, scoring=scoring).fit(*data)
    assert len(grid["ccp_alpha"]) > 3
    for key in ("mean_test_score", "std_test_score", "split0_test_score", "split2_test_score"):
        np.testing.assert_allclose(ours.cv_results_[key], theirs.cv_results_[key], atol=1e-12)
    assert ours.best_score_ == pytest.approx(theirs.best_score_)
    refitted = clone(tree).set_params(ccp_alpha=ours.ccp_alpha_).fit(*data)
    np.testing.assert_array_equal(ours.predict(data[0]), refitted.predict(data[0]))
    assert ours.score(*data) == pytest.approx(theirs.scorer_(refitted, *data))
    assert refitted.get_n_leaves() == ours.cv_results_["n_leaves"][ours.best_index_]


@pytest.mark.parametrize(
    ("model", "data", "score"),
    [
        (PrunedTreeRegressorCV(REGRESSOR), DIABETES, r2_score),
        (PrunedTreeClassifierCV(DecisionTreeClassifier(random_state=0)), WINE, accuracy_score),
    ],
)
def test_weights_groups_and_a_class_that_a_fold_never_saw(model, data, score):
    x, y = data
    weights = np.random.default_rng(0).uniform(0, 2, len(y))
    groups = np.arange(len(y)) * 3 // len(y)
    results = model.set_params(cv=GroupKFold(3), n_jobs=2).fit(x, y, weights, groups).cv_results_
    for fold, (train, test) in enumerate(GroupKFold(3).split(x, y, groups)):
        for alpha, ours in zip(
            results["ccp_alpha"], results[f"split{fold}_test_score"], strict=True
        ):
            tree = clone(model.estimator).set_params(ccp_alpha=alpha)
            predicted = tree.fit(x[train], y[train], weights[train]).predict(x[test])
            assert ours == pytest.approx(score(y[test], predicted, sample_weight=weights[test]))


def test_one_fit_for_each_fold_and_no_prediction():
    calls = []

    class Counted(DecisionTreeRegressor):
        def fit(self, *data):
            calls.append("fit")
            return super().fit(*data)

        def predict(self, x):
            calls.append("predict")

    model = PrunedTreeRegressorCV(Counted(random_state=0), cv=4).fit(*DIABETES)
    assert len(model.cv_results_["ccp_alpha"]) > 200
    assert calls == ["fit"] * 5


def test_the_one_standard_error_rule():
    data = datasets.make_friedman1(300, noise=1, random_state=0)
    best = PrunedTreeRegressorCV(random_state=0).fit(*data)
    simple = clone(best).set_params(rule="1se").fit(*data)
    means = best.cv_results_["mean_test_score"]
    floor = best.best_score_ - best.cv_results_["std_test_score"][best.best_index_] / 2
    assert simple.best_index_ > best.best_index_
    assert means[simple.best_index_] >= floor > means[simple.best_index_ + 1 :].max()


def test_given_alphas_and_another_risk():
    model = PrunedTreeClassifierCV(ccp_alphas=[1, 0, 0.02], risk="misclassification").fit(*WINE)
    assert model.cv_results_["ccp_alpha"].tolist() == [0, 0.02, 1]
    assert model.cv_results_["n_leaves"][-1] == 1
    assert model.best_score_ > 0.8


def test_in_a_pipeline_with_frames():
    x = pd.DataFrame(WINE[0]).add_prefix("x")
    scaler = StandardScaler().set_output(transform="pandas")
    pipeline = make_pipeline(scaler, PrunedTreeClassifierCV(random_state=0))
    pipeline = pickle.loads(pickle.dumps(pipeline.fit(x, pd.Series(NAMED[1]))))
    assert pipeline.score(x, NAMED[1]) > 0.9
    assert pipeline.predict_proba(x).shape == (len(x), 3)
    assert pipeline[-1].feature_names_in_.tolist() == x.columns.tolist()


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("kind", [PrunedTreeClassifierCV, PrunedTreeRegressorCV])
def test_scikit_learns_estimator_checks(kind):
    check_estimator(kind(cv=2))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rule": "2se"}, "one of 'best', '1se'"),
        ({"scoring": "accuracy"}, "one of 'r2'"),
        ({"scoring": ["r2"]}, "or a callable"),
        ({"scoring": r2_score}, r"make_scorer\(r2_score\)"),
        ({"scoring": lambda *_: {"a": 1}}, "one number"),
        ({"scoring": lambda *_: np.nan, "ccp_alphas": [1]}, "finite score"),
        ({"ccp_alphas": [-1]}, "below 0"),
        ({"ccp_alphas": 10}, "must be a list"),
        ({"estimator": CLASSIFIER}, "must be a DecisionTreeRegressor"),
        ({"risk": "misclassification"}, "only for classifiers"),
        ({"cv": LeaveOneOut()}, "two samples in each fold"),
    ],
)
def test_bad_parameters(options, message):
    with pytest.raises(InvalidInput, match=message):
        PrunedTreeRegressorCV(**options).fit(*DIABETES)


@pytest.mark.parametrize("scoring", ["roc_auc", "f1", "precision", "recall"])
def test_whole_paths_of_weighted_scores_against_the_scorer(scoring):
    x, y = datasets.make_classification(150, 5, flip_y=0.4, weights=[0.7], random_state=1)
    weights = np.random.default_rng(0).uniform(-0.5, 2, len(y)).clip(0)
    fast, plain = (
        PrunedTreeClassifierCV(cv=FOLDS, scoring=each, random_state=0).fit(x, y, weights)
        for each in (scoring, get_scorer(scoring))
    )
    for key in ("split0_test_score", "mean_test_score", "rank_test_score"):
        np.testing.assert_allclose(fast.cv_results_[key], plain.cv_results_[key], atol=1e-12)
    assert fast.best_index_ == plain.best_index_


def test_a_scorer_that_cannot_take_weights():
    model = PrunedTreeClassifierCV(scoring=lambda tree, x, y: -tree.get_depth(), cv=2)
    with pytest.warns(UserWarning, match="takes no sample_weight"):
        assert model.fit(*WINE, sample_weight=np.ones(178)).get_depth() == 0


def test_a_tie_that_rounding_would_settle_goes_to_the_smaller_tree():
    folds = StratifiedKFold(10, shuffle=True, random_state=2)
    model = PrunedTreeClassifierCV(random_state=2, cv=folds).fit(*WINE)
    results = model.cv_results_
    sizes = [len(test) for _, test in folds.split(*WINE)]
    exact = sum(
        np.rint(results[f"split{fold}_test_score"] * size) * (17 * 18 // size)
        for fold, size in enumerate(sizes)
    )
    tied = np.flatnonzero(exact == exact.max())
    assert len(tied) > 1
    assert model.best_index_ == tied[-1]
    assert np.flatnonzero(results["rank_test_score"] == 1).tolist() == tied.tolist()


def test_weights_go_by_name():
    class Named(DecisionTreeClassifier):
        def fit(self, X, y, feature_names=None, sample_weight=None):
            assert feature_names is None
            return super().fit(X, y, sample_weight=sample_weight)

    model = PrunedTreeClassifierCV(Named()).fit(*WINE, sample_weight=np.full(178, 2))
    assert model.tree_.weighted_n_node_samples[0] == 356


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("inner", [GroupKFold(3), 3])
def test_groups_are_routed_to_a_splitter_that_wants_them(inner):
    with sklearn.config_context(enable_metadata_routing=True):
        scores = cross_validate(
            PrunedTreeClassifierCV(cv=inner, random_state=0),
            *WINE,
            cv=GroupKFold(2),
            params={"groups": np.arange(178) % 10},
            error_score="raise",
        )
    assert scores["test_score"].min() > 0.7


def test_it_answers_as_its_tree_does():
    model = PrunedTreeClassifierCV(random_state=0).fit(*WINE)
    tree = DecisionTreeClassifier(random_state=0, **model.best_params_).fit(*WINE)
    assert (model.get_n_leaves(), model.get_depth()) == (tree.get_n_leaves(), tree.get_depth())
    assert (model.n_classes_, model.n_splits_) == (3, 5)
    assert model.cv_results_["params"][model.best_index_] == model.best_params_
    np.testing.assert_array_equal(model.apply(WINE[0]), tree.apply(WINE[0]))
    assert (model.decision_path(WINE[0]) != tree.decision_path(WINE[0])).nnz == 0
