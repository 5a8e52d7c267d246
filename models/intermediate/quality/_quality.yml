models:
  - name: int_quality_cds
    description: Statistics of the CDS pool. One row for each month.
  - name: int_quality_checks
    description: The range of each check's statistic, and its worst month. One row for each suite, subject and expectation.
  - name: int_quality_extremes
    description: The extremes that decide each verdict, beside their limits. One row for each suite, subject and expectation.
  - name: int_quality_french
    description: Statistics of French's files. One row for each data set, frequency and month.
  - name: int_quality_options
    description: Statistics of option chains. One row for each index and month, and one a month for all other underlyings.
  - name: int_quality_prices
    description: Statistics of closes and of returns. One row for each series and month.
  - name: int_quality_profiles
    description: Every vendor's statistics, with gaps and early ends. One row for each suite, subject, part and month.
  - name: int_quality_series
    description: Statistics of rates, macro series and users' measures. One row for each series and month.
  - name: int_quality_stocks
    description: Statistics of the stock panels. One row for each kind of panel, frequency and month.
  - name: int_quality_survivors
    description: The share of stocks that survive the last five years, and the count of unclassified ones. One row for each.
