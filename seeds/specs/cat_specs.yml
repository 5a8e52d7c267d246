seeds:
  - name: cat_specs
    description: One row for each point of the CAT surface.
    config:
      meta:
        key: [horizon_years, loss_threshold]
        rules:
          horizon_years must lie between 1 and 30: horizon_years between 1 and 30
          loss_threshold is a share from 0 up to 1, such as 0.15: loss_threshold >= 0 and loss_threshold < 1
          loss_threshold takes at most four decimals: loss_threshold = round(loss_threshold, 4)
    columns:
      - {name: horizon_years, data_type: integer, description: Years ahead.}
      - {name: loss_threshold, data_type: double, description: The share of the pool that defaults must exceed.}
