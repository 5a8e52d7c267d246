models:
  - name: int_asset_closes
    description: The closes in prices/, and VIX from macro/. One row for each asset and day with a close.
  - name: int_asset_returns
    description: The returns in returns/ without duplicates. One row for each asset, frequency and date.
  - name: int_derived_series
    description: Series that are formulas of other series. One row for each data set, series and month.
  - name: int_price_faults
    description: The days on which a series shows that it is not daily closes in one unit. One row for each asset and such day.
  - name: int_series_monthly
    description: Every input series at the end of each finished month. One row for each data set, series and month.
