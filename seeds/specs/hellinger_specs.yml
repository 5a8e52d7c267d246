seeds:
  - name: hellinger_specs
    description: One row for each variant of Hellinger tail risk.
    config:
      meta:
        key: [measure_id]
        rules:
          measure_id takes lower-case letters, digits and underscores: regexp_full_match(measure_id, '[a-z0-9_]+')
          basis is a file's name in lower case, without _daily or a suffix: >-
            regexp_full_match(basis, '[a-z0-9_-]+') and not regexp_matches(basis, '_(daily|weekly|monthly|csv|txt)')
          gamma must lie between -5 and 5: gamma between -5 and 5
          window_days must lie between 5 and 1000: window_days between 5 and 1000
          components must be at least 1 and fewer than window_days: components between 1 and window_days - 1
          level must lie strictly between 0 and 1: level > 0 and level < 1
          probabilities must be risk_neutral or objective: probabilities in ('risk_neutral', 'objective')
          statistic must be shortfall or var: statistic in ('shortfall', 'var')
          pricing_penalty must be positive: pricing_penalty > 0
          signs must be positive_sum or both: signs in ('positive_sum', 'both')
          averaged_days must lie between 1 and 63: averaged_days between 1 and 63
          scale must be unit_length or per_asset: scale in ('unit_length', 'per_asset')
          signs both and scale per_asset need components: >-
            components is not null or (signs = 'positive_sum' and scale = 'unit_length')
          a basis of stocks takes averaged_days 1: basis not in ('stocks', 'financial_stocks', 'real_stocks') or averaged_days = 1
          a basis of stocks needs components, at most 60 window_days, and is_daily false: >-
            basis not in ('stocks', 'financial_stocks', 'real_stocks')
            or (components is not null and window_days <= 60 and not is_daily)
    columns:
      - {name: measure_id, data_type: varchar, description: The variant's key in the spine.}
      - {name: name, data_type: varchar, description: Its name in words.}
      - name: basis
        data_type: varchar
        description: A daily file in french/ or returns/ by its name in lower case, or stocks, financial_stocks or real_stocks.
      - {name: gamma, data_type: double, description: The Cressie-Read parameter; -0.5 is Hellinger's.}
      - name: components
        data_type: integer
        description: How many principal components. Empty takes the portfolios themselves.
        config: {meta: {optional: true}}
      - {name: window_days, data_type: integer, description: Trading days in a window.}
      - {name: level, data_type: double, description: The tail's probability.}
      - {name: probabilities, data_type: varchar, description: "risk_neutral, or objective for equal ones."}
      - {name: statistic, data_type: varchar, description: "shortfall, or var for the threshold itself."}
      - name: pricing_penalty
        data_type: double
        description: The cost of squared pricing errors. Empty prices exactly.
        config: {meta: {optional: true}}
      - {name: is_daily, data_type: boolean, description: Whether to compute it for every day too.}
      - name: signs
        data_type: varchar
        description: >-
          positive_sum takes the left tail of components whose loadings sum to a positive number. both averages the two
          tails of each component after the first.
        config: {meta: {default: positive_sum}}
      - name: averaged_days
        data_type: integer
        description: The index is the mean over the windows that end on this many trading days.
        config: {meta: {default: 1}}
      - name: scale
        data_type: varchar
        description: unit_length for the paper's loadings, or per_asset to divide them by the square root of the asset count.
        config: {meta: {default: unit_length}}
