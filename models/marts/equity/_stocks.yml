models:
  - name: stock_returns_daily
    description: The cleaned universe of common stocks. One row for each stock and day.
    config: {meta: {needs: CRSP's daily file or a daily panel in stocks/}}
    data_tests:
      - well_formed: {arguments: {key: [stock_id, date]}}
    columns:
      - &stock_id {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - &total_return {name: total_return, data_type: double, description: With dividends and any delisting return.}
      - &market_cap {name: market_cap, data_type: double, description: In dollars at the period's end.}
      - &price {name: price, data_type: double, description: "The last price, or the midpoint of bid and ask."}
      - &exchange {name: exchange, data_type: varchar, description: "NYSE, AMEX or Nasdaq, where known."}
      - &sic {name: sic, data_type: smallint, description: "The industry's SIC code, from the panel or else from stock_industries."}
      - &is_delisting {name: is_delisting, data_type: boolean, description: Whether the stock delists in this row.}
      - &is_simulated {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - &is_financial {name: is_financial, data_type: boolean, description: "Whether it is a financial firm, by its SIC code or sector."}

  - name: stock_returns_monthly
    description: One row for each stock and month, from a monthly file that has the stock, or else from daily returns.
    config: &needs {meta: {needs: CRSP or a plain panel in stocks/}}
    data_tests:
      - well_formed: {arguments: {key: [stock_id, month]}}
      - holds:
          name: no_stock_loses_more_than_everything
          arguments: {condition: total_return >= -1}
    columns:
      - *stock_id
      - {name: month, data_type: date, description: "{{ doc('month') }}"}
      - *total_return
      - {name: lagged_market_cap, data_type: double, description: In dollars at the end of the calendar month before.}
      - *market_cap
      - *price
      - *exchange
      - *sic
      - *is_delisting
      - *is_simulated
      - *is_financial

  - name: stock_cleaning
    description: What each rule did to the rows of the stock files. Rows read, less removed, plus added, are the universe.
    config: *needs
    data_tests:
      - well_formed: {arguments: {key: [frequency, month, rule, effect]}}
    columns:
      - &frequency {name: frequency, data_type: varchar, description: daily or monthly.}
      - {name: month, data_type: date, description: The first day of the rows' month.}
      - {name: rule, data_type: varchar, description: "The rule, such as repeated or not_common_stock."}
      - {name: effect, data_type: varchar, description: "read, removed, added or changed."}
      - {name: row_count, data_type: bigint, description: How many rows.}

  - name: crsp_index_returns
    description: CRSP's market indexes, from their own files or from a web export. One row for each frequency and date.
    config: {meta: {needs: CRSP's index files in stocks/}}
    data_tests:
      - well_formed: {arguments: {key: [frequency, date]}}
    columns:
      - *frequency
      - {name: date, data_type: date, description: "The trading day, or the month's first day."}
      - {name: value_weighted, data_type: double, description: "The value-weighted return, with dividends."}
      - {name: equal_weighted, data_type: double, description: "The equal-weighted return, with dividends."}
      - {name: sp500, data_type: double, description: "The S&P 500's return, without dividends."}
      - *is_simulated
