models:
  - name: input_files
    description: One row for each file in the data folder.
    data_tests:
      - well_formed: {arguments: {key: [path]}}
    columns:
      - {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - {name: folder, data_type: varchar, description: "The top folder, which gives the file its role, or the roles that files.yml gives it."}
      - {name: layout, data_type: varchar, description: The layout that its header showed.}
      - {name: row_count, data_type: bigint, description: Rows loaded. A wide table gives one for each cell.}
      - {name: rejected_count, data_type: bigint, description: Rows that could not be used; see rejected_rows.}
      - {name: sha256, data_type: varchar, description: The hash of the file's bytes.}
      - {name: is_simulated, data_type: boolean, description: Whether its path or files.yml marks it as simulated.}
      - {name: tabs_passed_over, data_type: varchar, description: A workbook's tabs that were not read.}
      - {name: notes, data_type: varchar, description: "What the readers decided about it, such as a column passed over."}

  - name: rejected_rows
    description: Rows that could not be used, counted by file and reason. The rows stay in schema `raw`.
    data_tests:
      - well_formed: {arguments: {key: [path, reason]}}
    columns:
      - {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - {name: reason, data_type: varchar, description: What is wrong with the rows.}
      - {name: row_count, data_type: bigint, description: How many rows.}
      - {name: example, data_type: varchar, description: The text at fault in one of them.}

  - name: option_snapshots
    description: >-
      Which snapshot of each option chain was used. One row for each underlying, day and snapshot, on the days for which
      some file states a time.
    columns:
      - {name: underlying, data_type: varchar, description: "{{ doc('option_underlying') }}"}
      - {name: date, data_type: date, description: "{{ doc('date') }}"}
      - {name: preference, data_type: integer, description: "1 for the usable snapshot nearest the close, then 2, and so on."}
      - {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - {name: quoted_at, data_type: timestamp, description: The snapshot's time in New York. Null if its file states none.}
      - {name: quote_count, data_type: integer, description: How many quotes it holds.}
      - {name: priced_share, data_type: double, description: "The share of its calls or of its puts that have a price, whichever is lower."}
      - {name: status, data_type: varchar, description: "used, partly_used, too_few_prices or not_nearest_the_close."}

  - name: stock_industries
    description: The industries that the tables of facts in `stocks/` give. One row for each stock and span of days.
    columns:
      - {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"}
      - {name: first_date, data_type: date, description: The span's first day. It is in the year 1 if the span has no start.}
      - {name: last_date, data_type: date, description: The span's last day. It is in the year 9999 if the span has no end.}
      - {name: sic, data_type: smallint, description: "The SIC code, if the stock's rows agree on one."}
      - {name: sector, data_type: varchar, description: "The sector, if they agree on one."}
      - {name: is_financial, data_type: boolean, description: Whether the stock is a financial firm. Null if its rows disagree on that.}
      - {name: is_real_time, data_type: boolean, description: Whether the code was known on the span's days. An undated one was not.}
      - {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - {name: is_simulated, data_type: boolean, description: "{{ doc('is_simulated') }}"}
      - {name: status, data_type: varchar, description: "ok, or conflicting_codes if the stock has several codes of equal standing."}

  - name: unused_inputs
    description: What was read but is used by nothing. One row for each such series or data set.
    columns:
      - {name: path, data_type: varchar, description: "{{ doc('path') }}"}
      - {name: series, data_type: varchar, description: The series or data set.}
      - {name: remedy, data_type: varchar, description: How to put it to use.}
