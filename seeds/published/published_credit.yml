seeds:
  - name: published_credit
    description: The figures of Seo's sample, model estimates and CAT surface.
    config:
      meta:
        key: [paper, exhibit, statistic]
        rules:
          role must be test, input or fitted: role in ('test', 'input', 'fitted')
    columns:
      - {name: paper, data_type: varchar, description: The paper's short name.}
      - {name: exhibit, data_type: varchar, description: "The table, figure or section."}
      - {name: statistic, data_type: varchar, description: Which of its figures.}
      - {name: published, data_type: varchar, description: "The figure as printed, with percentages as decimals."}
      - {name: kind, data_type: varchar, description: What fixes its tolerance.}
      - {name: needs, data_type: varchar, description: The input that settles it.}
      - {name: role, data_type: varchar, description: "test, input or fitted.", config: {meta: {default: test}}}
      - {name: reason, data_type: varchar, description: "Why ours differs, if it does.", config: {meta: {optional: true}}}
      - {name: caveat, data_type: varchar, description: What to know whatever the verdict., config: {meta: {optional: true}}}
