seeds:
  - name: published_claims
    description: One row for each thing that a paper asserts.
    config:
      meta:
        key: [paper, claim_id]
    columns:
      - &paper {name: paper, data_type: varchar, description: The paper's short name.}
      - &claim_id {name: claim_id, data_type: varchar, description: The claim's key within its paper.}
      - {name: position, data_type: integer, description: Its place in the paper's argument.}
      - {name: claim, data_type: varchar, description: "What the paper asserts, in our words."}
      - {name: needs, data_type: varchar, description: The input that settles it.}

  - name: published_claim_checks
    description: One row for each set of our results that bears on a claim.
    config:
      meta:
        key: [paper, claim_id, step]
        rules:
          stage must be needs, paper or referee: stage in ('needs', 'paper', 'referee')
          source is not one of those that the column's description lists: >-
            source in (
              'figure_matches', 'figure_sign', 'figure_significant', 'newey_west', 'regression', 'variant', 'forecast',
              'response_sign', 'response', 'risk_price'
            )
          sign must be 1, -1 or empty: sign in (1, -1)
          give both horizons or neither: (first_horizon is null) = (last_horizon is null)
    columns:
      - *paper
      - *claim_id
      - {name: step, data_type: integer, description: The check's place among the claim's.}
      - name: stage
        data_type: varchar
        description: "`paper` is the paper's own test, `referee` a harder one, and `needs` only has to have a result."
      - {name: description, data_type: varchar, description: What is counted.}
      - name: source
        data_type: varchar
        description: >
          What passes. A scorecard row: figure_matches, figure_sign or figure_significant. A significant slope:
          newey_west, or regression for the default p-value. A slope like the main index's: variant. A significant gain
          out of sample: forecast. An impulse response: response_sign, or response if it is significant. A significant
          risk_price.
      - {name: subject, data_type: varchar, description: "A regular expression for the exhibit, regression, system or test."}
      - name: term
        data_type: varchar
        description: One for the statistic or the responding variable.
        config: &optional {meta: {optional: true}}
      - {name: first_horizon, data_type: integer, description: The first horizon counted., config: *optional}
      - {name: last_horizon, data_type: integer, description: The last., config: *optional}
      - {name: sign, data_type: integer, description: The sign that an estimate must have., config: *optional}
