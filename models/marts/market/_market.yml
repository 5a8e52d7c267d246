models:
  - name: asset_prices_daily
    description: One row for each asset and day in `prices/`, as quoted.
    config: {meta: {needs: daily prices in prices/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, date]}}
    columns:
      - {name: asset_id, data_type: varchar, description: "{{ doc('asset_id') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: close, data_type: double, description: "The close, adjusted if the file has both. Null if missing."}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}

  - name: asset_returns
    description: The returns in `returns/`. One row for each asset, frequency and date.
    config: {meta: {needs: returns of funds or other assets in returns/}}
    data_tests:
      - well_formed: {arguments: {key: [asset_id, frequency, date]}}
    columns:
      - {name: asset_id, data_type: varchar, description: "{{ doc('asset_id') }}"}
      - {name: frequency, data_type: varchar, description: daily or monthly.}
      - {name: date, data_type: date, description: "The day, or the first day of the month."}
      - {name: total_return, data_type: double, description: The simple return as a decimal. Null if missing.}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: status, data_type: varchar, description: "ok, missing, or unfinished_month if the file was saved before the month had ended."}
