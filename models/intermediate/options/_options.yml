models:
  - name: int_implied_volatilities
    description: Black's implied volatility of out-of-the-money quotes. One row for each slice and strike.
  - name: int_left_tail_daily
    description: The left tail index under the chosen pooling. One row for each underlying and day.
  - name: int_option_days
    description: The 30-day at-the-money volatility, and what the day's slices allow. One row for each underlying and day.
  - name: int_option_forwards
    description: Time to expiry, rate and forward. One row for each slice, which is an underlying, day, expiry and settlement.
  - name: int_option_listings
    description: What the files say of a slice. One row for each slice.
  - name: int_option_moments_daily
    description: Volatilities and risk-neutral moments at 30 days. One row for each underlying and day.
  - name: int_option_parities
    description: The strike at which put-call parity is read. One row for each slice with a priced call and put.
  - name: int_option_prices
    description: The out-of-the-money quote, carried to expiry. One row for each slice and strike.
  - name: int_option_quotes
    description: Quotes without duplicates, with their mid prices. One row for each contract, listing and day.
  - name: int_option_rates
    description: The interest rate to an expiry. One row for each day and time to expiry.
  - name: int_option_realized_variances
    description: The realised variance of the last 21 sessions. One row for each underlying and day.
  - name: int_option_repeats
    description: The quotes whose terms occur more than once, reconciled. One row for each such contract, listing and day.
  - name: int_option_rows
    description: Every vendor's quotes, with underlying, expiry and settlement resolved. One row for each quote in a file.
  - name: int_option_securities
    description: The ticker of each OptionMetrics security. One row for each secid.
  - name: int_option_slices
    description: The forward and the at-the-money volatility. One row for each slice.
  - name: int_option_snapshots
    description: The snapshots of each chain, in order of preference. One row for each underlying, day and snapshot.
  - name: int_option_strikes
    description: The call beside the put. One row for each slice and strike.
  - name: int_option_tail_quotes
    description: The deep quotes that enter the tail indices. One row for each slice, threshold and kept strike.
  - name: int_option_term_chains
    description: The chains of the slices that stand for 30 days. One row for each such slice and strike.
  - name: int_option_terms
    description: The one or two slices that stand for 30 days, with their weights. One row for each such slice.
  - name: int_option_values
    description: Vendors' surfaces, forwards, closes and rates, as decimals. One row for each quantity, underlying, day and term.
  - name: int_options_daily_values
    description: Every option measure. One row for each measure and day.
  - name: int_options_measure_values
    description: The option measures' values, for the spine. One row for each measure, frequency and date.
  - name: int_options_measures
    description: The option measures' descriptions, for the spine. One row for each measure.
  - name: int_right_tail_daily
    description: The right tail index under the chosen pooling. One row for each underlying and day.
  - name: int_state_price_risk_daily
    description: Value at risk and shortfall from the state-price density. One row for each underlying and day.
  - name: int_tail_estimates_daily
    description: The shape and level of the jump tails. One row for each spec, underlying, day and pooling.
  - name: int_tail_pooled_fits
    description: The tail fitted to all of a spec's expiries together. One row for each spec, underlying, day and pooling.
  - name: int_tail_slice_fits
    description: The tail fitted to one slice. One row for each slice, side and threshold that has a deep quote.
  - name: int_tail_slices
    description: The slices that the tail specs use. One row for each spec and slice.
  - name: int_tail_specs
    description: The tail specs, with the settings filled in. One row for each spec.
  - name: int_tail_tenor_fits
    description: The tail at a fixed tenor. One row for each such spec, underlying and day whose expiries bracket it.
