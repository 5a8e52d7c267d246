seeds:
  - name: tail_specs
    description: >-
      One row for each variant of the option-implied tail indices. The rows ltv_* and rtv_* are the white paper's rule, and
      fill left_tail_daily and right_tail_daily.
    config:
      meta:
        key: [measure_id]
        rules:
          measure_id takes lower-case letters, digits, underscores and one *: regexp_full_match(measure_id, '[a-z0-9_]*[*]?[a-z0-9_]*')
          measure_id needs a * exactly when underlying is *: contains(measure_id, '*') = (underlying = '*')
          side must be left or right: side in ('left', 'right')
          pooling must be paper, daily, weekly or trailing: pooling in ('paper', 'daily', 'weekly', 'trailing')
          threshold must lie between 0.1 and 20: threshold between 0.1 and 20
          min_days must be at least 1, and max_days between it and 252: min_days >= 1 and max_days between min_days and 252
          weekdays takes mon, tue, wed, thu and fri, with spaces between: regexp_full_match(weekdays, '((mon|tue|wed|thu|fri)( +|$))+')
          tenor_days must lie between min_days and max_days: tenor_days between min_days and max_days
          a row with tenor_days takes the pooling daily: tenor_days is null or coalesce(pooling, 'daily') = 'daily'
          jump_deviations must lie between 0 and 50: jump_deviations between 0 and 50
          ltv_* must be left and rtv_* right, and neither takes tenor_days: >-
            measure_id not in ('ltv_*', 'rtv_*') or (side[1] = measure_id[1] and tenor_days is null)
    columns:
      - {name: measure_id, data_type: varchar, description: The variant's key in the spine. A * stands for each underlying.}
      - {name: name, data_type: varchar, description: Its name in words. The underlying is added to it.}
      - {name: underlying, data_type: varchar, description: "A ticker, or * for every underlying."}
      - name: side
        data_type: varchar
        description: left for the tail from puts, or right for the one from calls.
        config: {meta: {default: left}}
      - name: pooling
        data_type: varchar
        description: The days whose quotes give the tail's shape. Empty takes the setting tail_pooling.
        config: {meta: {optional: true}}
      - name: threshold
        data_type: double
        description: >-
          How many standard deviations from the forward make a quote deep. Empty takes the setting tail_put_threshold or
          tail_call_threshold.
        config: {meta: {optional: true}}
      - name: min_days
        data_type: integer
        description: The fewest trading days to an expiry that is used.
        config: {meta: {default: 6}}
      - name: max_days
        data_type: integer
        description: The most trading days to an expiry that is used.
        config: {meta: {default: 31}}
      - name: weekdays
        data_type: varchar
        description: The weekdays of the expiries that are used. A week's last session counts as its Friday.
        config: {meta: {default: mon tue wed thu fri}}
      - name: tenor_days
        data_type: integer
        description: Interpolate between single expiries at this many trading days. Empty pools the expiries, as the paper does.
        config: {meta: {optional: true}}
      - name: jump_deviations
        data_type: double
        description: The size from which a jump counts, in standard deviations of a week.
        config: {meta: {default: 10}}
