seeds:
  - name: published_options
    description: The tail index white paper's figures, and closes of the index as Cboe publishes it.
    config:
      meta:
        key: [paper, exhibit, statistic]
        rules:
          role must be test, input or fitted: role in ('test', 'input', 'fitted')
    columns:
      - {name: paper, data_type: varchar, description: The paper's short name.}
      - {name: exhibit, data_type: varchar, description: The figure or section.}
      - {name: statistic, data_type: varchar, description: Which of its figures.}
      - {name: published, data_type: varchar, description: The figure as printed.}
      - {name: kind, data_type: varchar, description: What fixes its tolerance.}
      - {name: needs, data_type: varchar, description: The input that settles it.}
      - {name: result, data_type: varchar, description: Which of our statistics answers it.}
      - {name: date, data_type: date, description: The day of the S&P 500 quotes.}
      - {name: expiry, data_type: date, description: Their standard expiry., config: &optional {meta: {optional: true}}}
      - {name: strike, data_type: double, description: The put's strike., config: *optional}
      - {name: role, data_type: varchar, description: "test, input or fitted.", config: {meta: {default: test}}}
      - {name: reason, data_type: varchar, description: "Why ours differs, if it does.", config: {meta: {optional: true}}}
      - {name: caveat, data_type: varchar, description: What to know whatever the verdict., config: {meta: {optional: true}}}
