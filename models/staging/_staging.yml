models:
  - name: stg_cds__members
    description: Members of the CDS pool. One row for each accepted line of a membership file.
  - name: stg_cds__quotes
    description: CDS spreads in their files' units, with tenors in years. One row for each quote in a file.
  - name: stg_crsp__names
    description: CRSP's descriptions of stocks, with both formats' codes translated. One row for each record in a file.
  - name: stg_crsp__prices
    description: CRSP's returns, prices and market caps, with codes translated. One row for each stock and date in a file.
  - name: stg_firms__values
    description: Market values and balance sheets. One row for each firm, item, date and day on which it became known.
  - name: stg_french__factors
    description: The United States factors, as decimals. One row for each frequency, factor and date.
  - name: stg_french__returns
    description: French's returns, as decimals. One row for each data set, frequency, weighting, series and date.
  - name: stg_macro__observations
    description: The research data sets, in their publishers' units. One row for each data set, series and date.
  - name: stg_measures__values
    description: Users' own measures. One row for each measure and date.
  - name: stg_options__quotes
    description: Option quotes, with strikes in dollars and codes translated. One row for each quote in a file.
  - name: stg_portfolios__holdings
    description: Holdings, with one name for cash and short positions negative. One row for each line of a file.
  - name: stg_prices__closes
    description: Daily closes under their asset ids. One row for each asset and day.
  - name: stg_rates__curves
    description: Zero yields and swap rates, as decimals. One row for each curve, day and tenor.
  - name: stg_returns__returns
    description: The returns in returns/, as decimals and with their frequency. One row for each asset and date in a file.
  - name: stg_series__observations
    description: Named time series, in their publishers' units. One row for each series and date.
  - name: stg_stocks__facts
    description: Stocks' SIC codes and sectors. One row for each accepted line of a table of facts.
  - name: stg_stocks__panel
    description: Plain panels of stocks, with codes translated. One row for each stock and date in a file.
