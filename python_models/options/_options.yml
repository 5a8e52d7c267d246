models:
  - name: est_implied_volatilities
    description: Out-of-the-money quotes with Black's implied volatility. One row for each slice and strike.
  - name: est_option_moments
    description: Model-free volatility and risk-neutral moments. One row for each underlying, day and expiry near 30 days.
  - name: est_state_price_densities
    description: The 30-day state-price density, as lists. One row for each underlying and day.
