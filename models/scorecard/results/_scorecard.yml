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
