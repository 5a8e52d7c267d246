models:
  - name: replication_scorecard
    description: The papers' figures beside ours. One row for each published figure or countable claim.
    data_tests:
      - well_formed: {arguments: {key: [paper, exhibit, statistic]}}
      - holds:
          name: a_figure_without_data_names_the_input_that_it_needs
          arguments: {condition: "verdict <> 'no data' or needs is not null"}
    columns:
      - {name: paper, data_type: varchar, description: "almeida, tail_index, engle or seo."}
      - {name: exhibit, data_type: varchar, description: "The table, figure or section."}
      - {name: statistic, data_type: varchar, description: Which of its figures.}
      - {name: published, data_type: double, description: "The paper's value, in the unit in which it is printed."}
      - {name: reproduced, data_type: double, description: "Ours, on the paper's own kind of data and sample; else null."}
      - {name: tolerance, data_type: double, description: The largest difference that matches. It follows from `kind`.}
      - {name: verdict, data_type: varchar, description: "matches, differs or no data."}
      - name: stand_in
        data_type: double
        description: Our value on simulated or substitute data, or on another sample. It earns no verdict.
      - {name: printed, data_type: varchar, description: The published value as text.}
      - {name: kind, data_type: varchar, description: "correlation, share, t_statistic, estimate, count or figure."}
      - {name: needs, data_type: varchar, description: The input that would settle a figure without data.}
      - name: role
        data_type: varchar
        description: >
          test if it tests a measure or model of ours, input if it only checks data or a benchmark, and fitted if
          something was chosen to match it.
      - {name: reason, data_type: varchar, description: "Why a figure differs, or `unexplained`. Null for the other verdicts."}
      - {name: caveat, data_type: varchar, description: What to know about the comparison whatever its verdict.}

  - name: claims
    description: What the papers assert, and whether it holds here. One row for each claim.
    data_tests:
      - well_formed: {arguments: {key: [paper, claim_id]}}
    columns:
      - {name: paper, data_type: varchar, description: "almeida, tail_index, engle or seo."}
      - {name: claim_id, data_type: varchar, description: The claim's key within its paper.}
      - {name: claim, data_type: varchar, description: "What the paper asserts, in our words."}
      - {name: verdict, data_type: varchar, description: "holds, fragile, fails or no data."}
      - {name: reason, data_type: varchar, description: "The count of results that pass each check, or the input that is missing."}
      - {name: position, data_type: integer, description: The claim's place in its paper's argument.}
      - {name: paper_title, data_type: varchar, description: The paper's title.}
      - {name: authors, data_type: varchar, description: "Its authors, if it names any."}
