seeds:
  - name: sort_specs
    description: One row for each sort of stocks on their betas to a measure. Its id is the measure, `__` and the variant.
    config:
      meta:
        key: [measure_id, variant]
        rules:
          measure_id is in lower case, or * for every headline measure without a row: measure_id = lower(measure_id)
          a measure is named without a prefix: not starts_with(measure_id, 'measure:')
          variant takes lower-case letters, digits and single underscores: >-
            regexp_full_match(variant, '[a-z0-9]+(_[a-z0-9]+)*')
          timing must be contemporaneous or predictive: timing in ('contemporaneous', 'predictive')
          regressor must be level or change: regressor in ('level', 'change')
          returns must be simple or log: returns in ('simple', 'log')
          controls are factors or measures in lower case, parted by spaces: regexp_full_match(controls, '[a-z0-9_ ]+')
          window_months must be at most 120: window_months <= 120
          min_months must exceed the number of coefficients, and be at most window_months: >-
            min_months between 3 + len(regexp_extract_all(coalesce(controls, ''), '[^ ]+')) and window_months
          portfolios must lie between 2 and 100: portfolios between 2 and 100
          breakpoints must be all or nyse: breakpoints in ('all', 'nyse')
          weights must be equal or value: weights in ('equal', 'value')
          price_floor must be positive: price_floor > 0
          holding_months must lie between 1 and 12: holding_months between 1 and 12
          min_stocks must be at least 1: min_stocks >= 1
          first_month must not follow last_month: first_month <= last_month
    columns:
      - {name: measure_id, data_type: varchar, description: "The measure, or * for each headline one without a row."}
      - {name: variant, data_type: varchar, description: What tells this sort from the measure's others.}
      - {name: timing, data_type: varchar, description: "contemporaneous, or predictive for last month's measure."}
      - {name: regressor, data_type: varchar, description: "The measure's level, or its change."}
      - name: controls
        data_type: varchar
        description: Factors or measures that stand beside it in the regression.
        config: &optional {meta: {optional: true}}
      - {name: returns, data_type: varchar, description: "simple or log, for the excess returns in the regression."}
      - {name: window_months, data_type: integer, description: Calendar months in a window.}
      - {name: min_months, data_type: integer, description: The fewest observations for a beta.}
      - {name: portfolios, data_type: integer, description: "10 for deciles, 5 for quintiles."}
      - {name: breakpoints, data_type: varchar, description: "Quantiles of all stocks, or of nyse stocks."}
      - {name: weights, data_type: varchar, description: "equal, or value for last month's market cap."}
      - {name: price_floor, data_type: double, description: The least price at formation., config: *optional}
      - {name: holding_months, data_type: integer, description: How long each month's portfolios are held.}
      - {name: first_month, data_type: date, description: The first month of returns., config: *optional}
      - {name: last_month, data_type: date, description: The last month of returns., config: *optional}
      - name: min_stocks
        data_type: integer
        description: A month in which any portfolio has fewer stocks is left out of the tests.
        config: {meta: {default: 10}}
