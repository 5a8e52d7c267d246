models:
  - name: int_cat_surface_daily
    description: CAT, its band and its normal approximation. One row for each day, horizon and loss threshold.
  - name: int_cat_term_structure_daily
    description: CAT across horizons, with its level, slope and curvature. One row for each day and loss threshold.
  - name: int_cds_beliefs_daily
    description: Investors' beliefs, and the level and slope of the average firm's spreads. One row for each day.
  - name: int_cds_curves_daily
    description: The preferred curve of each name, with its flags and pool membership. One row for each name and day.
  - name: int_cds_days
    description: The average firm's survival curve, and whether the day ends its month. One row for each quoted day.
  - name: int_cds_estimation_sample
    description: The curves that parameters are estimated from. One row for each day and firm, and one for the average firm.
  - name: int_cds_members
    description: Spells in the CDS pool. One row for each member and spell.
  - name: int_cds_quotes
    description: Quoted curves, as decimals. One row for each day, name, tier, currency, clause and coupon.
  - name: int_cds_rate_quotes
    description: The rates that discount each day's CDS. One row for each quoted day and tenor.
  - name: int_cds_sources
    description: Whether any file behind the credit measures is simulated. One row in all.
  - name: int_cds_spread_units
    description: The unit of a CDS file's spreads, and how it was settled. One row for each file.
  - name: int_cds_usable_curves
    description: The survival curves that the model may use. One row for each name and day.
  - name: int_credit_measure_values
    description: The credit measures' values, for the spine. One row for each measure, frequency and date.
  - name: int_credit_measures
    description: The credit measures' descriptions, for the spine. One row for each measure.
  - name: int_credit_series
    description: Every credit measure, with its description. One row for each measure and day.
