# dbt's unit tests: single models on rows written by hand, for cases too rare to be worth a build.
unit_tests:
  - name: a_basis_that_breaks_off_has_not_finished_that_month
    model: int_basis_days
    given:
      - input: ref('int_basis_returns_daily')
        format: sql
        rows: select 'b' as basis, unnest(['2020-01-31', '2020-02-12', '2020-03-30', '2020-04-01']::date[]) as date
      - input: ref('int_month_ends')
        format: sql
        rows: |
          select
              unnest(['2020-01-31', '2020-02-28', '2020-03-31', '2020-04-30']::date[]) as last_session,
              date_trunc('month', last_session)::date as month
    expect:
      rows:
        - {date: 2020-01-31, is_month_end: true}
        - {date: 2020-02-12, is_month_end: false}
        - {date: 2020-03-30, is_month_end: true}
        - {date: 2020-04-01, is_month_end: false}

  - name: a_sort_carries_the_marks_of_its_controls
    model: sorts
    given:
      - &sorts
        input: ref('int_sorts')
        rows:
          - {sort_id: alone, measure_id: a, control_ids: "['market']"}
          - {sort_id: controlled, measure_id: a, control_ids: "['measure b']"}
      - &measures
        input: ref('measures')
        rows:
          - {measure_id: a, is_real_time: true, is_simulated: false}
          - {measure_id: b, is_real_time: false, is_simulated: true}
      - &days {input: "ref('int_stock_days')", rows: [{has_simulated_stocks: false}]}
      - &series {input: "ref('int_sort_series')", rows: [{series_id: market}]}
      - &returns {input: "ref('sorted_portfolio_returns')", rows: []}
      - {input: "ref('factor_returns_monthly')", rows: [{is_simulated: false}]}
    expect:
      rows:
        - {sort_id: alone, is_real_time: true, is_simulated: false}
        - {sort_id: controlled, is_real_time: false, is_simulated: true}

  - name: a_sort_carries_the_mark_of_its_factors
    model: sorts
    given: [*sorts, *measures, *days, *series, *returns, {input: "ref('factor_returns_monthly')", rows: [{is_simulated: true}]}]
    expect:
      rows:
        - {sort_id: alone, is_simulated: true}
        - {sort_id: controlled, is_simulated: true}

  - name: a_spec_covers_the_measures_that_it_names_but_never_its_own_target
    model: int_regression_trials
    given:
      - input: ref('regression_specs')
        rows:
          - {test_id: named, measures: headline noise unknown, target_id: market, sample_id: full}
          - {test_id: unknown, measures: unknown, target_id: market, sample_id: full}
          - {test_id: own, measures: all, target_id: "measure:noise", sample_id: full}
          - {test_id: benchmark, target_id: market, controls: made, sample_id: full}
      - &samples {input: "ref('sample_specs')", rows: [{sample_id: full}]}
      - &tested_measures
        input: ref('measures')
        rows: [{measure_id: noise, is_headline: false}, {measure_id: signal, is_headline: true}]
      - &tested_series
        input: ref('int_evidence_series')
        rows:
          - {series_id: market, kind: return, is_real_time: true, is_simulated: false}
          - {series_id: made, kind: level, is_real_time: true, is_simulated: true}
          - {series_id: "measure:noise", kind: level, is_real_time: true, is_simulated: false}
          - {series_id: "measure:signal", kind: level, is_real_time: false, is_simulated: false}
    expect:
      rows:
        - {regression_id: noise__named, is_covered: true, is_real_time: true}
        - {regression_id: signal__named, is_covered: true, is_real_time: false}
        - {regression_id: noise__unknown, is_covered: false, is_real_time: true}
        - {regression_id: signal__unknown, is_covered: false, is_real_time: false}
        - {regression_id: signal__own, is_covered: true, is_real_time: false}
        - {regression_id: benchmark, is_covered: true, is_real_time: true}

  - name: a_trial_carries_the_marks_of_its_target_and_controls
    model: int_regression_trials
    given:
      - input: ref('regression_specs')
        rows:
          - {test_id: alone, measures: noise, target_id: market, controls: "measure:signal", sample_id: full}
          - {test_id: target, measures: noise, target_id: "measure:signal", controls: made, sample_id: full}
      - *samples
      - *tested_measures
      - *tested_series
    expect:
      rows:
        - {regression_id: noise__alone, is_real_time: false, is_simulated: false}
        - {regression_id: noise__target, is_real_time: false, is_simulated: true}

  - name: a_claims_verdict_follows_from_its_checks
    model: claims
    given:
      - input: ref('published_claims')
        format: sql
        rows: |
          select 'p' as paper, unnest(['all', 'most', 'few', 'harder', 'fitted', 'partial']) as claim_id,
              '' as claim, 'more' as needs, 1 as position
      - input: ref('int_claim_checks')
        format: sql
        rows: |
          select 'p' as paper, 1 as step, 'Check' as description, *
          from (values
              ('all', 'paper', 4, 4, false), ('all', 'referee', 2, 4, false), ('all', 'referee', 0, 0, false),
              ('most', 'paper', 2, 4, false), ('few', 'paper', 1, 4, false),
              ('harder', 'paper', 4, 4, false), ('harder', 'referee', 1, 4, false),
              ('fitted', 'paper', 4, 4, true), ('partial', 'paper', 4, 4, false), ('partial', 'needs', 0, 0, false)
          ) as checks (claim_id, stage, pass_count, result_count, is_fitted)
    expect:
      rows:
        - {claim_id: all, verdict: holds}
        - {claim_id: most, verdict: fragile}
        - {claim_id: few, verdict: fails}
        - {claim_id: harder, verdict: fragile}
        - {claim_id: fitted, verdict: fragile}
        - {claim_id: partial, verdict: no data}
