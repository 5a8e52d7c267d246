seeds:
  - name: published_credit
    description: The figures of Seo's sample, model estimates and CAT surface.
    config:
      meta:
        key: [paper, exhibit, statistic]
    columns:
      - {name: paper, data_type: varchar, description: The paper's short name.}
      - {name: exhibit, data_type: varchar, description: "The table, figure or section."}
      - {name: statistic, data_type: varchar, description: Which of its figures.}
      - {name: published, data_type: varchar, description: "The figure as printed, with percentages as decimals."}
      - {name: kind, data_type: varchar, description: What fixes its tolerance.}
      - {name: needs, data_type: varchar, description: The input that settles it.}
