"""Cross-validation over the whole path, against GridSearchCV."""

import pickle

import numpy as np
import pandas as pd
import pytest
from prunus import InvalidInput
from prunus.sklearn import PrunedTreeClassifierCV, PrunedTreeRegressorCV
from sklearn import datasets
from sklearn.base import clone
from sklearn.metrics import accuracy_score, r2_score
from sklearn.model_selection import GridSearchCV, GroupKFold, KFold, LeaveOneOut
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier, DecisionTreeRegressor
from sklearn.utils.estimator_checks import check_estimator

WINE = datasets.load_wine(return_X_y=True)
DIABETES = datasets.load_diabetes(return_X_y=True)
NAMED = WINE[0], np.array(["red", "white", "rosé"])[WINE[1]]
CLASSIFIER = DecisionTreeClassifier(class_weight={"red": 2}, min_samples_leaf=2, random_state=0)
REGRESSOR = DecisionTreeRegressor(max_depth=4, random_state=0)
FOLDS = KFold(3, shuffle=True, random_state=0)


@pytest.mark.parametrize(
    ("tree", "data", "scoring"),
    [
        (CLASSIFIER, NAMED, None),
        (CLASSIFIER, NAMED, "balanced_accuracy"),
        (CLASSIFIER, NAMED, "neg_log_loss"),
        (DecisionTreeClassifier(random_state=0), (WINE[0], WINE[1][:, None] == [0, 1]), None),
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
