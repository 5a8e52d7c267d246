models:
  - name: predictive_regressions
    description: >
      What each measure predicts. One row for each regression, horizon and term; a regression that cannot be made has
      only its row for the measure.
    config: &needs {meta: {needs: the input of any measure}}
    data_tests:
      - well_formed: {arguments: {key: [regression_id, horizon_months, term]}}
      - holds:
          name: an_estimate_is_null_exactly_when_a_status_says_why
          arguments: {condition: "(t_statistic is not null) = (status = 'ok')"}
      - holds:
          name: adjusting_for_many_tests_never_lowers_a_p_value
          arguments: {condition: q_value between p_value * (1 - 1e-12) and 1}
    columns:
      - &regression_id {name: regression_id, data_type: varchar, description: "The measure's id, two underscores and the test's."}
      - &horizon_months {name: horizon_months, data_type: integer, description: How far ahead it predicts.}
      - &term
        name: term
        data_type: varchar
        description: "`measure`, `constant`, a control's id, or `own_lag_0` for the target's latest value and so on."
      - &measure_id {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - &target_id {name: target_id, data_type: varchar, description: "What is predicted: an indicator, or a measure after `measure:`."}
      - &test_id {name: test_id, data_type: varchar, description: The row of the seed regression_specs.}
      - &sample_id {name: sample_id, data_type: varchar, description: "`full`, or a paper's sample from the seed sample_specs."}
      - &model {name: model, data_type: varchar, description: ols or probit.}
      - &first_month {name: first_month, data_type: date, description: The first month from which it predicts.}
      - &last_month {name: last_month, data_type: date, description: The last.}
      - &estimate {name: estimate, data_type: double, description: The coefficient. Returns are annualised log returns.}
      - &standard_error {name: standard_error, data_type: double, description: Its Newey-West standard error.}
      - &t_statistic {name: t_statistic, data_type: double, description: The estimate over its Newey-West standard error.}
      - &hodrick_t_statistic
        name: hodrick_t_statistic
        data_type: double
        description: The estimate over Hodrick's standard error, which allows for overlap. Only for returns.
      - &p_value {name: p_value, data_type: double, description: "Two-sided, from the t-statistic that `p_value_method` names."}
      - name: q_value
        data_type: double
        description: The measure's p-value, adjusted for the false discovery rate over all tests of the same target.
      - &r_squared {name: r_squared, data_type: double, description: The share of variance explained; McFadden's for a probit.}
      - &adjusted_r_squared {name: adjusted_r_squared, data_type: double, description: "The same, adjusted for the number of terms."}
      - &observation_count {name: observation_count, data_type: integer, description: Months in the sample.}
      - &hac_lags {name: hac_lags, data_type: integer, description: Calendar months of Newey-West lags.}
      - &is_real_time {name: is_real_time, data_type: boolean, description: False if a measure or a fitted series in it uses later data. Null if not known.}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - &p_value_method {name: p_value_method, data_type: varchar, description: "hodrick for a slope on returns, else newey_west."}
      - &ivx_p_value
        name: ivx_p_value
        data_type: double
        description: The two-sided IVX p-value, which holds even if a regressor has a unit root. Only for returns.
      - &t_statistic_low
        name: t_statistic_low
        data_type: double
        description: The first regressor's Newey-West t without the three consecutive months that raise its slope most.
      - &low_without_month {name: low_without_month, data_type: date, description: The first of those months.}
      - &t_statistic_high
        name: t_statistic_high
        data_type: double
        description: The same without the three consecutive months that lower its slope most.
      - &high_without_month {name: high_without_month, data_type: date, description: The first of those months.}
      - &r_squared_gain {name: r_squared_gain, data_type: double, description: What the measure adds to the R² of the other terms.}

  - name: benchmark_regressions
    description: The papers' regressions on classic predictors alone. One row for each regression, horizon and term.
    config: {meta: {needs: "French's factors in french/ and Goyal and Welch's predictors in macro/"}}
    data_tests:
      - well_formed: {arguments: {key: [regression_id, horizon_months, term]}}
    columns:
      - {name: regression_id, data_type: varchar, description: The row of the seed regression_specs.}
      - *horizon_months
      - *term
      - *target_id
      - *sample_id
      - *model
      - *first_month
      - *last_month
      - *estimate
      - *standard_error
      - *t_statistic
      - *hodrick_t_statistic
      - *p_value
      - *r_squared
      - *adjusted_r_squared
      - *observation_count
      - *hac_lags
      - *is_simulated
      - *status
      - *p_value_method
      - *ivx_p_value
      - *t_statistic_low
      - *low_without_month
      - *t_statistic_high
      - *high_without_month
      - *is_real_time

  - name: out_of_sample_tests
    description: Forecasts with a measure against those without it. One row for each regression and horizon.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [regression_id, horizon_months]}}
    columns:
      - *regression_id
      - *horizon_months
      - *measure_id
      - *target_id
      - *first_month
      - *last_month
      - {name: r_squared, data_type: double, description: One less the ratio of squared errors. Negative if the benchmark does better.}
      - {name: clark_west_statistic, data_type: double, description: Clark and West's t-statistic.}
      - {name: p_value, data_type: double, description: Its one-sided p-value.}
      - {name: observation_count, data_type: integer, description: Forecasts whose outcome is known.}
      - *is_real_time
      - *is_simulated
      - *status
      - {name: p_value_method, data_type: varchar, description: "bootstrap, or normal where the target has too many gaps for it."}
      - {name: benchmark, data_type: varchar, description: "historical_mean, or other_terms for the regression without the measure."}
      - {name: r_squared_low, data_type: double, description: R² without the 24 consecutive months that help the measure most.}
      - *low_without_month
      - {name: r_squared_high, data_type: double, description: R² without the 24 consecutive months that hurt it most.}
      - *high_without_month

  - name: quantile_regressions
    description: >
      Whether a headline measure moves a quantile of future growth or returns. One row for each regression, horizon
      and quantile.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [regression_id, horizon_months, quantile]}}
    columns:
      - *regression_id
      - *horizon_months
      - {name: quantile, data_type: double, description: "The share of outcomes that should fall below the line."}
      - *measure_id
      - *target_id
      - *test_id
      - *first_month
      - *last_month
      - {name: estimate, data_type: double, description: The measure's slope. Returns and growth are annualised.}
      - &effect {name: effect, data_type: double, description: The slope times the measure's standard deviation.}
      - {name: t_statistic, data_type: double, description: "The rank-score statistic, which allows for overlap."}
      - {name: p_value, data_type: double, description: "Two-sided, from `t_statistic` and the normal law."}
      - {name: pseudo_r_squared, data_type: double, description: The share of the other terms' pinball loss that the measure saves.}
      - {name: out_of_sample_skill, data_type: double, description: The same for forecasts. Null if there are fewer than 24.}
      - {name: out_of_sample_p_value, data_type: double, description: "One-sided, by Diebold and Mariano's test of that saving."}
      - {name: breach_rate, data_type: double, description: The share of outcomes that fell below their forecast.}
      - *observation_count
      - {name: forecast_count, data_type: integer, description: Forecasts whose outcome is known.}
      - *is_real_time
      - *is_simulated
      - *status

  - name: out_of_sample_forecasts
    description: The forecasts from each headline measure alone. One row for each regression, horizon and month.
    config: {meta: {needs: "French's factors in french/ and over five years of a measure"}}
    data_tests:
      - well_formed: {arguments: {key: [regression_id, horizon_months, month]}}
    columns:
      - *regression_id
      - *horizon_months
      - {name: month, data_type: date, description: The month at whose end the forecast is made.}
      - *measure_id
      - {name: forecast, data_type: double, description: The annualised log return that the measure predicts.}
      - {name: historical_mean, data_type: double, description: The mean of the returns that the forecast learned from.}
      - {name: outcome, data_type: double, description: The return that followed. Null until it is complete.}
      - *is_real_time
      - *is_simulated

  - name: return_diagnostics
    description: >
      Guards on the regression of returns on a headline measure alone. One row for each regression and horizon. The
      regression's controls enter only the VAR.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [regression_id, horizon_months]}}
    columns:
      - *regression_id
      - *horizon_months
      - *measure_id
      - *target_id
      - *first_month
      - *last_month
      - *estimate
      - {name: stambaugh_bias, data_type: double, description: What a short sample adds to `estimate`. At one month only.}
      - {name: persistence, data_type: double, description: The measure's AR(1) slope. At one month only.}
      - name: innovation_correlation
        data_type: double
        description: The correlation of surprises in the return and in the measure. At one month only.
      - {name: r_squared, data_type: double, description: The R² in the data.}
      - {name: population_r_squared, data_type: double, description: The R² that a fitted VAR(1) implies.}
      - {name: r_squared_5th, data_type: double, description: "Its 5th percentile in 1,000 samples simulated from the VAR."}
      - {name: r_squared_median, data_type: double, description: Its median in them.}
      - {name: r_squared_95th, data_type: double, description: Its 95th percentile.}
      - *observation_count
      - *is_real_time
      - *is_simulated
      - *status

  - name: league_table
    description: Every measure against each target, on a common sample. One row for each league and measure.
    config: {meta: {needs: "the input of any measure, and French's factors in french/"}}
    data_tests:
      - well_formed: {arguments: {key: [test_id, horizon_months, min_months, measure_id]}}
    columns:
      - *test_id
      - *horizon_months
      - {name: min_months, data_type: integer, description: The fewest months that the league's common sample may have.}
      - *measure_id
      - *target_id
      - {name: rank, data_type: integer, description: 1 for the highest R². Null for a measure outside the league.}
      - *first_month
      - *last_month
      - *effect
      - *t_statistic
      - *r_squared
      - *r_squared_gain
      - {name: out_of_sample_r_squared, data_type: double, description: "Against the other terms alone, within the common sample."}
      - *observation_count
      - {name: is_headline, data_type: boolean, description: "A paper's main measure or a user's own, not a variant."}
      - *is_real_time
      - *is_simulated
      - *status
      - *p_value
      - *p_value_method
