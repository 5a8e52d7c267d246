seeds:
  - name: published_equity
    description: >
      The papers' figures on principal components and sorted portfolios, each with the result of ours that answers it.
      Where Almeida et al. describe a table only in words, the claim is a count among its five lines: the mean return,
      and the alphas from three factors up to six.
    config:
      meta:
        key: [paper, exhibit, statistic]
        rules:
          role must be test, input or fitted: role in ('test', 'input', 'fitted')
    columns:
      - {name: paper, data_type: varchar, description: The paper's short name.}
      - {name: exhibit, data_type: varchar, description: The table.}
      - {name: statistic, data_type: varchar, description: Which of its figures.}
      - {name: published, data_type: varchar, description: The figure as printed.}
      - {name: kind, data_type: varchar, description: What fixes its tolerance.}
      - {name: needs, data_type: varchar, description: The input that settles it.}
      - {name: result, data_type: varchar, description: Which of our statistics answers it.}
      - {name: subject, data_type: varchar, description: "The sort, or the method of analysis."}
      - {name: part, data_type: varchar, description: "The portfolio, or the component."}
      - {name: role, data_type: varchar, description: "test, input or fitted.", config: {meta: {default: test}}}
      - {name: reason, data_type: varchar, description: "Why ours differs, if it does.", config: {meta: {optional: true}}}
      - {name: caveat, data_type: varchar, description: What to know whatever the verdict., config: {meta: {optional: true}}}
