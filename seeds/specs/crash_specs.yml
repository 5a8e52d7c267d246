seeds:
  - name: crash_specs
    description: One row for each past crash that today's holdings are put through.
    config:
      meta:
        key: [crash_id]
        rules:
          end_date must come after start_date: end_date > start_date
    columns:
      - {name: crash_id, data_type: varchar, description: Its key in crash_losses.}
      - {name: name, data_type: varchar, description: Its name in words.}
      - {name: start_date, data_type: date, description: The last close before the crash.}
      - {name: end_date, data_type: date, description: The close at which it ends.}
