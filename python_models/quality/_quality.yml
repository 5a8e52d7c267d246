models:
  - name: est_data_quality
    description: Great Expectations' verdicts. One row for each suite, subject and expectation.
