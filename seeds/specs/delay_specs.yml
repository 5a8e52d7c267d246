seeds:
  - name: delay_specs
    description: >
      One row for each group of measures or assets whose source has the same usual delay. The delay decides when a latest
      value is stale. Where several rows apply, the one that spells out most of the id wins.
    config:
      meta:
        key: [applies_to]
        rules:
          delay_days must lie between 0 and 3660: delay_days between 0 and 3660
    columns:
      - {name: applies_to, data_type: varchar, description: "A measure's or an asset's id, where * stands for any text."}
      - {name: delay_days, data_type: integer, description: The calendar days that a value's input usually takes to arrive.}
      - name: source
        data_type: varchar
        description: "The source whose delay this is, in words."
        config: {meta: {optional: true}}
