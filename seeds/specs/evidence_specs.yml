seeds:
  - name: sample_specs
    description: One row for each sample of months. An empty bound is open.
    config:
      meta:
        key: [sample_id]
        rules:
          last_month must not precede first_month: first_month <= last_month
          a month is given by its first day: greatest(day(first_month), day(last_month), day(last_outcome_month)) = 1
    columns:
      - {name: sample_id, data_type: varchar, description: The sample's key.}
      - name: first_month
        data_type: date
        description: The first month that predicts.
        config: &optional {meta: {optional: true}}
      - {name: last_month, data_type: date, description: The last., config: *optional}
      - {name: last_outcome_month, data_type: date, description: No outcome may end after it., config: *optional}
      - {name: has_correlations, data_type: boolean, description: Whether correlations and persistence cover it.}

  - name: regression_specs
    description: One row for each test of the battery. Spaces separate the items of a list.
    config:
      meta:
        key: [test_id]
        rules:
          test_id takes lower-case words joined by single underscores: regexp_full_match(test_id, '[a-z0-9]+(_[a-z0-9]+)*')
          horizons are months from 1 to 999, as in 1 3 or 1-12: >-
            regexp_full_match(concat_ws(' ', horizons, league_horizons, forecast_horizons), '[1-9]\d?\d?(-[1-9]\d?\d?)?( +[1-9]\d?\d?(-[1-9]\d?\d?)?)*')
          measures is all, or ids in lower case without a prefix: &covered >-
            measures = 'all' or (measures = lower(measures) and not regexp_matches(measures, '(^| )(measure:|all( |$))'))
          target_id and controls are in lower case: concat(target_id, controls) = lower(concat(target_id, controls))
          own_lags must lie between 0 and 60: own_lags between 0 and 60
          a benchmark, which has no measures, needs controls: measures is not null or controls is not null
          a benchmark has no forecasts, diagnostics or league: >-
            measures is not null or not (has_forecasts or has_diagnostics or league_horizons is not null)
          a benchmark has no quantiles: measures is not null or quantiles is null
          model must be ols or empty: model = 'ols'
          quantiles lie between 0 and 1, as in 0.05 0.5: regexp_full_match(quantiles, '0[.]\d*[1-9]\d*( +0[.]\d*[1-9]\d*)*')
    columns:
      - {name: test_id, data_type: varchar, description: "A regression_id is the measure's id, two underscores and this."}
      - name: measures
        data_type: varchar
        description: "`all`, or a list of measures' ids in which `headline` may stand. Empty makes a benchmark."
        config: *optional
      - {name: target_id, data_type: varchar, description: "An indicator's id, or a measure's after `measure:`."}
      - {name: horizons, data_type: varchar, description: Months ahead.}
      - name: controls
        data_type: varchar
        description: Ids like the target's. `trailing_return` is the target's return over the past horizon.
        config: *optional
      - {name: own_lags, data_type: integer, description: How many of the target's latest values enter., config: *optional}
      - {name: sample_id, data_type: varchar, description: A row of sample_specs.}
      - {name: has_forecasts, data_type: boolean, description: Whether to test out of sample too.}
      - {name: has_diagnostics, data_type: boolean, description: Whether headline measures get return_diagnostics.}
      - {name: league_horizons, data_type: varchar, description: Where all measures are ranked., config: *optional}
      - name: model
        data_type: varchar
        description: "`ols` gives a 0-or-1 target a linear probability model in place of the probit."
        config: *optional
      - name: forecast_horizons
        data_type: varchar
        description: The horizons of the forecasts and the quantile regressions, if they are not `horizons`.
        config: *optional
      - {name: quantiles, data_type: varchar, description: Where headline measures get quantile regressions., config: *optional}

  - name: var_specs
    description: One row for each vector autoregression. Spaces separate the items of a list.
    config:
      meta:
        key: [var_id]
        rules:
          measures is all, or ids in lower case without a prefix: *covered
          variables are in lower case: variables = lower(variables)
          variables must include the word measure: list_contains(string_split(variables, ' '), 'measure')
          every shock must be one of the variables: list_has_all(string_split(variables, ' '), string_split(shocks, ' '))
          trend must be hodrick_prescott or none: trend in ('hodrick_prescott', 'none')
          method must be var or local_projection: method in ('var', 'local_projection')
          lags must lie between 1 and 36: lags between 1 and 36
          max_horizon must lie between 0 and 240: max_horizon between 0 and 240
          last_month must not precede first_month: first_month <= last_month
    columns:
      - {name: var_id, data_type: varchar, description: The system's key.}
      - {name: measures, data_type: varchar, description: "`all`, or a list of measures' ids in which `headline` may stand."}
      - {name: variables, data_type: varchar, description: "Indicators and the word `measure`, in their Cholesky order."}
      - {name: shocks, data_type: varchar, description: The variables whose shocks are traced.}
      - {name: lags, data_type: integer, description: Months of lags.}
      - {name: max_horizon, data_type: integer, description: Months for which responses are traced.}
      - &first {name: first_month, data_type: date, description: The first month to use., config: *optional}
      - &last {name: last_month, data_type: date, description: The last., config: *optional}
      - name: trend
        data_type: varchar
        description: "What is taken out of each series first: hodrick_prescott or none."
        config: {meta: {default: hodrick_prescott}}
      - {name: method, data_type: varchar, description: var or local_projection., config: {meta: {default: var}}}

  - name: pricing_specs
    description: One row for each Fama-MacBeth test. Spaces separate the items of a list.
    config:
      meta:
        key: [test_id]
        rules:
          test_id takes lower-case words joined by single underscores: regexp_full_match(test_id, '[a-z0-9]+(_[a-z0-9]+)*')
          measures is all, or ids in lower case without a prefix: *covered
          assets is stocks, or the name of a file in french/ in lower case: assets = lower(assets)
          regressor must be level or change: regressor in ('level', 'change')
          controls are factors or measures in lower case, parted by spaces: regexp_full_match(controls, '[a-z0-9_ ]+')
          a control is listed once: len(list_distinct(regexp_extract_all(controls, '[^ ]+'))) = len(regexp_extract_all(controls, '[^ ]+'))
          stocks need a window_months: assets <> 'stocks' or window_months is not null
          window_months must be at most 120: window_months <= 120
          min_months must exceed the number of coefficients, and be at most window_months: >-
            min_months between 3 + len(regexp_extract_all(coalesce(controls, ''), '[^ ]+')) and coalesce(window_months, 12000)
    columns:
      - {name: test_id, data_type: varchar, description: "A pricing_id is the measure's id, two underscores and this."}
      - {name: measures, data_type: varchar, description: "`all`, or a list of measures' ids in which `headline` may stand."}
      - {name: assets, data_type: varchar, description: "`stocks`, or a set of French's portfolios."}
      - {name: regressor, data_type: varchar, description: "The measure's level, or its change."}
      - {name: controls, data_type: varchar, description: Factors or measures that stand beside it., config: *optional}
      - name: window_months
        data_type: integer
        description: Calendar months in the rolling window of a beta. Empty takes the whole sample.
        config: *optional
      - {name: min_months, data_type: integer, description: The fewest observations for a beta.}
      - {name: min_assets, data_type: integer, description: The fewest assets in a month's cross-section.}

  - name: bound_specs
    description: One row for each discrepancy bound, with the disaster model to hold against it. Its rates are yearly.
    config:
      meta:
        key: [bound_id, gamma]
        rules:
          gamma must lie between -5 and 5: gamma between -5 and 5
          risk_aversion must lie between 0 and 50: risk_aversion between 0 and 50
          volatilities and jump_intensity must lie between 0 and 1: >-
            least(growth_volatility, jump_volatility, jump_intensity) >= 0
            and greatest(growth_volatility, jump_volatility, jump_intensity) <= 1
          jump_mean is a log change, between -2 and 2: jump_mean between -2 and 2
          last_month must not precede first_month: first_month <= last_month
    columns:
      - {name: bound_id, data_type: varchar, description: The set of assets' key.}
      - {name: gamma, data_type: double, description: The Cressie-Read parameter.}
      - {name: assets, data_type: varchar, description: "A list of `market`, tickers in prices/ and monthly files in french/."}
      - *first
      - *last
      - {name: risk_aversion, data_type: double, description: Relative risk aversion.}
      - {name: growth_volatility, data_type: double, description: The volatility of log consumption growth without jumps.}
      - {name: jump_intensity, data_type: double, description: Disasters a year.}
      - {name: jump_mean, data_type: double, description: A disaster's mean log change in consumption.}
      - {name: jump_volatility, data_type: double, description: Its standard deviation.}
