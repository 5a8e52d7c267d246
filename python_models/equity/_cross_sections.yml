# Each estimate declares its columns once, here. They give its Python model's rows their types, its measures their
# values, and its public table its contract.
models:
  - name: est_kelly_jiang
    description: &kelly_jiang Kelly and Jiang's tail index of a month's pooled daily returns. One row for each finished month.
    config:
      meta:
        family: equity
        measures:
          - id: kelly_jiang
            column: hill
            name: Kelly-Jiang tail index
            unit: Hill estimate
            is_headline: true
            description: How heavy the left tail of a month's pooled daily stock returns is, as one over its Pareto exponent.
            band: &band 90% sampling band for the choice of stocks, given the month's days
            low: hill * exp(-1.645 * standard_error / hill)
            high: hill * exp(1.645 * standard_error / hill)
          - id: kelly_jiang_residual
            column: residual_hill
            status: residual_status
            name: Kelly-Jiang tail index of residual returns
            unit: Hill estimate
            description: The Kelly-Jiang index of daily stock returns less the median return of their day.
            band: *band
            low: residual_hill * exp(-1.645 * residual_standard_error / residual_hill)
            high: residual_hill * exp(1.645 * residual_standard_error / residual_hill)
          - id: kelly_jiang_excess_loss
            column: excess_loss
            name: Kelly-Jiang mean excess loss
            unit: daily loss
            description: The mean distance below their 5% quantile of the worst 5% of a month's pooled daily stock returns.
    columns: &kelly_jiang_columns
      - &month {name: month, data_type: date, description: "{{ doc('month') }}"}
      - {name: hill, data_type: double, description: The mean log ratio to the threshold of the returns below it.}
      - {name: excess_loss, data_type: double, description: Their mean distance below the threshold.}
      - {name: threshold, data_type: double, description: "The pooled returns' 5% quantile, as a return."}
      - {name: return_count, data_type: integer, description: The number of returns pooled.}
      - {name: exceedance_count, data_type: integer, description: The number of returns below the threshold.}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: standard_error, data_type: double, description: "That of hill, for independent returns."}
      - {name: residual_hill, data_type: double, description: The same estimate on returns less the median of their day.}
      - {name: residual_standard_error, data_type: double, description: That of residual_hill.}
      - {name: residual_status, data_type: varchar, description: The status of residual_hill.}

  - name: kelly_jiang_monthly
    description: *kelly_jiang
    config: {meta: {needs: CRSP's daily file or a daily panel in stocks/}}
    data_tests:
      - well_formed: {arguments: {key: [month]}}
    columns: *kelly_jiang_columns

  - name: est_catfin
    description: &catfin The 1% value at risk of financial firms' excess returns, as a loss. One row for each finished month.
    config:
      meta:
        family: equity
        measures:
          - id: catfin
            column: catfin
            name: CATFIN
            unit: monthly loss
            is_headline: true
            is_real_time: is_real_time
            description: The monthly loss that the worst 1% of financial firms exceed, as the mean of three estimates.
          - id: catfin_pareto
            column: pareto_var
            name: CATFIN by the generalised Pareto distribution
            unit: monthly loss
            is_real_time: is_real_time
            description: The monthly loss that the worst 1% of financial firms exceed, from a Pareto tail fitted to the worst 10%.
          - id: catfin_skewed_error
            column: skewed_error_var
            name: CATFIN by the skewed generalised error distribution
            unit: monthly loss
            is_real_time: is_real_time
            description: The monthly loss that the worst 1% of financial firms exceed, from a distribution fitted to all of them.
          - id: catfin_empirical
            column: empirical_var
            name: CATFIN by the empirical quantile
            unit: monthly loss
            is_real_time: is_real_time
            description: The monthly loss that the worst 1% of financial firms exceed, read from their returns.
    columns: &catfin_columns
      - *month
      - {name: catfin, data_type: double, description: The mean of the three methods.}
      - {name: pareto_var, data_type: double, description: By a generalised Pareto distribution on the worst 10%.}
      - {name: skewed_error_var, data_type: double, description: By a skewed generalised error distribution.}
      - {name: empirical_var, data_type: double, description: By the interpolated quantile.}
      - {name: firm_count, data_type: integer, description: Financial firms with a return.}
      - *status
      - *is_simulated
      - {name: is_real_time, data_type: boolean, description: Whether every firm's industry was known at the time.}

  - name: catfin_monthly
    description: *catfin
    config: {meta: {needs: CRSP or a plain panel in stocks/}}
    data_tests:
      - well_formed: {arguments: {key: [month]}}
    columns: *catfin_columns
