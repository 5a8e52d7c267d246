models:
  - name: cds_spread_units
    description: The unit in which each file's spreads were read. One row for each file.
    config: &needs {meta: {needs: CDS spreads in cds/}}
    data_tests:
      - well_formed: {arguments: {key: [path]}}
    columns:
      - &path {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - {name: first_date, data_type: date, description: The file's first quoted day.}
      - {name: spread_unit, data_type: varchar, description: "decimal, percent or basis_points."}
      - {name: settled_by, data_type: varchar, description: "percent_signs, files.yml, file_name, vendor or median_spread."}

  - name: cds_curves_daily
    description: One row for each name and day, with the curve chosen and its flags.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [entity_id, date]}}
    columns:
      - &entity_id {name: entity_id, data_type: varchar, description: "{{ doc('cds_entity_id') }}"}
      - &date {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: red_code, data_type: varchar, description: Markit's code for the entity.}
      - {name: clause, data_type: varchar, description: The restructuring clause that was chosen.}
      - {name: coupon, data_type: double, description: "The running coupon that was chosen, as the file gives it."}
      - {name: spread_3y, data_type: double, description: The 3-year par spread as a decimal.}
      - {name: spread_5y, data_type: double, description: The 5-year one.}
      - {name: spread_7y, data_type: double, description: The 7-year one.}
      - {name: spread_10y, data_type: double, description: The 10-year one.}
      - {name: recovery, data_type: double, description: The recovery rate that the bootstrap uses.}
      - {name: is_stale, data_type: boolean, description: "The same as every curve of the week before, of four or more."}
      - name: is_outlier
        data_type: boolean
        description: >-
          A spread is not positive or is above 50%, or the 5-year one is over three times, or under a third of, its
          median in the week before.
      - {name: is_in_pool, data_type: boolean, description: Whether the name is in the pool that day.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - *path

  - name: cds_discount_curves
    description: The curve that discounts each day's CDS. One row for each day and maturity.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [date, tenor_months]}}
    columns: &discount_columns
      - *date
      - {name: tenor_months, data_type: integer, description: The quoted rate's tenor.}
      - {name: years, data_type: double, description: "The time to its maturity, ACT/365."}
      - {name: zero_rate, data_type: double, description: Continuously compounded.}
      - {name: source, data_type: varchar, description: "swap, zero or flat."}
      - {name: rate_date, data_type: date, description: "The day of the rates, up to a week earlier. Null if flat."}

  - name: est_cds_discount_curves
    description: The bootstrapped zero curves. One row for each quoted day and maturity.
    columns: *discount_columns

  - name: cds_survival_curves
    description: Bootstrapped risk-neutral survival. One row for each name, day and tenor.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [entity_id, date, tenor_years]}}
    columns:
      - *entity_id
      - *date
      - {name: tenor_years, data_type: integer, description: "{{ doc('cds_tenor_years') }}"}
      - {name: spread, data_type: double, description: The quoted par spread as a decimal.}
      - {name: survival_probability, data_type: double, description: Of no default within exactly that many years.}
      - {name: discount_source, data_type: varchar, description: "swap, zero or flat."}
      - name: status
        data_type: varchar
        description: "`ok`, `not_quoted`, `negative_hazard`, `no_finite_hazard` or `bad_recovery`."
