seeds:
  - name: published_quotes
    description: The S&P 500 option prices that Figures 1 and 2 of the tail index white paper print.
    config:
      meta:
        key: [date, expiry, option_type, strike]
    columns:
      - {name: date, data_type: date, description: The day of the quote.}
      - {name: expiry, data_type: date, description: The last trading day before the printed expiry.}
      - {name: option_type, data_type: varchar, description: call or put.}
      - {name: strike, data_type: double, description: The strike.}
      - {name: price, data_type: double, description: The middle of the bid and the ask.}
      - {name: adjusted_moneyness, data_type: double, description: "As printed, in Figure 1.", config: {meta: {optional: true}}}
