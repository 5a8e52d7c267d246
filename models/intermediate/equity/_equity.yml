models:
  - name: int_basis_days
    description: The calendar of each set of basis assets. One row for each basis and day.
  - name: int_basis_returns_daily
    description: The returns of the basis assets that Hellinger specs name. One row for each basis, asset and day.
  - name: int_classified_returns_daily
    description: The daily universe of stocks, with their industries. One row for each stock and day.
  - name: int_crsp_delisting_rows
    description: A delisted stock's last return, with its delisting return compounded in. One row for each frequency and stock.
  - name: int_crsp_delistings
    description: Each delisting, from a delisting table or a price row. One row for each frequency and stock.
  - name: int_crsp_formats
    description: Which of CRSP's formats come with a names file. One row in all.
  - name: int_crsp_names
    description: Each stock's descriptions, as spells that do not overlap. One row for each stock and spell.
  - name: int_crsp_names_monthly
    description: Those spells, cut at month ends. One row for each stock, month and spell.
  - name: int_crsp_overlaps
    description: The months in which a stock has a date twice. One row for each frequency, stock and such month.
  - name: int_crsp_rows
    description: CRSP without duplicates, with the reason for any exclusion. One row for each frequency, stock and date.
  - name: int_factor_returns_monthly
    description: Monthly factor returns from the best source. One row for each factor and month.
  - name: int_factors_daily
    description: The market's excess return and the risk-free return. One row for each day.
  - name: int_financial_cross_sections
    description: The list of financial firms' excess returns. One row for each finished month.
  - name: int_hellinger_measure_values
    description: The Hellinger measures' values, for the spine. One row for each measure, frequency and date.
  - name: int_hellinger_measures
    description: The Hellinger measures' descriptions, for the spine. One row for each measure.
  - name: int_hellinger_monthly
    description: Hellinger tail risk. One row for each spec and month.
  - name: int_hellinger_samples
    description: The samples over which explained variance is reported. One row for each sample.
  - name: int_hellinger_windows
    description: The estimates on portfolios and on stocks together. One row for each spec and window.
  - name: int_panel_rows
    description: The plain panels without duplicates, with returns computed from closes. One row for each frequency, stock and date.
  - name: int_panel_holiday_rows
    description: The rows of plain daily panels on days when their market was closed. One row for each stock and such day.
  - name: int_stock_days
    description: The calendar of the stock panels. One row for each frequency and date.
  - name: int_stock_industries
    description: Each stock's industry from the tables of facts. One row for each stock and spell.
  - name: int_stock_months
    description: The months that the stock files have finished. One row for each month.
  - name: int_stock_returns_daily
    description: The daily universe of stocks. One row for each stock and day.
  - name: int_stock_returns_monthly
    description: Monthly returns, from monthly files or compounded from daily ones. One row for each stock and month.
  - name: int_stock_rows
    description: The universe of stocks from every source. One row for each frequency, stock and date.
  - name: int_unfinished_panels
    description: The monthly files of stocks that end in an unfinished month. One row for each such file.
