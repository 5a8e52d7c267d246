seeds:
  - name: quality_specs
    description: One row for each expectation of a vendor's data. It bounds a statistic of the monthly profiles.
    config:
      meta:
        key: [suite, expectation]
        rules:
          suite must be french, prices, returns, stocks, options, cds, rates, macro or measures: >-
            suite in ('french', 'prices', 'returns', 'stocks', 'options', 'cds', 'rates', 'macro', 'measures')
          kind must be range, units, coverage or staleness: kind in ('range', 'units', 'coverage', 'staleness')
          effect must be wrong_results, doubtful_results, missing_results or old_results: >-
            effect in ('wrong_results', 'doubtful_results', 'missing_results', 'old_results')
          give min_value, max_value or both: coalesce(min_value, max_value) is not null
          min_value must not exceed max_value: coalesce(min_value <= max_value, true)
    columns:
      - {name: suite, data_type: varchar, description: The data folder that it checks.}
      - {name: expectation, data_type: varchar, description: Its name within the suite.}
      - {name: kind, data_type: varchar, description: "range, units, coverage or staleness."}
      - {name: applies_to, data_type: varchar, description: "Subjects, parted by |, where * stands for any text."}
      - {name: statistic, data_type: varchar, description: A column of int_quality_profiles.}
      - name: min_value
        data_type: double
        description: The least plausible value.
        config: {meta: {optional: true}}
      - name: max_value
        data_type: double
        description: The greatest plausible value.
        config: {meta: {optional: true}}
      - {name: description, data_type: varchar, description: What is expected in words.}
      - name: effect
        data_type: varchar
        description: What a failure does to results, which ranks its warning. Empty takes the usual effect of its kind.
        config: {meta: {optional: true}}
      - name: remedy
        data_type: varchar
        description: What to do about a failure.
        config: {meta: {optional: true}}
