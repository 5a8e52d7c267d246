seeds:
  - name: published_evidence
    description: >
      The papers' figures on correlations and predictions, each with the result of ours that answers it. Where Almeida
      et al. describe a table only in words, the claim is a count of horizons.
    config:
      meta:
        key: [paper, exhibit, statistic]
        rules:
          role must be test, input or fitted: role in ('test', 'input', 'fitted')
          paper must be almeida or seo: paper in ('almeida', 'seo')
    columns:
      - {name: paper, data_type: varchar, description: The paper's short name.}
      - {name: exhibit, data_type: varchar, description: "The table, figure or section."}
      - {name: statistic, data_type: varchar, description: Which of its figures.}
      - {name: published, data_type: varchar, description: The figure as printed.}
      - {name: kind, data_type: varchar, description: What fixes its tolerance.}
      - {name: needs, data_type: varchar, description: The input that settles it.}
      - {name: result, data_type: varchar, description: Which of our statistics answers it.}
      - {name: subject, data_type: varchar, description: "The series, regression, shock or bound."}
      - {name: term, data_type: varchar, description: "The other series, the term, the response or gamma.", config: &optional {meta: {optional: true}}}
      - {name: first_horizon, data_type: integer, description: The result is summed from this horizon., config: *optional}
      - {name: last_horizon, data_type: integer, description: And up to this one., config: *optional}
      - {name: inputs, data_type: varchar, description: The series behind it., config: *optional}
      - {name: first_month, data_type: date, description: Where the paper's sample starts., config: *optional}
      - {name: last_month, data_type: date, description: Where it ends., config: *optional}
      - {name: role, data_type: varchar, description: "test, input or fitted.", config: {meta: {default: test}}}
      - {name: reason, data_type: varchar, description: "Why ours differs, if it does.", config: {meta: {optional: true}}}
      - {name: caveat, data_type: varchar, description: What to know whatever the verdict., config: {meta: {optional: true}}}
