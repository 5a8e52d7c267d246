seeds:
  - name: indicator_specs
    description: One row for each target or control, and for each source that can supply it.
    config:
      meta:
        key: [indicator_id, preference]
        rules:
          indicator_id takes lower-case letters, digits and underscores: regexp_full_match(indicator_id, '[a-z0-9_]+')
          indicator_id is a reserved word: indicator_id not in ('measure', 'constant', 'trailing_return')
          dataset is in lower case: dataset = lower(dataset)
          the kind return is a log return, so takes the transform log_change: kind <> 'return' or transform <> 'return'
          kind must be return, level or binary: kind in ('return', 'level', 'binary')
          transform must be percent, log, log_change, return or empty: transform in ('percent', 'log', 'log_change', 'return')
    columns:
      - {name: indicator_id, data_type: varchar, description: The indicator's key.}
      - {name: preference, data_type: integer, description: The lowest that has data serves the indicator.}
      - {name: name, data_type: varchar, description: Its name in words.}
      - {name: kind, data_type: varchar, description: "return for a monthly log return, binary for 0 or 1, else level."}
      - {name: unit, data_type: varchar, description: What its values are in.}
      - {name: is_real_time, data_type: boolean, description: Whether a month's value was known at its end.}
      - {name: dataset, data_type: varchar, description: "fred for any named series, prices, or a data set's name."}
      - {name: series, data_type: varchar, description: The column in that data set.}
      - name: transform
        data_type: varchar
        description: Empty takes the value as published; percent divides it by 100.
        config: {meta: {optional: true}}
      - {name: source, data_type: varchar, description: Whom to credit.}
      - name: monthly_return_id
        data_type: varchar
        description: For a return over the past year, the indicator of its monthly parts. They give it Hodrick's errors.
        config: {meta: {optional: true}}
      - name: uses_whole_sample
        data_type: boolean
        description: Whether it is fitted to its whole sample. No result that uses it is then real-time.
        config: {meta: {default: false}}
