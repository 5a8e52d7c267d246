models:
  - name: data_quality
    description: >-
      Whether each vendor's data is plausible: one row for each subject and expectation. A failure is a warning; it
      stops nothing and removes no data.
    data_tests:
      - well_formed: {arguments: {key: [suite, subject, expectation]}}
    columns:
      - {name: suite, data_type: varchar, description: "The data folder: french, prices, returns, stocks, options, cds, rates, macro or measures."}
      - {name: subject, data_type: varchar, description: "The data set, asset, panel, underlying or series."}
      - {name: expectation, data_type: varchar, description: The check's name in quality_specs.}
      - {name: kind, data_type: varchar, description: "range, units, coverage or staleness."}
      - {name: description, data_type: varchar, description: What is expected.}
      - {name: observed, data_type: varchar, description: "The statistic's worst value, its month and its limit, or its range if the check passed."}
      - {name: checked_count, data_type: bigint, description: "Values judged: one a month for each series, or one in all."}
      - {name: unexpected_count, data_type: bigint, description: How many of them were out of bounds.}
      - {name: passed, data_type: boolean, description: Whether none was.}
      - {name: is_simulated, data_type: boolean, description: Whether any of the data judged is simulated.}
      - &effect
        name: effect
        data_type: varchar
        description: >-
          What a failure does: wrong_results, doubtful_results, missing_results, old_results, or none if nothing uses the
          subject. Null if the check passed.
      - &path {name: path, data_type: varchar, description: The file that holds the worst month. Null if the check passed.}
      - &remedy {name: remedy, data_type: varchar, description: What to do about a failure.}

  - name: data_warnings
    description: >-
      The failed checks, with the worst effect on results first. One row for each, except that the series of a folder that
      only end early share one.
    columns:
      - {name: rank, data_type: integer, description: 1 is the warning to look at first.}
      - *effect
      - {name: suite, data_type: varchar, description: The data folder.}
      - {name: subject, data_type: varchar, description: "The data set, asset, panel, underlying or series."}
      - {name: expectation, data_type: varchar, description: The check's name in quality_specs.}
      - {name: description, data_type: varchar, description: What is expected.}
      - {name: observed, data_type: varchar, description: "The worst value, its month and the limit, in one unit."}
      - *path
      - *remedy
      - {name: check_count, data_type: bigint, description: How many rows of data_quality this warning stands for.}
      - {name: is_simulated, data_type: boolean, description: Whether any of the data judged is simulated.}
