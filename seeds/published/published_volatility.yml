seeds:
  - name: published_volatility
    description: The figures in Engle's "Long-Term Skewness and Systemic Risk", for the scorecard.
    config:
      meta:
        key: [paper, exhibit, statistic]
        rules:
          role must be test, input or fitted: role in ('test', 'input', 'fitted')
          published must be a number: try_cast(published as double) is not null
          kind must be correlation, share, t_statistic, estimate, count or figure: >-
            kind in ('correlation', 'share', 't_statistic', 'estimate', 'count', 'figure')
    columns:
      - {name: paper, data_type: varchar, description: The paper.}
      - {name: exhibit, data_type: varchar, description: "The table, figure, equation or section."}
      - {name: statistic, data_type: varchar, description: What the number is.}
      - {name: published, data_type: varchar, description: "The number, to its printed digits."}
      - {name: kind, data_type: varchar, description: What fixes its tolerance.}
      - {name: needs, data_type: varchar, description: The input that would settle it.}
      - {name: role, data_type: varchar, description: "test, input or fitted.", config: {meta: {default: test}}}
      - {name: reason, data_type: varchar, description: "Why ours differs, if it does.", config: {meta: {optional: true}}}
      - {name: caveat, data_type: varchar, description: What to know whatever the verdict., config: {meta: {optional: true}}}
