import pytest

from docs.settings import PAGE, page
from harness import write_files
from tailhouse.build.settings import SETTINGS, check_settings, checked, parse_variables
from tailhouse.errors import UserError


@pytest.fixture
def project(tmp_path):
    files = {
        "dbt_project.yml": "vars: {my_cut: 3}",
        "models/mine.sql": "select {{ var('my_cut') }}, {{ var(\"k\", 1) }}",
    }
    return write_files(tmp_path, files)


@pytest.mark.parametrize("name", SETTINGS)
def test_a_default_is_valid_and_survives_a_second_check(name):
    assert checked(name, checked(name, None)) == checked(name, None)


@pytest.mark.parametrize(
    ("given", "value"),
    [
        ("cds_estimation_end: 2013-09-30", "2013-09-30"),
        ("cds_estimation_end: '2013-9-30'", "2013-09-30"),
        ("volatility_paths: 1e4", 10_000),
        ("cds_clauses: xr14, MR", ["XR14", "MR"]),
        ("league_min_months: 60", [60]),
        ("cds_keep_stale: 'False'", False),
    ],
)
def test_a_value_takes_its_declared_type(given, value):
    [(name, parsed)] = parse_variables(given).items()
    assert checked(name, parsed) == value


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ("volatilty_paths: 5000", "no setting volatilty_paths.*Did you mean volatility_paths"),
        ("cds_clauses: XR41", "cds_clauses is XR41.*Did you mean XR14"),
        ("tail_smoothing_days: 2.5", "tail_smoothing_days is 2.5.*a whole number"),
        ("volatility_paths: many", "volatility_paths is many"),
        ("volatility_max_gap_days: 1'0", "volatility_max_gap_days is 1'0"),
        ("effort: full", "quick or paper"),
        ("forecast_training_months: [60, 120]", "forecast_training_months is"),
        ("league_min_months: [5]", "league_min_months is"),
        ("cds_estimation_end: '2013-02-30'", "a date from"),
        ("state_price_level: 10", "state_price_level is 10"),
        ("cds_estimation_end: the '08 crisis", "cds_estimation_end is the '08 crisis"),
        ("cds_recovery: 40", "cds_recovery is 40"),
        ("cds_flat_rate: 5", "cds_flat_rate is 5"),
        ("cds_keep_stale: maybe", "cds_keep_stale is maybe"),
        ("cds_transition_density: fourier", "cds_transition_density is fourier"),
        ("cds_tier: ''", "cds_tier is"),
        ("cds_recovery: .nan", "cds_recovery is nan"),
        ("effort:paper", "a space after each colon"),
    ],
)
def test_a_mistake_is_named(project, given, message):
    with pytest.raises(UserError, match=message):
        check_settings(project, parse_variables(given))


def test_every_fault_is_named_at_once_and_a_users_own_variables_are_none(project, monkeypatch):
    monkeypatch.setenv("TAILHOUSE_THREADS", "two")
    with pytest.raises(UserError) as failure:
        check_settings(project, {"k": 2, "effort": "full", "efort": "paper"})
    threads, effort, unknown = str(failure.value).splitlines()
    assert ("TAILHOUSE_THREADS" in threads, "effort is full" in effort, "no setting efort" in unknown) == (True,) * 3


def test_the_reference_page_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run `make settings`."
