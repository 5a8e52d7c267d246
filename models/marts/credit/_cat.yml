models:
  - name: cat_surface_daily
    description: Catastrophic tail risk. One row for each quoted day and row of `cat_specs`.
    config: &needs {meta: {needs: CDS spreads in cds/}}
    data_tests:
      - well_formed: {arguments: {key: [date, horizon_years, loss_threshold]}}
      - holds:
          name: cat_lies_in_its_band
          arguments: {condition: probability between probability_low and probability_high}
    columns:
      - &date {name: date, data_type: date, description: "{{ doc('date') }}"}
      - &horizon {name: horizon_years, data_type: integer, description: "{{ doc('cat_horizon_years') }}"}
      - &threshold {name: loss_threshold, data_type: double, description: "{{ doc('cat_loss_threshold') }}"}
      - {name: probability, data_type: double, description: "CAT: the exact risk-neutral probability that they do."}
      - {name: normal_approximation, data_type: double, description: The paper's approximation of it.}
      - {name: approximation_gap, data_type: double, description: The approximation less the exact value.}
      - &firm_count {name: firm_count, data_type: integer, description: The pool's names with 5-year survival.}
      - {name: bounded_count, data_type: integer, description: Those with a conditional default probability raised to zero.}
      - {name: unestimated_count, data_type: integer, description: Those that take a multiple of the average firm's intensities.}
      - &status {name: status, data_type: varchar, description: "{{ doc('cds_model_status') }}"}
      - {name: is_real_time, data_type: boolean, description: Whether the parameters were fixed by that day.}
      - name: probability_low
        data_type: double
        description: The least CAT over the parameters that the quotes cannot tell apart.
      - {name: probability_high, data_type: double, description: The greatest.}
      - name: expected_default_share
        data_type: double
        description: The share of the pool that CAT's distribution expects to default within the horizon.

  - name: cat_default_distribution_monthly
    description: The whole distribution of defaults. One row for each finished month, horizon and count.
    config: &month_ends {meta: {needs: CDS spreads that reach a month's end in cds/}}
    data_tests:
      - well_formed: {arguments: {key: [month, horizon_years, default_count]}}
    columns:
      - &month {name: month, data_type: date, description: The month's first day. The value is its last quoted day's.}
      - *horizon
      - {name: default_count, data_type: integer, description: From none to the whole pool.}
      - {name: probability, data_type: double, description: Of exactly that many defaults.}
      - *firm_count
      - *status

  - name: cat_tail_distribution_monthly
    description: The tail of that distribution in bands, as in Seo's Figure 9. One row for each month, horizon and band.
    config: *month_ends
    data_tests:
      - well_formed: {arguments: {key: [month, horizon_years, loss_above]}}
    columns:
      - *month
      - *horizon
      - {name: loss_above, data_type: double, description: "The band's lower share of the pool, which it leaves out."}
      - {name: loss_up_to, data_type: double, description: "Its upper share, which it includes."}
      - {name: probability, data_type: double, description: That the share of defaults falls in the band.}
      - *status

  - name: cat_term_structure_daily
    description: CAT across horizons, with its factors. One row for each day and threshold.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [date, loss_threshold]}}
    columns:
      - *date
      - *threshold
      - {name: cat_3y, data_type: double, description: CAT within 3 years.}
      - {name: cat_5y, data_type: double, description: Within 5.}
      - {name: cat_7y, data_type: double, description: Within 7.}
      - {name: cat_10y, data_type: double, description: Within 10.}
      - {name: level_factor, data_type: double, description: The first principal component. Null under 20 days.}
      - {name: slope_factor, data_type: double, description: The second.}
      - {name: curvature_factor, data_type: double, description: The third.}
      - *status

  - name: cat_principal_components
    description: The loadings of Seo's Figure 11. One row for each threshold, component and horizon.
    config: {meta: {needs: 20 or more days of CDS spreads in cds/}}
    data_tests:
      - well_formed: {arguments: {key: [loss_threshold, component, horizon_years]}}
    columns:
      - *threshold
      - {name: component, data_type: integer, description: "1 is the level, 2 the slope and 3 the curvature."}
      - *horizon
      - {name: loading, data_type: double, description: The component's weight on the horizon.}
      - {name: mean_probability, data_type: double, description: "CAT's mean in the estimation sample, which scores subtract."}
      - {name: cumulative_share, data_type: double, description: The variance share of the component and those before it.}
