models:
  - name: raw_files
    description: Every data file, with its hash and its layouts. One row for each file.
  - name: raw_asset_returns
    description: Daily and monthly returns of funds or any assets. One row for each asset and date in a file.
  - name: raw_cds_members
    description: The membership of the CDS pool. One row for each line of a membership file.
  - name: raw_cds_quotes
    description: CDS spreads as their files give them. One row for each name, day, contract and tenor in a file.
  - name: raw_crsp_delistings
    description: CRSP's delisting tables. One row for each line of such a file.
  - name: raw_crsp_indexes
    description: CRSP's market index returns. One row for each date in a file.
  - name: raw_crsp_names
    description: CRSP's history of each stock's share type, exchange and industry. One row for each line of a names file.
  - name: raw_crsp_prices
    description: CRSP's daily and monthly stock files, with whatever a web export joins to them. One row for each line.
  - name: raw_firms
    description: Firms' market values and balance sheets. One row for each firm, date and item in a file.
  - name: raw_french
    description: Kenneth French's files. One row for each cell of each table.
  - name: raw_holdings
    description: The holdings of portfolios. One row for each line of a file that is not a total or a note.
  - name: raw_macro
    description: The research data sets in macro/, and Fama-Bliss prices. One row for each series and date in a file.
  - name: raw_option_quotes
    description: Option quotes. One row for each contract and day in a file.
  - name: raw_option_securities
    description: OptionMetrics' tickers. One row for each line of a securities file.
  - name: raw_option_values
    description: The surfaces, forwards, closes, dividend yields and rates that come with option quotes. One row for each value.
  - name: raw_prices
    description: Daily closes. One row for each symbol and day in a file.
  - name: raw_rate_curves
    description: Zero yields and swap rates. One row for each day and tenor in a file.
  - name: raw_series
    description: Named time series, in their publishers' units. One row for each series and date in a file.
  - name: raw_stock_facts
    description: Stocks' SIC codes and sectors. One row for each line of a table of facts.
  - name: raw_stock_panel
    description: Plain panels of stocks. One row for each stock and date in a file.
  - name: raw_user_measures
    description: Users' own measures. One row for each measure and date in a file.
