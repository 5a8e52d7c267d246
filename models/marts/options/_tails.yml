models:
  - name: left_tail_daily
    description: The left tail index. One row for each underlying and day with quotes.
    config: &needs {meta: {needs: option quotes in options/}}
    data_tests:
      - well_formed: {arguments: {key: [underlying, date]}}
    columns:
      - &underlying {name: underlying, data_type: varchar, description: "{{ doc('option_underlying') }}"}
      - &date {name: date, data_type: date, description: "{{ doc('date') }}"}
      - &alpha {name: alpha, data_type: double, description: "{{ doc('tail_alpha') }}"}
      - &phi {name: phi, data_type: double, description: "{{ doc('tail_phi') }}"}
      - {name: ltv, data_type: double, description: "The volatility due to falls beyond theta, in percent a year."}
      - {name: ltp, data_type: double, description: The risk-neutral chance of a fall beyond 10% within a week.}
      - &intensity {name: jump_intensity, data_type: double, description: "{{ doc('tail_jump_intensity') }}"}
      - {name: ltv_smoothed, data_type: double, description: "The mean of ltv over recent sessions, five by default."}
      - {name: ltp_smoothed, data_type: double, description: The same mean of ltp.}
      - &theta {name: theta, data_type: double, description: "{{ doc('tail_theta') }}"}
      - &pooling {name: pooling, data_type: varchar, description: "{{ doc('tail_pooling') }}"}
      - &pairs {name: pair_count, data_type: integer, description: "{{ doc('tail_pair_count') }}"}
      - &quotes {name: quote_count, data_type: integer, description: "{{ doc('tail_quote_count') }}"}
      - &status {name: status, data_type: varchar, description: "{{ doc('status') }}"}

  - name: right_tail_daily
    description: The right tail index, from calls. One row for each underlying and day with quotes.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [underlying, date]}}
    columns:
      - *underlying
      - *date
      - *alpha
      - *phi
      - {name: rtv, data_type: double, description: "The volatility due to rises beyond theta, in percent a year."}
      - {name: rtp, data_type: double, description: The risk-neutral chance of a rise beyond 10% within a week.}
      - *intensity
      - {name: rtv_smoothed, data_type: double, description: "The mean of rtv over recent sessions, five by default."}
      - {name: rtp_smoothed, data_type: double, description: The same mean of rtp.}
      - *theta
      - *pooling
      - *pairs
      - *quotes
      - *status

  - name: tail_estimates_daily
    description: Both tails under every pooling. One row for each underlying, day, side and pooling.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [underlying, date, side, pooling]}}
      - holds:
          name: a_tail_is_a_positive_measure_or_says_why_not
          arguments:
            condition: >
              (status = 'ok') = coalesce(
                alpha > 0 and phi > 0 and tail_volatility >= 0 and tail_probability between 0 and 1 and pair_count >= 4,
                false
              )
    columns:
      - *underlying
      - *date
      - &side {name: side, data_type: varchar, description: left or right.}
      - *pooling
      - name: is_paper_pooling
        data_type: boolean
        description: "Whether it is the white paper's choice: daily for an index from 2013, else weekly."
      - *alpha
      - *phi
      - *theta
      - &volatility {name: tail_volatility, data_type: double, description: "LTV or RTV, in percent a year."}
      - *intensity
      - &probability {name: tail_probability, data_type: double, description: LTP or RTP.}
      - *pairs
      - *quotes
      - *status

  - name: tail_indices_daily
    description: Every variant in tail_specs, with its parameters. One row for each measure and day with quotes.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [measure_id, date]}}
    columns:
      - {name: measure_id, data_type: varchar, description: "{{ doc('measure_id') }}"}
      - *underlying
      - *date
      - *side
      - *pooling
      - *alpha
      - *phi
      - *theta
      - *volatility
      - *intensity
      - *probability
      - *pairs
      - *quotes
      - *status

  - name: tail_estimates_by_expiry
    description: Both tails, fitted to each expiry alone. One row for each underlying, day, side and slice that the index uses.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [underlying, date, side, expiry, settlement]}}
    columns:
      - *underlying
      - *date
      - *side
      - {name: expiry, data_type: date, description: The session on which the contracts settle.}
      - {name: settlement, data_type: varchar, description: AM or PM.}
      - {name: trading_days, data_type: integer, description: The sessions from the date to the expiry.}
      - *alpha
      - *phi
      - *theta
      - *volatility
      - *pairs
      - *quotes
      - *status

  - name: cboe_comparison_daily
    description: Our S&P 500 indices beside Cboe's. One row for each index and day that has quotes and a published value.
    config: {meta: {needs: "S&P 500 option quotes in options/ and Cboe's LTV, VIX or SKEW history in macro/"}}
    data_tests:
      - well_formed: {arguments: {key: [index_name, date]}}
    columns:
      - {name: index_name, data_type: varchar, description: "LTV, VIX or SKEW."}
      - *date
      - {name: published, data_type: double, description: "Cboe's close, in index points."}
      - {name: reproduced, data_type: double, description: "Ours, in the same points."}
      - {name: difference, data_type: double, description: Ours less Cboe's.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
